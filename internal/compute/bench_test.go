package compute_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"waggle/internal/method"
	"waggle/internal/sim/mixed"
)

const sharp = `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`

// BenchmarkGrowth times the kernel with the measures, as one thing at a time moves from the paper's cell.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct {
		name, qualities string
		size, tMax      int
		discovery       float64
	}{
		{"paper", "9,10", 1000, 500, 0.1},
		{"N=50", "9,10", 50, 500, 0.1},
		{"N=100000", "9,10", 100_000, 500, 0.1},
		{"options=5", "6,7,8,9,10", 1000, 500, 0.1},
		{"options=16", "6,6,6,6,7,7,7,7,8,8,8,8,9,9,9,10", 1000, 500, 0.1},
		{"t_max=5000", "9,10", 1000, 5000, 0.1},
		{"float64", "9,10", 1000, 500, 1e-5},
	} {
		s := specOf(b, fmt.Sprintf(`"parameters":{"quality":[%s],"interdependence":0.3,"swarm_size":%d,"discovery":0.1,"discovery_1":%g},"t_max":%d,"seed":1,`+sharp,
			c.qualities, c.size, c.discovery, c.tMax))
		for cell, response := range s.Responses {
			b.Run(fmt.Sprint(c.name, "/", response.Type), func(b *testing.B) {
				var events uint64
				count := mixed.Lanes * max(1, 4_000_000/(c.size*c.tMax))
				for first := 1; b.Loop(); first += count {
					events += computeRanges(b, s, method.Range{Cell: cell, First: first, Count: count}).Events
				}
				b.ReportMetric(float64(b.Elapsed())/float64(events), "ns/event")
				b.ReportMetric(1e3*b.Elapsed().Seconds()/float64(b.N*count), "ms/realization")
			})
		}
	}
}

// BenchmarkPlainDirectMethod is the paper's cell as one would first write it:
// scalar, in float64, with σ from a table and no measures. An op is a realization.
func BenchmarkPlainDirectMethod(b *testing.B) {
	const size, tMax = 1000, 500
	s := specOf(b, pair+","+sharp)
	for cell, response := range s.Responses {
		var sigma [size + 1]float64
		for n := range sigma {
			sigma[n] = response.At(float64(n) / size)
		}
		rates := s.Cell(cell).System().Options
		one, two, random := rates[0], rates[1], rand.New(rand.NewPCG(1, 1))
		b.Run(string(response.Type), func(b *testing.B) {
			for b.Loop() {
				for n1, n2, t := 0, 0, 0.0; t < tMax; {
					free, x1, x2 := float64(size-n1-n2), float64(n1), float64(n2)
					gain1 := free * (one.Discovery + one.Recruitment*x1*(1.0/size))
					gain2 := gain1 + free*(two.Discovery+two.Recruitment*x2*(1.0/size))
					loss1 := gain2 + x1*(one.Abandonment+two.Inhibition*sigma[n2])
					total := loss1 + x2*(two.Abandonment+one.Inhibition*sigma[n1])
					t -= math.Log(1-random.Float64()) / total
					switch pick := total * random.Float64(); {
					case pick < gain1:
						n1++
					case pick < gain2:
						n2++
					case pick < loss1:
						n1--
					default:
						n2--
					}
				}
			}
		})
	}
}
