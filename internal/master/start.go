package master

import (
	"context"
	"slices"

	"waggle/internal/model"
)

// listStarts numbers the states that the swarm can start in, and finds their probabilities. Those of a lottery are
// multinomial: in proportion to the product over its states of share^count / count!.
func (e *explorer) listStarts(ctx context.Context, maxStates int) error {
	lotteries := e.network.Lotteries
	if slices.ContainsFunc(lotteries, func(l model.Lottery) bool { return l.Agents >= maxStates }) {
		return ErrTooLarge
	}
	counts := slices.Clone(e.network.Start)
	// deal shares out the agents that a lottery has left among its states from a place on, and then the later lotteries.
	var deal func(lottery, place, left int, weight wide) bool
	deal = func(lottery, place, left int, weight wide) (goesOn bool) {
		if lottery == len(lotteries) {
			e.number(counts)
			e.start = append(e.start, weight)
			return len(e.start) <= maxStates && ctx.Err() == nil
		}
		l := lotteries[lottery]
		if place == 0 {
			left = l.Agents
		}
		// The weights are relative to that of all the agents that are left being in the last state.
		last := len(l.States) - 1
		if place == last {
			counts[l.States[last]] = left
			return deal(lottery+1, 0, 0, weight)
		}
		odds := widen(l.Shares[place] / l.Shares[last])
		for count := 0; count <= left; count++ {
			if count > 0 {
				weight = weight.times(odds).times(widen(float64(left-count+1) / float64(count)))
			}
			if counts[l.States[place]] = count; !deal(lottery, place+1, left-count, weight) {
				return false
			}
		}
		return true
	}
	if !deal(0, 0, 0, one) && len(e.start) > maxStates {
		return ErrTooLarge
	}
	scale(e.start, one.over(sum(e.start)))
	return ctx.Err()
}

// firstStates lists the states from 0 to count − 1.
func firstStates(count int) []int32 {
	states := make([]int32, count)
	for state := range states {
		states[state] = int32(state)
	}
	return states
}
