package ensemble

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim"
)

// scripted simulates 100 agents with no randomness. In realization r, all join option r mod 2 in bin r mod 7.
type scripted struct {
	process          sim.Process
	lanes            int
	failsInBin       map[int]int // by realization
	running          uint64
	realization, bin []int // by lane, so that a lane that does not exist panics
	counts           [3]sim.Row
	started          int
}

func newScripted(x Experiment, lanes int) *scripted {
	return &scripted{process: x.Process(), lanes: lanes, realization: make([]int, lanes), bin: make([]int, lanes)}
}

func (s *scripted) StartLane(lane, realization int) {
	s.realization[lane], s.bin[lane] = realization, 0
	s.counts[0][lane], s.counts[1][lane], s.counts[2][lane] = 100, 0, 0
	s.running |= 1 << lane
	s.started++
}

func (s *scripted) Advance(context.Context) error {
	for lane := range sim.EachLane(s.running) {
		r := s.realization[lane]
		if bin, fails := s.failsInBin[r]; fails && bin == s.bin[lane] {
			return &sim.RealizationError{Realization: r, Warning: "no_room", Cause: errors.New(fmt.Sprint("no room in ", r))}
		}
		if s.bin[lane] == r%7 {
			s.counts[0][lane], s.counts[1+r%2][lane] = 0, 100
			if s.process.StopAtQuorum {
				s.StopLane(lane)
			}
		}
		s.bin[lane]++
	}
	return nil
}

func (s *scripted) Decision(lane int) (int, float64, bool) {
	r := s.realization[lane]
	return r % 2, float64(r % 7), s.counts[0][lane] == 0
}

func (s *scripted) Lanes() int                      { return s.lanes }
func (s *scripted) SetStream([32]byte)              {}
func (s *scripted) StopLane(lane int)               { s.running &^= 1 << lane }
func (s *scripted) Running() uint64                 { return s.running }
func (s *scripted) PopulationCounts(p int) *sim.Row { return &s.counts[p] }
func (s *scripted) PopulationMeans(p int) *sim.Row  { return &s.counts[p] }
func (s *scripted) StateCounts(state int) *sim.Row  { return &s.counts[state] }
func (s *scripted) Events() uint64                  { return 0 }

// forAnyLanes runs a test with every number of lanes, to the end and to the quorum.
func forAnyLanes(t *testing.T, test func(t *testing.T, x Experiment, s *scripted)) {
	x := experimentOn(swarm(100, 0.5, 9, 10), measure.NewSettings(20, 1, 0.2, 0.1))
	x.Quorum = &model.Quorum{Agents: []int{70, 70}}
	for _, x.StopAtQuorum = range []bool{false, true} {
		for lanes := 1; lanes <= sim.Lanes; lanes++ {
			t.Run(fmt.Sprint(lanes, x.StopAtQuorum), func(t *testing.T) { test(t, x, newScripted(x, lanes)) })
		}
	}
}

func runParts(t *testing.T, x Experiment, s sim.Simulator, enough func() bool, parts ...Part) []Part {
	parts, err := New(x, s).Run(t.Context(), parts, enough)
	if err != nil {
		t.Fatal(err)
	}
	return parts
}

func TestTheNumberOfLanesChangesNoResult(t *testing.T) {
	forAnyLanes(t, func(t *testing.T, x Experiment, s *scripted) {
		got, want := runParts(t, x, s, nil, Part{Count: 140})[0], runParts(t, x, newScripted(x, sim.Lanes), nil, Part{Count: 140})[0]
		if !slices.Equal(got.Tally.Encode(), want.Tally.Encode()) || !slices.Equal(got.Histogram.Encode(), want.Histogram.Encode()) {
			t.Error("the stored results differ from those with all lanes")
		}
		// The uncommitted and the winner come within the band in bin r mod 7, and the loser is there from the start.
		r := got.Tally.Summarize(measure.Reading{Settings: x.Settings, Options: 2, Rule: measure.Band})
		if r.Quorum.Time.Value != 3 || r.Quorum.PCorrect.Value != 0.5 || !x.StopAtQuorum && (r.PBest.Value != 0.5 || r.TSS.Value != 2) {
			t.Errorf("got %+v", r)
		}
	})
}

func TestWorkIsHandedBackAfterOneSetOfLanes(t *testing.T) {
	forAnyLanes(t, func(t *testing.T, x Experiment, s *scripted) {
		parts := runParts(t, x, s, func() bool { return true }, Part{First: 5, Count: 100}, Part{First: 105, Count: 100})
		want := s.lanes - 5%s.lanes
		if len(parts) != 1 || parts[0].Count != want || parts[0].Tally.Count() != want || s.started != want {
			t.Errorf("%d realizations were started, want %d: %+v", s.started, want, parts)
		}
	})
}

func TestTheLowestFailureLeavesItsPartAndTheLaterOnesWithNoValues(t *testing.T) {
	forAnyLanes(t, func(t *testing.T, x Experiment, s *scripted) {
		s.failsInBin = map[int]int{13: 5, 20: 0}
		parts := runParts(t, x, s, nil, Part{Count: 10}, Part{First: 10, Count: 5}, Part{First: 15, Count: 50})
		want := measure.Failure{Realization: 13, Warning: "no_room", Detail: "no room in 13"}
		for i, part := range parts {
			if got := part.Tally.Failure(); part.Tally.Count() != part.Count || (got == nil) != (i == 0) || got != nil && *got != want {
				t.Errorf("part %d has %d realizations and the failure %+v", i, part.Tally.Count(), got)
			}
		}
	})
}

func TestASimulatorWithFewLanesRunsInFullWhenAskedToStopEarly(t *testing.T) {
	x := experimentOn(swarm(100, 0.5, 9, 10), measure.NewSettings(20, 1, 0.2, 0.1))
	want := runParts(t, x, newScripted(x, 1), nil, Part{Count: 200})[0]
	x.UntilSettled = &EarlyStopping{}
	if got := runParts(t, x, newScripted(x, 1), nil, Part{Count: 200})[0]; !slices.Equal(got.Tally.Encode(), want.Tally.Encode()) {
		t.Error("the tally is not that of full runs")
	}
}

func (*scripted) Reached(int) []float64 { return nil }
