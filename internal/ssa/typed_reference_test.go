package ssa

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"waggle/internal/spec"
)

func TestTypedModelsHaveTheMomentsOfTheMasterEquation(t *testing.T) {
	text, err := os.ReadFile("../validation/reference/networks.json")
	if err != nil {
		t.Fatal(err)
	}
	var references []struct {
		Spec json.RawMessage
		At   []struct {
			T        float64
			Mean, SD map[string]float64
		}
	}
	if err := json.Unmarshal(text, &references); err != nil {
		t.Fatal(err)
	}
	const runs = 16 * Lanes
	for _, reference := range references {
		s, err := spec.Read(reference.Spec)
		if err != nil {
			t.Fatal(err)
		}
		if !s.Typed() {
			continue
		}
		network := s.Cell(s.Cells() - 1).Network() // which follows any linear baseline
		for _, at := range reference.At {
			sums := make([]float64, len(network.States))
			simulator := New(NewProcess(network, at.T/3), 1, Kernels()[0])
			for first := 0; first < runs; first += Lanes {
				simulator.Start(first, Lanes)
				for range 3 {
					if err := simulator.Advance(t.Context()); err != nil {
						t.Fatal(err)
					}
				}
				for state := range sums {
					for _, count := range simulator.StateCounts(state) {
						sums[state] += float64(count)
					}
				}
			}
			for state, name := range network.States {
				mean := sums[state] / runs / float64(network.Size)
				if math.Abs(mean-at.Mean[name]) > 4.5*at.SD[name]/math.Sqrt(runs)+1e-9 {
					t.Errorf("%s: %s at t = %g is %g, want %g", s.Name, name, at.T, mean, at.Mean[name])
				}
			}
		}
	}
}
