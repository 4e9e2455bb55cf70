package meanfield

import (
	"math"

	"waggle/internal/expr"
)

// leading is the leading term, factor·ε^order, of a quantity as the counts ε of some states fall to 0. It gives limits
// that no small number can: the slope of x^0.999 at 0 is infinite, and yet only 1.26 at x = 10⁻¹⁰⁰.
//
// Like floating point, it forgets the lesser term of a sum, so (1 + ε) − 1 is 0. The zero value is the number 0.
type leading struct{ factor, order float64 }

const (
	// sameOrder is the difference below which two orders differ only by rounding.
	sameOrder = 1e-13
	// logarithmicOrder stands for the order of log ε, which grows more slowly than any power of 1/ε.
	logarithmicOrder = -1e-11
)

func (a leading) vanishes() bool { return a.factor == 0 || a.order > sameOrder }
func (a leading) diverges() bool { return a.factor != 0 && a.order < -sameOrder }

// isSmooth reports whether the order is a whole number that is not negative, as it is for a smooth function.
func (a leading) isSmooth() bool {
	return a.factor == 0 || !a.diverges() && math.Abs(a.order-math.Round(a.order)) <= sameOrder
}

func (a leading) limit() float64 {
	switch {
	case a.vanishes():
		return 0
	case a.diverges():
		return a.factor * math.Inf(1)
	}
	return a.factor
}

func (a leading) times(x float64) leading { return leading{factor: a.factor * x, order: a.order} }

func (a leading) plus(b leading) leading {
	switch {
	case a.factor == 0:
		return b
	case b.factor == 0:
		return a
	case math.Abs(a.order-b.order) <= sameOrder, math.IsNaN(a.factor + b.factor):
		return leading{factor: a.factor + b.factor, order: a.order}
	case a.order < b.order:
		return a
	}
	return b
}

// leadingTerms is Graph.Evaluate for leading terms. It returns one for each node.
func leadingTerms(g *expr.Graph, variables []leading) []leading {
	terms := make([]leading, len(g.Nodes))
	for id, n := range g.Nodes {
		switch n.Op {
		case expr.Constant:
			terms[id] = leading{factor: n.Value}
		case expr.Variable:
			terms[id] = variables[n.Variable]
		default:
			terms[id] = leadingTerm(g, n.Op, terms[n.Args[0]], terms[n.Args[1]], terms[n.Args[2]])
		}
		if terms[id].factor == 0 {
			terms[id] = leading{}
		}
	}
	return terms
}

func leadingTerm(g *expr.Graph, op expr.Op, a, b, c leading) leading {
	either := func(first bool, x, y leading) leading {
		if first {
			return x
		}
		return y
	}
	difference := a.plus(b.times(-1))
	switch op {
	case expr.Add:
		return a.plus(b)
	case expr.Sub:
		return difference
	case expr.Mul:
		return leading{factor: a.factor * b.factor, order: a.order + b.order}
	case expr.Div:
		return leading{factor: a.factor / b.factor, order: a.order - b.order}
	case expr.Pow:
		if a.order != 0 {
			return leading{factor: g.Compute(op, a.factor, b.limit(), 0), order: a.order * b.limit()}
		}
	case expr.Sqrt:
		return leading{factor: math.Sqrt(a.factor), order: a.order / 2}
	case expr.Neg, expr.Abs:
		return leading{factor: g.Compute(op, a.factor, 0, 0), order: a.order}
	case expr.Min:
		return either(difference.factor <= 0, a, b)
	case expr.Max:
		return either(difference.factor >= 0, a, b)
	case expr.If:
		return either(a.factor != 0, b, c)
	case expr.Less, expr.LessEqual, expr.Equal, expr.NotEqual:
		return leading{factor: g.Compute(op, difference.factor, 0, 0)}
	case expr.And, expr.Or, expr.Not:
		return leading{factor: g.Compute(op, a.factor, b.factor, 0)}
	case expr.Log:
		if a.factor > 0 && (a.vanishes() || a.diverges()) {
			return leading{factor: -a.order, order: logarithmicOrder}
		}
	case expr.Sin, expr.Tanh, expr.Mod:
		if a.vanishes() {
			return a
		}
	case expr.Sigma:
		if a.vanishes() && a.factor > 0 {
			value, slope := g.Curve.Continuous(0)
			return leading{factor: value}.plus(a.times(slope))
		}
	}
	return leading{factor: g.Compute(op, a.limit(), b.limit(), 0)}
}
