package master

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// poissonCutoff is the weight, relative to the largest, at which the tails of a Poisson distribution are cut off. What
// they hold is then less than a rounding error, and it is all the error that uniformization has beyond rounding.
const poissonCutoff = 1e-18

// uniformNanoseconds is about what uniformize takes for each step.
func (w walk) uniformNanoseconds() float64 {
	const perJump, perState = 1.2, 3
	mean := largest(w.leavingRates()).float() * tickMargin * w.step
	ticks := mean + 9*math.Sqrt(mean) + 8
	return ticks*(perJump*float64(len(w.rate))+perState*float64(w.states())) + w.visitNanoseconds
}

// uniformize does for each step what distributionAt does for one time. It needs only a small absolute error, and so
// works in float64, which is several times as fast.
func (w walk) uniformize(ctx context.Context) error {
	tick, clockRate := w.plainTick()
	first, weights := poissonWeights(clockRate * w.step)
	now, next, average := make([]float64, w.states()), make([]float64, w.states()), slices.Clone(w.start)
	w.visit(0, average)
	for step := 1; step <= w.steps; step++ {
		copy(now, average)
		clear(average)
		for ticks := range first + len(weights) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if ticks > 0 {
				tick.apply(next, now)
				now, next = next, now
			}
			if ticks >= first {
				floats.AddScaled(average, weights[ticks-first], now)
			}
		}
		w.visit(step, average)
	}
	return nil
}

// poissonWeights gives the probabilities of first, first+1, … events. They are built outwards from the likeliest, so
// that none underflows.
func poissonWeights(mean float64) (first int, weights []float64) {
	mode := int(mean)
	first = mode
	for weight := 1.0; first > 0 && weight > poissonCutoff; first-- {
		weight *= float64(first) / mean
		weights = append(weights, weight)
	}
	slices.Reverse(weights)
	for events, weight := mode, 1.0; weight > poissonCutoff; events++ {
		weights = append(weights, weight)
		weight *= mean / float64(events+1)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return first, weights
}

// plainTick is a tick in float64.
type plainTick struct {
	in   *chain    // has the probabilities of the jumps in place of their rates
	stay []float64 // by state
}

func (c *chain) plainTick() (t plainTick, clockRate float64) {
	if len(c.rate) == 0 {
		return t, 0 // such a clock never ticks
	}
	wideTick, rate := c.uniformized()
	t.in = wideTick.in
	for i, p := range wideTick.jump {
		t.in.rate[i] = flushed(p.float())
	}
	for _, p := range wideTick.stay {
		t.stay = append(t.stay, p.float())
	}
	return t, rate.float()
}

func (t plainTick) apply(after, before []float64) {
	for state, stay := range t.stay {
		p := before[state] * stay
		sources, jumps := t.in.jumps(int32(state))
		for i, source := range sources {
			p += before[source] * jumps[i]
		}
		after[state] = flushed(p)
	}
}
