package sweep_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"waggle/internal/spec"
	"waggle/internal/ssa"
	"waggle/internal/sweep"
)

// piecesOf yields a cell's pieces as the store does.
func piecesOf(c spec.Cell, all []sweep.Piece) sweep.Pieces {
	all = slices.Clone(all)
	slices.SortFunc(all, func(a, b sweep.Piece) int { return a.First - b.First })
	return func(yield func(sweep.Piece, error) bool) {
		for _, p := range all {
			if p.Cell == c.Index && !yield(p, nil) {
				return
			}
		}
	}
}

// lastCell runs a spec, and returns its last cell with that cell's pieces.
func lastCell(t *testing.T, keys string) (spec.Cell, sweep.Pieces) {
	s := specOf(t, keys)
	c := s.Cell(s.Cells() - 1)
	return c, piecesOf(c, computeAll(t, s, ssa.Kernels()[0], 1e6, nil))
}

func wantRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a refusal with %q", err, words)
	}
}

const tinySwarm = `"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":10},"responses":[],"seed":1`

func TestTimesAreTheDecimalsThatAUserWouldWrite(t *testing.T) {
	for _, c := range []struct{ width, bins, exponent int }{{1, 3, -1}, {7, 300, -2}, {3, 1001, -9}, {11, 77, 0}} {
		decimal := func(bins int) string { return strconv.Itoa(c.width*bins) + "e" + strconv.Itoa(c.exponent) }
		cell, pieces := lastCell(t, tinySwarm+`,"realizations":2,"t_max":`+decimal(c.bins)+`,"bin_width":`+decimal(1))
		paths := must(sweep.RecomputeTrajectories(t.Context(), cell, 0, 1, ssa.Portable))
		course := must(sweep.RecomputeTimeCourse(t.Context(), cell, pieces, sweep.Choice{}, ssa.Portable))
		for edge := range c.bins + 1 {
			want := must(strconv.ParseFloat(decimal(edge), 64))
			if paths.Times[edge] != want || course.Times[edge] != want {
				t.Fatalf("%s is given as %v and %v", decimal(edge), paths.Times[edge], course.Times[edge])
			}
		}
	}
}

func TestTheFirstEngineKeepsItsTimes(t *testing.T) {
	s := specOf(t, tinySwarm+`,"t_max":0.3,"bin_width":0.1`)
	s.Engine = 1
	paths := must(sweep.RecomputeTrajectories(t.Context(), s.Cell(0), 0, 1, ssa.Portable))
	if want := []float64{0, 0.09999999999999999, 0.19999999999999998, 0.3}; !slices.Equal(paths.Times, want) {
		t.Errorf("got %v, want %v", paths.Times, want)
	}
}

func TestWhatCannotBeSimulatedAgainIsExplained(t *testing.T) {
	for keys, words := range map[string]string{
		pair + `,"realizations":3`: "count from 0 to 2",
		pair + `,"bin_width":0.01`: "at most 38 trajectories fit",
		`"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":1e6}`: "too long to recompute",
	} {
		_, err := sweep.RecomputeTrajectories(t.Context(), specOf(t, keys).Cell(0), 3, 900, ssa.Portable)
		wantRefusal(t, err, words)
	}
}
