package sim_test

import (
	"errors"
	"slices"
	"testing"

	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
)

func TestTheFirstLanesAreYieldedInOrder(t *testing.T) {
	var want []int
	for count := range sim.Lanes + 1 {
		if got := slices.Collect(sim.EachLane(sim.FirstLanes(count))); !slices.Equal(got, want) {
			t.Errorf("the first %d lanes are %v", count, got)
		}
		want = append(want, count)
	}
}

func TestStoppedLanesKeepTheirCountsAndHaveNoEvents(t *testing.T) {
	system := model.System{Response: model.Response{Type: model.Linear}, Options: []model.Rates{{Discovery: 1}, {Discovery: 1}}}
	process := sim.Process{Network: model.FourRateNetwork(system, 1000, []int{0, 0}), BinWidth: 0.1, Bins: 2}
	s := mixed.Kind{Kernel: mixed.Portable}.New(process, 1)
	s.StartLane(0, 0)
	s.StartLane(s.Lanes()-1, 1)
	if err := s.Advance(t.Context()); err != nil {
		t.Fatal(err)
	}
	counts, events := *s.PopulationCounts(1), s.Events()
	sim.StopAll(s)
	if err := s.Advance(t.Context()); err != nil || s.Running() != 0 || events == 0 || s.Events() != events || *s.PopulationCounts(1) != counts {
		t.Errorf("lanes %b run, with %d events after %d: %v", s.Running(), s.Events(), events, err)
	}
}

func TestARealizationErrorReadsAsItsCause(t *testing.T) {
	cause := errors.New("there is no room")
	if err := error(&sim.RealizationError{Cause: cause}); err.Error() != cause.Error() || !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}
