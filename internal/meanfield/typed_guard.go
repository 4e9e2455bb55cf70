package meanfield

import (
	"context"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// lastAgents is the fraction over which a rate falls to 0 if it would otherwise go on draining an empty state.
const lastAgents = 1e-9

// guardRates adds to a copy of the network's rates what stops each transition as a state on its left runs out.
// Most rates have the state as a factor, and need nothing. It stops early once the context has ended.
func guardRates(ctx context.Context, g *expr.Graph, n *model.Network) []expr.ID {
	guarded := slices.Clone(g.Outputs)
	for state := range n.States {
		if ctx.Err() != nil {
			break
		}
		vanishes := vanishing(n.Rates(), state)
		for i, t := range n.Transitions {
			needed := slices.ContainsFunc(t.Needs, func(need model.Term) bool { return need.State == state })
			if needed && !vanishes[g.Outputs[i]] {
				left := g.Apply(expr.Div, g.Variable(state), g.Constant(lastAgents*float64(n.Size)))
				guarded[i] = g.Apply(expr.Mul, guarded[i], g.Apply(expr.Min, left, g.Constant(1)))
			}
		}
	}
	return guarded
}

// vanishing marks the nodes that are 0, if they are numbers, wherever a variable is.
func vanishing(g *expr.Graph, variable int) []bool {
	zero := make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		a, b, c := zero[n.Args[0]], zero[n.Args[1]], zero[n.Args[2]]
		switch n.Op {
		case expr.Constant:
			zero[id] = n.Value == 0
		case expr.Variable:
			zero[id] = n.Variable == variable
		case expr.Mul:
			zero[id] = a || b
		case expr.Add, expr.Sub, expr.Min, expr.Max:
			zero[id] = a && b
		case expr.Div, expr.Neg, expr.Abs, expr.Sqrt, expr.Sin, expr.Tanh:
			zero[id] = a
		case expr.Pow:
			exponent, isConstant := g.ConstantOf(n.Args[1])
			zero[id] = a && isConstant && exponent > 0
		case expr.Sigma:
			zero[id] = a && g.Curve.At(0) == 0
		case expr.If:
			zero[id] = b && c
		}
	}
	return zero
}
