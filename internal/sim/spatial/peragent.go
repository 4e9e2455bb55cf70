package spatial

import (
	"slices"

	"waggle/internal/expr"
)

// perAgent turns rates of the whole swarm into those of one agent in a state: each is divided by that state's count.
func perAgent(rates *expr.Graph, roots []expr.ID, state int) *expr.Graph {
	g := rates.Extract(roots...)
	count := g.Variable(state)
	divided := map[expr.ID]expr.ID{}
	for i, root := range g.Outputs {
		if g.Outputs[i] = withoutFactor(g, root, count, divided); g.Outputs[i] == noFactor {
			g.Outputs[i] = g.Apply(expr.Div, root, count)
		}
	}
	return g.Extract(g.Outputs...)
}

const noFactor expr.ID = -1

// withoutFactor cancels a factor of an expression, or returns noFactor. Most rates have the actor's count as one, and
// X·f/X would have much wider bounds than f. known remembers the answers, since nodes are shared.
func withoutFactor(g *expr.Graph, id, factor expr.ID, known map[expr.ID]expr.ID) expr.ID {
	if quotient, ok := known[id]; ok {
		return quotient
	}
	n := g.Nodes[id]
	// from gives the node again with the factor taken from each of some arguments.
	from := func(positions ...int) expr.ID {
		args := n.Args
		for _, i := range positions {
			if args[i] = withoutFactor(g, args[i], factor, known); args[i] == noFactor {
				return noFactor
			}
		}
		return g.Apply(n.Op, args[:]...)
	}
	quotient := noFactor
	switch {
	case id == factor:
		quotient = g.Constant(1)
	case n.Op == expr.Constant && n.Value == 0:
		quotient = id
	case n.Op == expr.Mul:
		if quotient = from(0); quotient == noFactor {
			quotient = from(1)
		}
	case n.Op == expr.Div || n.Op == expr.Neg:
		quotient = from(0)
	case n.Op == expr.Add || n.Op == expr.Sub || n.Op == expr.Min || n.Op == expr.Max:
		quotient = from(0, 1)
	case n.Op == expr.If:
		quotient = from(1, 2)
	}
	known[id] = quotient
	return quotient
}

// isAffine reports whether every output is a constant plus multiples of the variables below a number.
func isAffine(g *expr.Graph, variables int) bool {
	const constant, affine, other = 0, 1, 2
	orders := make([]int, len(g.Nodes))
	for id, n := range g.Nodes {
		switch a, b := orders[n.Args[0]], orders[n.Args[1]]; {
		case n.Op == expr.Constant:
			orders[id] = constant
		case n.Op == expr.Variable && n.Variable < variables:
			orders[id] = affine
		case n.Op == expr.Add || n.Op == expr.Sub:
			orders[id] = max(a, b)
		case n.Op == expr.Mul:
			orders[id] = min(a+b, other)
		case n.Op == expr.Neg || n.Op == expr.Div && b == constant:
			orders[id] = a
		default:
			orders[id] = other
		}
	}
	return !slices.ContainsFunc(g.Outputs, func(id expr.ID) bool { return orders[id] == other })
}

// forSeenCounts rewrites expressions for counts as an agent sees them.
//
// Those can all be 0, and then 0/0 is 0. They are also fractions such as (N − 1)·3/10, so their rounding would decide
// whether three neighbours of ten reach a threshold of 0.3, or make 1 − (X + Y)/N negative. So a difference, a
// comparison and floor take numbers that differ in their last bits only as equal.
func forSeenCounts(from *expr.Graph) *expr.Graph {
	g := &expr.Graph{Curve: from.Curve}
	zero := g.Constant(0)
	slack := func(x expr.ID) expr.ID { return g.Apply(expr.Mul, g.Constant(expr.TidyGap), g.Apply(expr.Abs, x)) }
	// same is false for infinities, whose difference is NaN or is itself the slack.
	same := func(difference, x expr.ID) expr.ID {
		return g.Apply(expr.Less, g.Apply(expr.Abs, difference), slack(x))
	}
	copies := make([]expr.ID, len(from.Nodes))
	for id, n := range from.Nodes {
		a, b, c := copies[n.Args[0]], copies[n.Args[1]], copies[n.Args[2]]
		switch n.Op {
		case expr.Constant:
			copies[id] = g.Constant(n.Value)
		case expr.Variable:
			copies[id] = g.Variable(n.Variable)
		case expr.Div:
			if copies[id] = g.Apply(expr.Div, a, b); g.Nodes[b].Op != expr.Constant || b == zero {
				copies[id] = g.Apply(expr.If, g.Apply(expr.Or, a, b), copies[id], zero)
			}
		case expr.Sub:
			difference := g.Apply(expr.Sub, a, b)
			copies[id] = g.Apply(expr.If, same(difference, a), zero, difference)
		case expr.Less, expr.LessEqual, expr.Equal, expr.NotEqual:
			copies[id] = g.Apply(expr.If, same(g.Apply(expr.Sub, a, b), a), g.Apply(n.Op, zero, zero), g.Apply(n.Op, a, b))
		case expr.Floor:
			copies[id] = g.Apply(expr.Floor, g.Apply(expr.Add, a, slack(a)))
		default:
			copies[id] = g.Apply(n.Op, a, b, c)
		}
	}
	for _, id := range from.Outputs {
		g.Outputs = append(g.Outputs, copies[id])
	}
	return g.Extract(g.Outputs...)
}
