package analysis_test

import (
	"math"
	"slices"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

func TestTheTimeCoursesOfAModelWithNoOptionsAreOfItsStates(t *testing.T) {
	t.Parallel()
	const keys = `"model":{"states":{"Y":0,"X":"rest"},"transitions":["X -> Y @ X"]},"parameters":{"swarm_size":40}`
	checkSurvivors(t, solved(t, keys+`,"t_max":"auto"`), 1)

	exact := solved(t, keys+`,"t_max":3,"bin_width":0.5`)
	if groups := analysis.Groups(exact.Cell); !slices.Equal(groups, []string{"Y", "X"}) || len(exact.Mean) != 2 {
		t.Fatalf("it has %d groups, named %v", len(exact.Mean), groups)
	}
	checkSurvivors(t, exact, 1)

	c, pieces := lastCell(t, keys+`,"t_max":3,"bin_width":0.5,"realizations":400,"seed":1`)
	sampled := sweeptest.Must(analysis.RecomputeTimeCourse(t.Context(), c, pieces, analysis.Choice{}, mixed.Kernels()[0]))
	checkTimeCourse(t, sampled, pathsOf(t, c, 0, 400))
	for edge, time := range sampled.Times {
		mean, field, want := sampled.Mean[1][edge], exact.MeanField.Path[1][edge], math.Exp(-time)
		if !(math.Abs(mean-want) <= 4*exact.SD[1][edge]/20 && math.Abs(field-want) < 1e-6) {
			t.Errorf("at t = %v X is %v when simulated and %v in the mean field, want %v", time, mean, field, want)
		}
	}
}
