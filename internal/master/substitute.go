package master

import "context"

// The methods here stop early once their context has ended, and what they return then means nothing.

// follow lets a weight on each state flow through the chain until it reaches a root. It returns, by state, the weight
// that ends in each root, and the weighted time that is spent in each other state before.
func (f *factors) follow(ctx context.Context, weights []wide) []wide {
	x := make([]wide, len(weights))
	for position, state := range f.order {
		x[position] = weights[state]
	}
	f.forward(ctx, x)
	f.backward(ctx, x, wide{})
	return f.byState(x)
}

// balance returns, by state, the stationary probability within its closed class over that of the class's root. It is
// 0 for a state that is in no closed class.
func (f *factors) balance(ctx context.Context) []wide {
	x := make([]wide, len(f.order))
	f.backward(ctx, x, one)
	balance := f.byState(x)
	for _, root := range f.roots {
		balance[root] = one
	}
	return balance
}

func (f *factors) byState(x []wide) []wide {
	out := make([]wide, len(x))
	for position, state := range f.order {
		out[state] = x[position]
	}
	return out
}

// forward hands each position's weight on to the later positions that it first gets to.
func (f *factors) forward(ctx context.Context, x []wide) {
	var passed []wide
	numbers := f.numbers
	for i := 0; i < len(f.fronts) && ctx.Err() == nil; i++ {
		front := &f.fronts[i]
		own := x[front.pivots.first:front.pivots.end]
		passed = resized(passed, len(front.border))
		clear(passed)
		for k := range own {
			probabilities := numbers[k*front.states():]
			addMultiple(own[k+1:], own[k], probabilities[k+1:])
			addMultiple(passed, own[k], probabilities[len(own):])
		}
		for j, position := range front.border {
			x[position] = x[position].plus(passed[j])
		}
		numbers = numbers[front.kept():]
	}
}

// backward finds, from the last position to the first, the time spent in each:
//
//	time[k] = (x[k] + Σ_{i>k} time[i]·rate[i][k]) / pivot[k]
//
// A root counts as holding rootTime. x receives the times, but for a root the numerator, which is what flows into it.
func (f *factors) backward(ctx context.Context, x []wide, rootTime wide) {
	times := make([]wide, len(x))
	end := len(f.numbers)
	for i := len(f.fronts) - 1; i >= 0 && ctx.Err() == nil; i-- {
		front := &f.fronts[i]
		end -= front.kept()
		numbers := f.numbers[end:]
		own := x[front.pivots.first:front.pivots.end]
		fromBorder := numbers[len(own)*front.states():]
		for j, position := range front.border {
			addMultiple(own, times[position], fromBorder[j*len(own):])
		}
		for k := len(own) - 1; k >= 0; k-- {
			row, time := numbers[k*front.states():], rootTime
			if pivot := row[k]; !pivot.isZero() {
				own[k] = own[k].over(pivot)
				time = own[k]
			}
			times[int(front.pivots.first)+k] = time
			addMultiple(own[:k], time, row)
		}
	}
}

// limit is the distribution as t → ∞ of a chain that begins with the distribution start. Each closed class has its
// own stationary distribution, times the probability of ending in it.
func (f *factors) limit(ctx context.Context, start []wide) []wide {
	arrivals, limit := f.follow(ctx, start), f.balance(ctx)
	if ctx.Err() != nil {
		return nil
	}
	seen := make([]bool, len(limit))
	for _, root := range f.roots {
		class := f.out.reach([]int32{root}, seen, func(int32) bool { return false })
		var total wide
		for _, state := range class {
			total = total.plus(limit[state])
		}
		factor := arrivals[root].over(total)
		for _, state := range class {
			limit[state] = limit[state].times(factor)
		}
	}
	return limit
}
