package describe_test

import (
	"math"
	"slices"
	"testing"

	"waggle/internal/host/describe"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

// Each agent commits once, so there are as many events as agents.
func TestADryRunCountsCellsRealizationsAndEvents(t *testing.T) {
	s := sweeptest.Read(t, `"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ U * quality[i]"]},
		"parameters":{"quality":[1,3]},"vary":{"swarm_size":[100,300]},"t_max":20,"realizations":10`)
	e := sweeptest.Must(describe.DryRun(t.Context(), s, mixed.Portable))
	if e.Cells != 2 || e.RealizationsTotal != 20 || math.Abs(e.Events/4000-1) > 0.02 || len(e.Transitions) != 2 ||
		!slices.Equal(e.States, []string{"U", "A_1", "A_2"}) {
		t.Errorf("got %+v", e)
	}
}

func TestADryRunRefusesWhatARunWould(t *testing.T) {
	s := sweeptest.Read(t, `"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":1e5},"method":"exact"`)
	_, err := describe.DryRun(t.Context(), s, mixed.Portable)
	sweeptest.WantRefusal(t, err, "the largest swarm_size that fits")
}
