package sweep

import (
	"math"
	"testing"

	"waggle/internal/measure"
	"waggle/internal/spec"
)

func attractorsOfSpec(t *testing.T, text string, engine int) *measure.Attractors {
	t.Helper()
	s, err := spec.Load([]byte(`{"seed":1,`+text+`}`), engine)
	if err != nil {
		t.Fatal(err)
	}
	found, err := findAttractors(t.Context(), s.Cell(0))
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestAttractorsSayHowSlowlyTheyAreApproached(t *testing.T) {
	const slowSubstate = `"parameters":{"quality":[1,2]},"model":{"states":{"U":"rest","A[i]":0,"Firm[i]":0},
		"transitions":["U -> A[i] @ U * quality[i] * 0.1","A[i] -> U @ A[i] * 0.1",
		"A[2] -> Firm[2] @ A[2] * 0.00005","Firm[2] -> A[2] @ Firm[2] * 0.00002"]}`
	// Half of those who are not firm are in A[2], so Firm[2] relaxes at the rate 0.00005/2 + 0.00002.
	got := attractorsOfSpec(t, slowSubstate, 3)
	if len(got.Relaxation) != 1 || math.Abs(got.Relaxation[0]*0.000045-1) > 1e-3 {
		t.Errorf("got %+v", got)
	}
	if old := attractorsOfSpec(t, slowSubstate, 2); old.Relaxation != nil || len(old.Fractions) != 1 {
		t.Errorf("engine 2 gives %+v", old)
	}
}
