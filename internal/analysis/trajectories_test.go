package analysis_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/report"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

// lastCell runs a spec, and returns its last cell with that cell's pieces.
func lastCell(t *testing.T, keys string) (design.Cell, method.Pieces) {
	s := sweeptest.Read(t, keys)
	c := s.Cell(s.Cells() - 1)
	return c, sweeptest.PiecesOf(c, sweeptest.Pieces(t, s, mixed.Kernels()[0], 1e6, nil))
}

const tinySwarm = `"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":10},"responses":[],"seed":1`

func TestTimesAreTheDecimalsThatAUserWouldWrite(t *testing.T) {
	for _, c := range []struct{ width, bins, exponent int }{{1, 3, -1}, {7, 300, -2}, {3, 1001, -9}, {11, 77, 0}} {
		decimal := func(bins int) string { return strconv.Itoa(c.width*bins) + "e" + strconv.Itoa(c.exponent) }
		cell, pieces := lastCell(t, tinySwarm+`,"realizations":2,"t_max":`+decimal(c.bins)+`,"bin_width":`+decimal(1))
		paths := sweeptest.Must(analysis.RecomputeTrajectories(t.Context(), cell, 0, 1, mixed.Portable))
		course := sweeptest.Must(analysis.RecomputeTimeCourse(t.Context(), cell, pieces, analysis.Choice{}, mixed.Portable))
		for edge := range c.bins + 1 {
			want := sweeptest.Must(strconv.ParseFloat(decimal(edge), 64))
			if paths.Times[edge] != want || course.Times[edge] != want {
				t.Fatalf("%s is given as %v and %v", decimal(edge), paths.Times[edge], course.Times[edge])
			}
		}
	}
}

func TestTheFirstEngineKeepsItsTimes(t *testing.T) {
	s := sweeptest.Read(t, tinySwarm+`,"t_max":0.3,"bin_width":0.1`)
	s.Engine = 1
	paths := sweeptest.Must(analysis.RecomputeTrajectories(t.Context(), s.Cell(0), 0, 1, mixed.Portable))
	if want := []float64{0, 0.09999999999999999, 0.19999999999999998, 0.3}; !slices.Equal(paths.Times, want) {
		t.Errorf("got %v, want %v", paths.Times, want)
	}
}

func TestWhatCannotBeSimulatedAgainIsExplained(t *testing.T) {
	for keys, words := range map[string]string{
		sweeptest.Pair + `,"realizations":3`:                                     "count from 0 to 2",
		sweeptest.Pair + `,"bin_width":0.01`:                                     "at most 38 trajectories fit",
		`"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":1e6}`: "too long to recompute",
	} {
		_, err := analysis.RecomputeTrajectories(t.Context(), sweeptest.Read(t, keys).Cell(0), 3, 900, mixed.Portable)
		sweeptest.WantRefusal(t, err, words)
	}
}

const zealots = sweeptest.ZealotModel +
	`,"parameters":{"quality":[1,1.1],"zealots":[0.1,0.05],"swarm_size":40},"t_max":40,"realizations":71,"seed":1`

func TestATypedModelsStatesAddUpToItsPopulations(t *testing.T) {
	c := sweeptest.Read(t, zealots).Cell(0)
	paths := sweeptest.Must(analysis.RecomputeTrajectories(t.Context(), c, 60, 8, mixed.Portable))
	columns := strings.Join(report.TrajectoryTable(paths).Columns, " ")
	if columns != "source realization t f_0 f_1 f_2 U A_1 A_2 Z_1 Z_2" {
		t.Fatalf("the columns are %s", columns)
	}
	for _, path := range append(paths.Simulated, paths.MeanField.Path) {
		for edge, time := range paths.Times {
			var at []float64
			for _, group := range path {
				at = append(at, group[edge])
			}
			a1, a2 := at[4], at[5]
			u := 0.85 - a1 - a2
			want := []float64{u, a1 + 0.1, a2 + 0.05, u, a1, a2, 0.1, 0.05}
			if !floats.EqualApprox(at, want, 1e-12) || (edge == 0) != (a1+a2 == 0) {
				t.Fatalf("at t = %v the fractions are %v", time, at)
			}
		}
	}
}

func TestATypedModelsDistributionIsThatOfItsTrajectories(t *testing.T) {
	c, pieces := lastCell(t, zealots)
	d, paths := sweeptest.Must(analysis.SumDistribution(c, pieces)), pathsOf(t, c, 0, c.Realizations)
	plateau := c.Settings().PlateauBins
	for population, got := range d.Probabilities {
		want := make([]float64, c.Size()+1)
		for _, path := range paths {
			for _, f := range path[population][len(path[population])-plateau:] {
				want[int(math.Round(f*float64(c.Size())))] += 1 / float64(plateau*len(paths))
			}
		}
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("population %d has %v, want %v", population, got, want)
		}
	}
	if len(d.Probabilities) != 3 {
		t.Errorf("%d populations", len(d.Probabilities))
	}
}

// drain fills option 1, and empties it at a given rate.
func drain(rate string) string {
	return `"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[1] @ U","A[1] -> A[2] @ ` + rate + `"]},
		"parameters":{"quality":[1,2],"swarm_size":20},"t_max":10,"realizations":4,"seed":1`
}

func TestATrajectoryThatMeetsABadRateNamesIt(t *testing.T) {
	_, err := analysis.RecomputeTrajectories(t.Context(), sweeptest.Read(t, drain("0.01 * (10 - A[1])")).Cell(0), 0, 1, mixed.Portable)
	sweeptest.WantRefusal(t, err, "the rate of A[1] -> A[2] is -0.01 where U = 9, A_1 = 11")
}

// The one realization has too few events to fill option 1, and the mean field fills it at once.
func TestAMeanFieldThatCannotGoOnEndsAndSaysWhy(t *testing.T) {
	c := sweeptest.Read(t, `"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[1] @ 1e-9 + 1e3 * U * A[1]",
		"A[1] -> A[2] @ sqrt(10 - A[1]) / 1e12"]},"parameters":{"quality":[1,2],"swarm_size":20},"t_max":10,"seed":1`).Cell(0)
	paths := sweeptest.Must(analysis.RecomputeTrajectories(t.Context(), c, 0, 1, mixed.Portable))
	digest := sweeptest.Must(report.TrajectoryTable(paths).Digest())
	m := paths.MeanField
	if !strings.Contains(m.Stopped, "not a number") || len(digest.Rows) != len(paths.Times)+m.Reached || paths.Times[m.Reached-1] > 0.71 {
		t.Errorf("%d rows; the mean field reached %d times: %s", len(digest.Rows), m.Reached, m.Stopped)
	}
}
