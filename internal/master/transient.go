package master

import (
	"context"
	"slices"
)

// tickMargin is how much faster the clock of uniformization runs than the chain's fastest state. So the chance of
// staying put in a tick is at least 1/9, and finding it by subtraction costs less than a digit.
const tickMargin = 1.125

// transientSlack allows for the fastest state being faster than Estimate took it to be.
const transientSlack = 4

// leavingRates is each state's total rate.
func (c *chain) leavingRates() []wide {
	totals := make([]wide, c.states())
	for state := range totals {
		_, rates := c.jumps(int32(state))
		for _, rate := range rates {
			totals[state] = totals[state].plus(widen(rate))
		}
	}
	return totals
}

// distributionAt is the distribution at a time t > 0 of a chain that can reach all its states from a start, which has
// the probabilities of the first.
//
// It is found by uniformization: the chain may jump only at the ticks of a Poisson clock, and the distributions after
// 0, 1, 2, … ticks are averaged with Poisson weights. The error is ErrTooLarge if that is too much work.
func (c *chain) distributionAt(ctx context.Context, start []wide, t float64) ([]wide, error) {
	now := make([]wide, c.states())
	copy(now, start)
	if len(c.rate) == 0 {
		return now, nil
	}
	tick, clockRate := c.uniformized()
	expected := clockRate.times(widen(t))
	mostTicks := transientSlack * MaxTransientWork / float64(len(c.rate))
	next, average := make([]wide, len(now)), slices.Clone(now)
	weight := one // expected^ticks / ticks!
	for ticks := 1.0; ; ticks++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if max(ticks, expected.float()) > mostTicks {
			return nil, ErrTooLarge
		}
		tick.apply(next, now)
		now, next = next, now
		weight = weight.times(expected).over(widen(ticks))
		addMultiple(average, weight, now)
		// Past the mean, the weights still to come are below a geometric series. They must not matter even to the
		// rarest state, because a swarm may stay there so long that it sets the mean time.
		ratio := expected.float() / (ticks + 1)
		if ratio < 1 && !anyBelow(average, weight.times(widen(0x1p54/(1-ratio)))) {
			break
		}
	}
	scale(average, one.over(sum(average)))
	return average, nil
}

func anyBelow(numbers []wide, bound wide) bool {
	return slices.ContainsFunc(numbers, func(x wide) bool { return x.less(bound) })
}

// tick is what a chain does at one tick of its clock.
type tick struct {
	in   *chain
	jump []wide // the probability of each jump of in
	stay []wide // by state
}

func (c *chain) uniformized() (t tick, clockRate wide) {
	leaving := c.leavingRates()
	clockRate = largest(leaving).times(widen(tickMargin))
	t = tick{in: c.reversed(), jump: make([]wide, len(c.rate)), stay: make([]wide, len(leaving))}
	for i, rate := range t.in.rate {
		t.jump[i] = widen(rate).over(clockRate)
	}
	for state, rate := range leaving {
		t.stay[state] = widen(1 - rate.over(clockRate).float())
	}
	return t, clockRate
}

func (t tick) apply(after, before []wide) {
	for state := range after {
		p := before[state].times(t.stay[state])
		for i := t.in.first[state]; i < t.in.first[state+1]; i++ {
			p = p.plus(before[t.in.target[i]].times(t.jump[i]))
		}
		after[state] = p
	}
}
