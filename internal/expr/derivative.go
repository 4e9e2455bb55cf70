package expr

import "slices"

// Derivatives adds the exact derivatives of the roots by a variable to the graph, and returns them.
//
// Steps (comparisons, Floor, a change of If's branch, Sigma's jump at 0) count as flat. At a kink, Abs takes the
// slope on its right, and Min and Max that of their first argument. The roots must not hold SigmaSlope.
func (g *Graph) Derivatives(roots []ID, variable int) []ID {
	if len(roots) == 0 {
		return nil
	}
	// The nodes after the last root, such as earlier derivatives, may be most of the graph, and need no visit.
	needed := (&Graph{Nodes: g.Nodes[:slices.Max(roots)+1]}).Needed(roots...)
	d := deriver{Graph: g, slopes: make([]ID, len(needed)), zero: g.Constant(0), one: g.Constant(1)}
	for id, isNeeded := range needed {
		if isNeeded {
			d.slopes[id] = d.slope(ID(id), variable)
		}
	}
	derivatives := make([]ID, len(roots))
	for i, root := range roots {
		derivatives[i] = d.slopes[root]
	}
	return derivatives
}

type deriver struct {
	*Graph
	slopes    []ID // by node
	zero, one ID
}

// times is 0 if a factor is the constant 0, even where the other is infinite.
func (d deriver) times(a, b ID) ID {
	if a == d.zero || b == d.zero {
		return d.zero
	}
	return d.Apply(Mul, a, b)
}

// unlessZero is a product that is 0 wherever its first factor is, even if the second is not finite there. It keeps
// the slope of sqrt(max(0, x)) at 0 for negative x.
func (d deriver) unlessZero(a, b ID) ID {
	if d.finite[b] {
		return d.times(a, b)
	}
	return d.Apply(If, a, d.times(a, b), d.zero)
}

func (d deriver) over(a, b ID) ID {
	if a == d.zero {
		return d.zero
	}
	return d.Apply(Div, a, b)
}

func (d deriver) slope(id ID, variable int) ID {
	n := d.Nodes[id]
	if n.Op == Variable && n.Variable == variable {
		return d.one
	}
	for _, arg := range n.Operands() {
		if d.slopes[arg] != d.zero {
			return d.chain(id, n)
		}
	}
	return d.zero
}

// chain applies the chain rule to the node y = op(a, b).
func (d deriver) chain(y ID, n Node) ID {
	a, b := n.Args[0], n.Args[1]
	da, db := d.slopes[a], d.slopes[b]
	switch n.Op {
	case Neg, Add, Sub:
		return d.Apply(n.Op, []ID{da, db}[:n.Op.Arity()]...)
	case Mul:
		return d.Apply(Add, d.times(da, b), d.times(a, db))
	case Div:
		return d.over(d.Apply(Sub, da, d.times(y, db)), b)
	case Pow:
		byBase := d.unlessZero(da, d.unlessZero(b, d.Apply(Pow, a, d.Apply(Sub, b, d.one))))
		if db == d.zero {
			return byBase
		}
		return d.Apply(Add, byBase, d.unlessZero(db, d.unlessZero(y, d.Apply(Log, a))))
	case Mod:
		return d.Apply(Sub, da, d.times(db, d.Apply(Floor, d.Apply(Div, a, b))))
	case Min:
		return d.Apply(If, d.Apply(LessEqual, a, b), da, db)
	case Max:
		return d.Apply(If, d.Apply(LessEqual, b, a), da, db)
	case If:
		return d.Apply(If, a, db, d.slopes[n.Args[2]])
	case Abs:
		return d.Apply(If, d.Apply(Less, a, d.zero), d.Apply(Neg, da), da)
	case Sqrt:
		return d.unlessZero(da, d.Apply(Div, d.Constant(0.5), y))
	case Exp:
		return d.times(da, y)
	case Log:
		return d.over(da, a)
	case Sin:
		return d.times(da, d.Apply(Cos, a))
	case Cos:
		return d.times(d.Apply(Neg, da), d.Apply(Sin, a))
	case Tanh:
		return d.times(da, d.Apply(Sub, d.one, d.Apply(Pow, y, d.Constant(2))))
	case Sigma:
		return d.times(da, d.Apply(SigmaSlope, a))
	case SigmaSlope:
		panic("expr: a curve has no second derivative")
	}
	return d.zero
}
