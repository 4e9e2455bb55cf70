package master

import (
	"context"
	"math"
	"slices"
)

// LongRun describes the swarm as t → ∞, from its start.
type LongRun struct {
	PLead    []float64 // by option, the probability that it leads alone
	PBest    float64   // that a best option does
	FBest    float64   // the leader's mean fraction while a best option leads
	PEmpty   float64   // that no agent is on any option
	Observed []Moments

	// Distribution is the probability of each count from 0 to N, for the uncommitted and then for each option. Here,
	// and in PEmpty, one that is too small for a float64 is 0.
	Distribution [][]float64
}

// Moments are the mean and the standard deviation of an observed expression.
type Moments struct{ Mean, SD float64 }

// limit is the probability of each state as t → ∞.
func (s *solver) limit(ctx context.Context) ([]wide, error) {
	f, err := s.factorize(ctx, s.space.chain)
	if err != nil {
		return nil, err
	}
	s.solution.ClosedClasses = len(f.roots)
	start := make([]wide, s.space.states())
	copy(start, s.space.start)
	limit := f.limit(ctx, start)
	return limit, ctx.Err()
}

func (s *solver) solveLongRun(ctx context.Context) error {
	limit, err := s.limit(ctx)
	if err != nil {
		return err
	}
	s.measurePopulations(ctx, limit)
	if s.Observed != nil {
		s.measureObserved(ctx, limit)
	}
	return ctx.Err()
}

// eachState visits the states that have a probability, with their counts, until the context ends.
func (s *solver) eachState(ctx context.Context, probabilities []wide, visit func(p wide, counts []int)) {
	counts := make([]int, len(s.Network.States))
	for state, p := range probabilities {
		if !p.isZero() && ctx.Err() == nil {
			s.space.counts(int32(state), counts)
			visit(p, counts)
		}
	}
}

func (s *solver) measurePopulations(ctx context.Context, limit []wide) {
	size, options := s.Network.Size, len(s.Network.Committed)
	distribution := make([][]float64, options+1)
	for population := range distribution {
		distribution[population] = make([]float64, size+1)
	}
	leads, leadingAgents := make([]wide, options), make([]wide, options)
	committed := make([]int, options)
	s.eachState(ctx, limit, func(p wide, counts []int) {
		countCommitted(s.Network, counts, committed)
		uncommitted, rounded := size, p.float()
		for option, agents := range committed {
			distribution[option+1][agents] += rounded
			uncommitted -= agents
		}
		distribution[0][uncommitted] += rounded
		if option, alone := leader(committed); alone {
			leads[option] = leads[option].plus(p)
			leadingAgents[option] = leadingAgents[option].plus(p.times(widen(float64(committed[option]))))
		}
	})

	out, best := &s.solution.LongRun, s.ofBest(leads)
	out.Distribution, out.PEmpty = distribution, distribution[0][size]
	out.PLead, out.PBest = s.probabilities(leads), s.probability(best)
	out.FBest = math.NaN()
	if !best.isZero() {
		out.FBest = s.ofBest(leadingAgents).over(best).float() / float64(size)
	}
}

// leader is the first option with the most agents.
func leader(committed []int) (option int, alone bool) {
	most := slices.Max(committed)
	option = slices.Index(committed, most)
	return option, most > 0 && !slices.Contains(committed[option+1:], most)
}

// measureObserved takes each expression's moments about its value in the likeliest state. So a spread that comes only
// from very rare states is not lost in the rounding of the mean.
func (s *solver) measureObserved(ctx context.Context, limit []wide) {
	values := newEvaluator(s.Observed, s.Network)
	counts := make([]int, len(s.Network.States))
	s.space.counts(int32(slices.Index(limit, largest(limit))), counts)
	values.evaluate(counts)
	sums := make([]deviations, len(s.Observed.Outputs))
	for i := range sums {
		sums[i].centre = values.output(i)
	}
	s.eachState(ctx, limit, func(p wide, counts []int) {
		values.evaluate(counts)
		for i := range sums {
			sums[i].add(p, values.output(i))
		}
	})
	for _, d := range sums {
		s.solution.Observed = append(s.solution.Observed, s.moments(d))
	}
}

// deviations holds the weighted sums of an expression's values.
type deviations struct {
	centre             float64
	positive, negative wide // of the values of each sign
	above, below       wide // of the distances from the centre, on each side
	squares            wide // of those distances
	undefined          bool
}

func (d *deviations) add(p wide, value float64) {
	// Halving first keeps the difference of any two finite numbers finite.
	half := value/2 - d.centre/2
	if math.IsNaN(half) || math.IsInf(half, 0) {
		d.undefined = true
		return
	}
	d.positive = d.positive.plus(p.times(widen(max(0, value))))
	d.negative = d.negative.plus(p.times(widen(max(0, -value))))
	distance := widen(math.Abs(half)).times(two)
	if half > 0 {
		d.above = d.above.plus(p.times(distance))
	} else {
		d.below = d.below.plus(p.times(distance))
	}
	d.squares = d.squares.plus(p.times(distance).times(distance))
}

// cancelled is the share of its positive part below which a mean is only rounding error, and is given as 0.
const cancelled = 1e-12

func (s *solver) moments(d deviations) Moments {
	if d.undefined {
		s.solution.NotFinite = true
		return Moments{Mean: math.NaN(), SD: math.NaN()}
	}
	var mean float64
	if size := d.positive.distance(d.negative); d.positive.times(widen(cancelled)).less(size) {
		mean = s.float(size)
		if d.positive.less(d.negative) {
			mean = -mean
		}
	}
	return Moments{Mean: mean, SD: s.float(spread(d.above.distance(d.below), d.squares))}
}

// spread is the standard deviation, from the mean and the mean square.
func spread(mean, meanSquare wide) wide { return meanSquare.distance(mean.times(mean)).sqrt() }
