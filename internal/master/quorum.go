package master

import (
	"context"
	"math"
)

// Decision describes the first time at which the quorum is met, with no limit on the wait.
type Decision struct {
	PDecided float64
	PQuorum  []float64 // by option

	// Of the swarms that decide: the share for a best option, and the time since the quorum began to count.
	PCorrect     float64
	Time, TimeSD float64
	Resolved     float64 // as in Passage
}

// solveQuorum awaits a state in which some option has the quorum.
func (s *solver) solveQuorum(ctx context.Context) error {
	begin, weights, err := s.quorumStart(ctx)
	if err != nil {
		return err
	}
	a, err := s.await(ctx, begin, weights, s.choices(), len(s.Best))
	if err != nil {
		return err
	}
	p, byOption := s.passage(a), a.moments[0]
	d := Decision{
		PDecided: p.Probability, PQuorum: s.probabilities(byOption), PCorrect: math.NaN(),
		Time: p.Time, TimeSD: p.TimeSD, Resolved: p.Resolved,
	}
	if decided := sum(byOption); !decided.isZero() {
		d.PCorrect = s.probability(s.ofBest(byOption).over(decided))
	}
	s.solution.Decision = d
	return nil
}

// quorumStart lists the states that the swarm may be in when the quorum begins to count, and their probabilities.
func (s *solver) quorumStart(ctx context.Context) (states []int32, probabilities []wide, err error) {
	if s.Quorum.After == 0 {
		return firstStates(len(s.space.start)), s.space.start, nil
	}
	states = firstStates(s.space.states())
	probabilities, err = s.space.distributionAt(ctx, s.space.start, s.Quorum.After)
	for state := range probabilities {
		if s.space.ends[int32(state)] { // The swarm has stopped there before the quorum counts.
			probabilities[state] = wide{}
		}
	}
	return states, probabilities, err
}

// choices lists, by state, the option that has the quorum.
func (s *solver) choices() []int {
	choices := make([]int, s.space.states())
	counts, committed := make([]int, len(s.Network.States)), make([]int, len(s.Best))
	for state := range choices {
		s.space.counts(int32(state), counts)
		countCommitted(s.Network, counts, committed)
		choices[state] = undecided
		if option, ok := s.Quorum.Decided(committed); ok {
			choices[state] = option
		}
	}
	return choices
}
