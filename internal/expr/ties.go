package expr

// WithTies returns a graph whose comparisons take two sides for equal if they differ by rounding alone, and whose floor
// does likewise. In float64, 1 − 9/10 is less than 0.1. Rounding is a difference below TidyGap times the size of the
// sides' terms. Whole numbers and constants have none, so their comparisons stay as they are.
//
// The variables below number counts are whole.
func (g *Graph) WithTies(counts int) *Graph {
	to, whole := &Graph{Curve: g.Curve}, g.wholeNodes(counts)
	copies, sizes := make([]ID, len(g.Nodes)), make([]ID, len(g.Nodes))
	changed := false
	for id, n := range g.Nodes {
		var args, argSizes [3]ID
		rounded := false
		for i, arg := range n.Operands() {
			args[i], argSizes[i] = copies[arg], sizes[arg]
			rounded = rounded || !whole[arg] && g.Nodes[arg].Op != Constant
		}
		switch {
		case n.Op == Constant || n.Op == Variable:
			copies[id] = to.add(n)
		case rounded && (n.Op == Floor || n.Op >= Less && n.Op <= NotEqual):
			copies[id], changed = to.applyWithTie(n.Op, args, argSizes), true
		default:
			copies[id] = to.Apply(n.Op, args[:]...)
		}
		if sizes[id] = to.Apply(Abs, copies[id]); !whole[id] {
			sizes[id] = to.sizeOfTerms(n.Op, sizes[id], args, argSizes)
		}
	}
	if !changed {
		return g
	}
	outputs := make([]ID, len(g.Outputs))
	for i, id := range g.Outputs {
		outputs[i] = copies[id]
	}
	return to.Extract(outputs...)
}

// applyWithTie is Apply for a floor or a comparison, given the size of each argument's terms.
func (g *Graph) applyWithTie(op Op, args, sizes [3]ID) ID {
	a, b, size := args[0], args[1], sizes[0]
	if op == Floor {
		b = g.Apply(Add, g.Apply(Floor, a), g.Constant(1))
	} else {
		size = g.Apply(Add, size, sizes[1])
	}
	tie := g.Apply(Less, g.Apply(Abs, g.Apply(Sub, a, b)), g.Apply(Mul, g.Constant(TidyGap), size))
	switch op {
	case Floor:
		return g.Apply(If, tie, b, g.Apply(Floor, a))
	case Less, NotEqual:
		return g.Apply(And, g.Apply(op, a, b), g.Apply(Not, tie))
	}
	return g.Apply(Or, g.Apply(op, a, b), tie)
}
