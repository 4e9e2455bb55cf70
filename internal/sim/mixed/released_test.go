package mixed

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"testing"
)

// withFloat64 gives a process one rate too slow for float32.
func withFloat64(p Process) Process {
	p.System.Options[0].Discovery = 1e-9
	return p
}

// The digests are those that this test gives with the first release's simulator.
func TestReleasedSeedsKeepTheirTrajectories(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	var single, double []Process
	for range 40 {
		single = append(single, randomProcess(random))
		double = append(double, withFloat64(randomProcess(random)))
	}
	for _, c := range []struct {
		name      string
		processes []Process
		bins      int
		want      string
	}{
		{"paper", []Process{les(2, 1000, linear), les(2, 1000, sharp), les(5, 1000, sharp)}, 60, "a5afdff70398fb06"},
		{"several slices", []Process{les(2, 40_000, sharp)}, 2, "a00bb1e3aaa09670"},
		{"random", single, 6, "f00dd2c77d388d4b"},
		{"float64", append(double, withFloat64(les(2, 1000, sharp))), 6, "ae325b5bb1a007e7"},
	} {
		for _, kernel := range Kernels() {
			digest := sha256.New()
			for _, p := range c.processes {
				all, events := histories(t, p, 3, kernel, 10, 67, c.bins)
				digest.Write(fmt.Append(nil, events))
				for _, history := range all {
					if err := binary.Write(digest, binary.LittleEndian, history); err != nil {
						t.Fatal(err)
					}
				}
			}
			if got := fmt.Sprintf("%x", digest.Sum(nil)[:8]); got != c.want {
				t.Errorf("%s, %s: digest %s, want %s", c.name, kernel, got, c.want)
			}
		}
	}
}
