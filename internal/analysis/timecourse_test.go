package analysis_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

// checkTimeCourse compares a time course with what gonum makes of the trajectories that it should be of.
func checkTimeCourse(t *testing.T, course *analysis.TimeCourse, paths []analysis.Path) {
	t.Helper()
	if course.Size != len(paths) {
		t.Fatalf("it sums up %d realizations, want %d", course.Size, len(paths))
	}
	for group, name := range analysis.Groups(course.Cell) {
		for edge, time := range course.Times {
			var values []float64
			for _, path := range paths {
				values = append(values, path[group][edge])
			}
			slices.Sort(values)
			check := func(what string, got analysis.Path, want, tolerance float64) {
				if !(math.Abs(got[group][edge]-want) <= tolerance+1e-13) {
					t.Fatalf("the %s of %s at t = %v is %v, want %v", what, name, time, got[group][edge], want)
				}
			}
			check("mean", course.Mean, stat.Mean(values, nil), 0)
			check("sd", course.SD, stat.StdDev(values, nil), 0)
			check("q10", course.Q10, stat.Quantile(0.1, stat.Empirical, values, nil), course.QuantileError)
			check("q50", course.Q50, stat.Quantile(0.5, stat.Empirical, values, nil), course.QuantileError)
			check("q90", course.Q90, stat.Quantile(0.9, stat.Empirical, values, nil), course.QuantileError)
		}
	}
}

func pathsOf(t *testing.T, c design.Cell, first, count int) []analysis.Path {
	return sweeptest.Must(analysis.RecomputeTrajectories(t.Context(), c, first, count, mixed.Kernels()[0])).Simulated
}

func TestTheTimeCourseIsThatOfTheTrajectories(t *testing.T) {
	t.Parallel()
	c, pieces := lastCell(t, sweeptest.SmallSwarm)
	course := sweeptest.Must(analysis.RecomputeTimeCourse(t.Context(), c, pieces, analysis.Choice{}, mixed.Portable))
	if course.QuantileError != 0 {
		t.Errorf("the quantiles of 60 agents are off by up to %v", course.QuantileError)
	}
	checkTimeCourse(t, course, pathsOf(t, c, 0, c.Realizations))
}

// Many bins leave each row few classes, and 3000 agents spread over more.
func TestCoarseQuantilesAreWithinTheirStatedError(t *testing.T) {
	t.Parallel()
	c, pieces := lastCell(t, `"parameters":{"quality":[10,10],"interdependence":0.9,"swarm_size":3000},"responses":[],
		"t_max":60,"bin_width":0.005,"realizations":71,"seed":1`)
	course := sweeptest.Must(analysis.RecomputeTimeCourse(t.Context(), c, pieces, analysis.Choice{}, mixed.Kernels()[0]))
	if course.QuantileError == 0 || course.QuantileError > 1.0/256 {
		t.Errorf("with 256 classes the stated error is %v", course.QuantileError)
	}
	checkTimeCourse(t, course, pathsOf(t, c, 0, 71))
}

func TestAnUnfinishedCellGivesTheRealizationsThatItHas(t *testing.T) {
	t.Parallel()
	s := sweeptest.Read(t, sweeptest.SmallSwarm)
	c, ranges := s.Cell(0), []method.Range{{First: 0, Count: 64}, {First: 128, Count: 64}}
	pieces := sweeptest.Ranges(t, s, ranges...).Pieces
	course := sweeptest.Must(analysis.RecomputeTimeCourse(t.Context(), c, sweeptest.PiecesOf(c, pieces), analysis.Choice{Count: 71}, mixed.Portable))
	checkTimeCourse(t, course, append(pathsOf(t, c, 0, 64), pathsOf(t, c, 128, 7)...))
	if course.Counted != 128 {
		t.Errorf("the results count 128, not %d", course.Counted)
	}
}
