package master

import (
	"context"
	"math"

	"waggle/internal/model"
)

// Passage describes the first time at which a condition holds, with no limit on the wait.
type Passage struct {
	Probability  float64
	Time, TimeSD float64 // of the swarms that get there
	// Resolved is the share that gets there, among the swarms that nothing else stops first.
	Resolved float64
}

// undecided is the outcome of a state in which a wait goes on.
const undecided = -1

// arrivals is how a wait ends.
type arrivals struct {
	moments [3][]wide // E[Tⁿ; it ends with the outcome] / n!, by n and outcome
	endless wide      // the probability that it neither ends nor is stopped
}

// await stops the chain wherever a state has one of some outcomes, which makes each such state a root.
//
// With G the matrix of the times spent in each state, and r the rates into a root, the time T to end there has
// E[Tⁿ; it ends there] = n!·start·Gⁿ⁺¹·r. So each moment takes one more pass of the last one's times through the chain.
func (s *solver) await(ctx context.Context, begin []int32, start []wide, outcomeOf []int, outcomes int) (*arrivals, error) {
	s.release()
	stopped, original := s.space.stopped(begin, func(state int32) bool { return outcomeOf[state] != undecided })
	f, err := s.factorize(ctx, stopped)
	if err != nil {
		return nil, err
	}
	a, weights := new(arrivals), make([]wide, stopped.states())
	copy(weights, start)
	for n := range a.moments {
		weights = f.follow(ctx, weights)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a.moments[n] = make([]wide, outcomes)
		for _, root := range f.roots {
			if outcome := outcomeOf[original[root]]; outcome != undecided {
				a.moments[n][outcome] = a.moments[n][outcome].plus(weights[root])
			} else if n == 0 && !s.space.ends[original[root]] {
				a.endless = a.endless.plus(weights[root])
			}
			weights[root] = wide{}
		}
	}
	return a, nil
}

// passage takes all the outcomes together.
func (s *solver) passage(a *arrivals) Passage {
	met := sum(a.moments[0])
	p := Passage{Probability: s.probability(met), Time: math.NaN(), TimeSD: math.NaN(), Resolved: math.NaN()}
	if unstopped := met.plus(a.endless); !unstopped.isZero() {
		p.Resolved = met.over(unstopped).float()
	}
	if !met.isZero() {
		mean := sum(a.moments[1]).over(met)
		p.Time = s.float(mean)
		p.TimeSD = s.float(spread(mean, sum(a.moments[2]).times(two).over(met)))
	}
	return p
}

func (s *solver) solveConditions(ctx context.Context) error {
	values := newEvaluator(s.Conditions.Graph, s.Network)
	counts, outcomeOf := make([]int, len(s.Network.States)), make([]int, s.space.states())
	for condition := range s.Conditions.Count() {
		for state := range outcomeOf {
			s.space.counts(int32(state), counts)
			values.evaluate(counts)
			if outcomeOf[state] = undecided; s.Conditions.Holds(condition, values.values) {
				outcomeOf[state] = 0
			}
		}
		a, err := s.await(ctx, firstStates(len(s.space.start)), s.space.start, outcomeOf, 1)
		if err != nil {
			return err
		}
		s.solution.Reached = append(s.solution.Reached, s.passage(a))
	}
	return nil
}

// ending returns the test of whether a swarm stops at some counts, or nil if it never does.
func (p Problem) ending() func(counts []int) bool {
	if !p.Conditions.CanStop() {
		return nil
	}
	values, committed := newEvaluator(p.Conditions.Graph, p.Network), make([]int, p.Network.Options())
	return func(counts []int) bool {
		values.evaluate(counts)
		for condition, stops := range p.Conditions.Stops {
			if stops && p.Conditions.Holds(condition, values.values) {
				return true
			}
		}
		if !p.Conditions.StopAtQuorum {
			return false
		}
		countCommitted(p.Network, counts, committed)
		_, decided := p.Quorum.Decided(committed)
		return decided
	}
}

// countCommitted sets the number of agents on each option.
func countCommitted(n *model.Network, counts, committed []int) {
	for option, states := range n.Committed {
		committed[option] = 0
		for _, state := range states {
			committed[option] += counts[state]
		}
	}
}
