package meanfield

import (
	"maps"
	"slices"

	"waggle/internal/expr"
)

// weights describe a node that is a sum of states: they hold the positive factor of each. They are nil for other nodes.
type weights map[int]float64

// knownRanges gives, by node, a range that it stays in anywhere in the simplex, or the zero Interval if none is known.
// Intervals alone find no bound for a quotient whose divisor is a sum of nearly empty states. But a share such as
// A[1] / (A[1] + A[2]) lies between 0 and 1, and a divisor that is a conserved total is a constant.
func (e *typedEquations) knownRanges() []expr.Interval {
	ranges, sums := make([]expr.Interval, len(e.graph.Nodes)), sumsOfStates(e.graph)
	for id, n := range e.graph.Nodes {
		if n.Op != expr.Div || sums[n.Args[1]] == nil {
			continue
		}
		divisor := sums[n.Args[1]]
		for state, weight := range sums[n.Args[0]] {
			ranges[id].High = max(ranges[id].High, weight/divisor[state]*(1+rounding))
		}
		if id < len(e.rates.Nodes) { // the derivatives have the same divisors
			if total, isConserved := e.conserved(divisor); isConserved {
				ranges[n.Args[1]] = expr.Interval{Low: total * (1 - rounding), High: total * (1 + rounding)}
			}
		}
	}
	return ranges
}

// conserved returns the value of a sum of counts, if no free state changes it.
func (e *typedEquations) conserved(sum weights) (total float64, ok bool) {
	slopes := make([]float64, len(e.free))
	for _, state := range slices.Sorted(maps.Keys(sum)) {
		total += sum[state] * e.offsets[state] * e.size
		for _, l := range e.follows[state] {
			slopes[l.free] += sum[state] * l.factor
		}
	}
	return total, !slices.ContainsFunc(slopes, func(slope float64) bool { return slope != 0 })
}

// sumsOfStates gives the weights of each node.
func sumsOfStates(g *expr.Graph) []weights {
	sums := make([]weights, len(g.Nodes))
	for id, n := range g.Nodes {
		a, b := sums[n.Args[0]], sums[n.Args[1]]
		first, _ := g.ConstantOf(n.Args[0])
		second, _ := g.ConstantOf(n.Args[1])
		switch {
		case n.Op == expr.Variable:
			sums[id] = weights{n.Variable: 1}
		case n.Op == expr.Add && a != nil && b != nil:
			sums[id] = weighted(1, a, b)
		case n.Op == expr.Mul && a != nil && second > 0:
			sums[id] = weighted(second, a)
		case n.Op == expr.Mul && b != nil && first > 0:
			sums[id] = weighted(first, b)
		case n.Op == expr.Div && a != nil && second > 0:
			sums[id] = weighted(1/second, a)
		}
	}
	return sums
}

// weighted adds some sums, and multiplies them by a factor.
func weighted(factor float64, sums ...weights) weights {
	total := weights{}
	for _, sum := range sums {
		for state, weight := range sum {
			total[state] += factor * weight
		}
	}
	return total
}
