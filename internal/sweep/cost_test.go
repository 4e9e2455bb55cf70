package sweep_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"waggle/internal/spec"
	"waggle/internal/ssa"
	"waggle/internal/sweep"
)

func TestSweepsThatCostTooMuchAreRefused(t *testing.T) {
	for keys, want := range map[string]string{
		`"vary":{"swarm_size":[10,1e7]}`: "/t_max: one realization of cell 9",
		`"realizations":1e9`:             "/realizations: the sweep may cost",
	} {
		_, err := sweep.Cost(specOf(t, pair+","+keys))
		if _, ok := errors.AsType[spec.Faults](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %v", keys, err)
		}
	}
}

func TestLimitsAreAboveWhatResearchersBring(t *testing.T) {
	for _, keys := range []string{
		`"vary":{"swarm_size":[1e6],"interdependence":[0,0.5,1]}`, `"realizations":1e7`, `"t_max":1e5`, `"bin_width":0.005`,
		`"realizations":1e4,"vary":{"inhibition":{"from":0,"to":2,"count":20000}}`,
	} {
		if _, err := sweep.Cost(specOf(t, pair+","+keys)); err != nil {
			t.Errorf("%s: %v", keys, err)
		}
	}
}

func TestEstimateIsNearTheRealEvents(t *testing.T) {
	s := specOf(t, pair+`,"realizations":64,"seed":1`)
	_, events, _ := sweep.Compute(t.Context(), s, []sweep.Range{{Cell: 0, First: 0, Count: 64}, {Cell: 1, First: 0, Count: 64}, {Cell: 2, First: 0, Count: 64}, {Cell: 3, First: 0, Count: 64}, {Cell: 4, First: 0, Count: 64}}, nil, ssa.Kernels()[0])
	if estimate, _ := sweep.Estimate(t.Context(), s, ssa.AVX2); math.Abs(estimate/float64(events)-1) > 0.1 {
		t.Errorf("estimated %g events of %d", estimate, events)
	}
}
