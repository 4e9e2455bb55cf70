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
}

const undecided = -1

// solveQuorum stops the chain wherever the quorum is met, which makes each such state a root.
//
// With G the matrix of the times spent in each state, and r the rates into a root, the time T to end there has
// E[Tⁿ; it ends there] = n!·start·Gⁿ⁺¹·r. So each moment takes one more pass of the last one's times through the chain.
func (s *solver) solveQuorum(ctx context.Context) error {
	begin, beginWeights, err := s.quorumStart(ctx)
	if err != nil {
		return err
	}
	choices := s.choices()
	stopped, original := s.space.stopped(begin, func(state int32) bool { return choices[state] != undecided })
	f, err := s.factorize(ctx, stopped)
	if err != nil {
		return err
	}
	weights := make([]wide, stopped.states())
	copy(weights, beginWeights)
	var moments [3][]wide // E[Tⁿ; it decides for the option] / n!, by n and option
	for n := range moments {
		weights = f.follow(ctx, weights)
		if err := ctx.Err(); err != nil {
			return err
		}
		moments[n] = make([]wide, len(s.Best))
		for _, root := range f.roots {
			if option := choices[original[root]]; option != undecided {
				moments[n][option] = moments[n][option].plus(weights[root])
			}
			weights[root] = wide{}
		}
	}
	s.solution.Decision = s.decision(moments[0], sum(moments[1]), sum(moments[2]).times(two))
	return nil
}

// quorumStart lists the states that the swarm may be in when the quorum begins to count, and their probabilities.
func (s *solver) quorumStart(ctx context.Context) (states []int32, probabilities []wide, err error) {
	if s.Quorum.After == 0 {
		return []int32{0}, []wide{one}, nil
	}
	states = make([]int32, s.space.states())
	for state := range states {
		states[state] = int32(state)
	}
	probabilities, err = s.space.distributionAt(ctx, s.Quorum.After)
	return states, probabilities, err
}

// choices lists, by state, the option that has the quorum.
func (s *solver) choices() []int {
	choices := make([]int, s.space.states())
	counts, committed := make([]int, len(s.Network.States)), make([]int, len(s.Best))
	for state := range choices {
		s.space.counts(int32(state), counts)
		s.space.committed(counts, committed)
		choices[state] = undecided
		if option, ok := s.Quorum.Decided(committed); ok {
			choices[state] = option
		}
	}
	return choices
}

// decision takes the probability of each option, and the means of T and T² with T = 0 for the undecided.
func (s *solver) decision(byOption []wide, times, squares wide) Decision {
	decided := sum(byOption)
	d := Decision{
		PDecided: s.probability(decided),
		PQuorum:  s.probabilities(byOption),
		PCorrect: math.NaN(),
		Time:     math.NaN(),
		TimeSD:   math.NaN(),
	}
	if !decided.isZero() {
		mean := times.over(decided)
		d.PCorrect = s.probability(s.ofBest(byOption).over(decided))
		d.Time = s.float(mean)
		d.TimeSD = s.float(spread(mean, squares.over(decided)))
	}
	return d
}
