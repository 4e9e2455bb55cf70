package spatial

import (
	"slices"
	"testing"
)

// started gives two simulators at the start of the same realization, on a graph with isolated agents.
func started(t *testing.T, keys string) (s, twin *simulator) {
	p := processOf(t, keys, `{"type":"random","degree":2}`)
	s, twin = newSimulator(p, 1), newSimulator(p, 1)
	s.StartLane(0, 0)
	twin.StartLane(0, 0)
	return s, twin
}

func TestCopyingInAssemblyDoesWhatItsTwinDoes(t *testing.T) {
	s, twin := started(t, twoStates(50, "X -> Y @ X * (0.1 + Y / N)", "Y -> X @ Y * (0.07 + 0.3 * X / N)"))
	got, want, hears := s.uniform.(*copying), twin.uniform.(*copying), s.world.Graph.Hears
	isolated, stopped := false, false
	for end := 1; end <= triesAtOnce; end++ {
		got.next.draw(0)
		want.next.draw(0)
		first := s.source.Below(end)
		chooseLooks(got, first, end, hears.First, hears.Others)
		chooseLooksInGo(want, first, end, hears.First, hears.Others)
		made, wanted := copyQuickly(got, first, end), copyQuicklyInGo(want, first, end)
		if made != wanted || got.next != want.next || got.neighbours != want.neighbours || !slices.Equal(s.states, twin.states) {
			t.Fatalf("the tries from %d to %d are %v, want %v", first, end, got.next, want.next)
		}
		stopped, isolated = stopped || made < end, isolated || slices.Contains(got.neighbours[:], uint32(len(s.states)))
	}
	if !isolated || !stopped {
		t.Error("the tries should meet an isolated agent and an undecided outcome")
	}
}

func TestActingAloneInAssemblyDoesWhatItsTwinDoes(t *testing.T) {
	s, twin := started(t, twoStates(50, "X -> Y @ X * (0.1 + (Y / N)^2)", "Y + X -> 2 X @ Y / 30", "Y -> X @ Y / 2"))
	got, want, heardBy := s.uniform.(*tabulated), twin.uniform.(*tabulated), s.world.Graph.HeardBy
	told, stopped := 0, false
	for end := 1; end <= triesAtOnce; end++ {
		got.next.draw(0)
		want.next.draw(0)
		first := s.source.Below(end)
		made, hearers := actAlone(got, first, end, s.states, heardBy.First, heardBy.Others)
		wanted, twinHearers := actAloneInGo(want, first, end, twin.states, heardBy.First, heardBy.Others)
		if made != wanted || hearers != twinHearers || got.next != want.next ||
			!slices.Equal(got.rows, want.rows) || !slices.Equal(s.states, twin.states) {
			t.Fatalf("the tries from %d to %d are %v, want %v", first, end, got.next, want.next)
		}
		told, stopped = told+hearers, stopped || made < end
	}
	if told == 0 || !stopped {
		t.Error("the tries should meet moves with partners and without")
	}
}

func TestATallyInAssemblyIsThatOfItsTwin(t *testing.T) {
	s, _ := started(t, voters)
	b := &s.uniform.(*copying).next
	for states := 1; states <= 256; states++ {
		b.draw(0)
		for try := range b.turns {
			b.turns[try] = turnOf(uint8(s.source.Below(states)), uint8(s.source.Below(1+states/2)))
		}
		stop := tallyWidth * (1 + s.source.Below(triesAtOnce/tallyWidth))
		start, state := tallyWidth*s.source.Below(stop/tallyWidth), uint8(s.source.Below(states))
		if got, want := tally(b, start, stop, state), tallyInGo(b, start, stop, state); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
