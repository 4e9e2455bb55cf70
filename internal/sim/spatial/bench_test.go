package spatial

import (
	"fmt"
	"math"
	"testing"
)

func paperIn(size int) string {
	return fmt.Sprintf(`"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":%d},
		"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`, size)
}

// torus has seven neighbours to an agent, whatever their number.
func torus(size int) string {
	return fmt.Sprintf(`{"type":"arena","shape":"torus","size":%v,"range":0.15,"speed":0.05,"turning":0.2}`, math.Sqrt(float64(size)/100))
}

// BenchmarkSimulator times realizations with no measures.
func BenchmarkSimulator(b *testing.B) {
	const random = `{"type":"random","degree":8}`
	noisyVoters := twoStates(10000, "X -> Y @ X * (0.005 + Y / (N - 1))", "Y -> X @ Y * (0.005 + X / (N - 1))")
	for _, c := range []struct {
		name, keys, space string
		bins              int
	}{
		{"voter", noisyVoters, `{"type":"scale_free","degree":6}`, 200},
		{"graph", paperIn(1000), random, 500},
		{"graph-1e6", paperIn(1e6), random, 50},
		{"hubs", paperIn(1000), `{"type":"scale_free","degree":8}`, 500},
		{"robots", paperIn(100), torus(100), 500},
		{"robots-1e3", paperIn(1e3), torus(1e3), 100},
		{"robots-1e4", paperIn(1e4), torus(1e4), 100},
		{"robots-1e5", paperIn(1e5), torus(1e5), 100},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := processOf(b, c.keys, c.space)
			p.Quorum = nil
			s, tries := newSimulator(p, 1), uint64(0)
			for realization := 0; b.Loop(); realization++ {
				s.StartLane(0, realization)
				for range c.bins {
					if err := s.Advance(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
				tries += s.tries
			}
			b.ReportMetric(float64(b.Elapsed())/float64(s.Events()), "ns/event")
			b.ReportMetric(float64(b.Elapsed())/float64(tries), "ns/try")
		})
	}
}
