package expr

// WithoutResidues returns a graph in which terms that cancel give 0, and not a residue of their rounding errors. In
// float64, 0.3 − 0.1·3 is −5.6·10⁻¹⁷ and 0.9 − 0.3·3 is 1.1·10⁻¹⁶. A residue is a sum that is smaller than TidyGap times
// the size of its terms, or a sine, cosine or logarithm that is as near to its zero.
//
// A residue of plain arithmetic is always dropped. One that involves a function, as 1 − tanh(x) does, may be a true
// small number, and is dropped only where the output would otherwise be negative or NaN.
//
// The variables are taken not to be negative, and those below number counts to be whole.
func (g *Graph) WithoutResidues(counts int) *Graph {
	result := &Graph{Curve: g.Curve}
	cautious, thorough := g.dropResidues(result, counts, false), g.dropResidues(result, counts, true)
	outputs := make([]ID, len(g.Outputs))
	for i, id := range g.Outputs {
		valid := result.Apply(LessEqual, result.Constant(0), cautious[id])
		outputs[i] = result.Apply(If, valid, cautious[id], thorough[id])
	}
	return result.Extract(outputs...)
}

// dropResidues copies every node to another graph, and returns the copies.
func (g *Graph) dropResidues(to *Graph, counts int, ofFunctions bool) (copies []ID) {
	whole, positive := g.wholeNodes(counts), g.neverNegativeNodes()
	copies = make([]ID, len(g.Nodes))
	sizes, hasFunction := make([]ID, len(g.Nodes)), make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		var args, argSizes [3]ID
		hasFunction[id] = n.Op >= Sqrt && n.Op <= SigmaSlope && n.Op != Floor || n.Op == Pow && !whole[n.Args[1]]
		for i, arg := range n.Operands() {
			args[i], argSizes[i] = copies[arg], sizes[arg]
			hasFunction[id] = hasFunction[id] || hasFunction[arg]
		}
		var value ID
		switch n.Op {
		case Constant, Variable:
			value = to.add(n)
		default:
			value = to.Apply(n.Op, args[:]...)
		}
		copies[id], sizes[id] = value, to.Apply(Abs, value)
		if whole[id] {
			continue // It has no rounding error.
		}
		sizes[id] = to.sizeOfTerms(n.Op, sizes[id], args, argSizes)
		cancels := n.Op == Sub || n.Op == Add && !positive[id] || n.Op == Sin || n.Op == Cos || n.Op == Log
		if cancels && (ofFunctions || !hasFunction[id]) {
			isResidue := to.Apply(Less, to.Apply(Abs, value), to.Apply(Mul, to.Constant(TidyGap), sizes[id]))
			copies[id] = to.Apply(If, isResidue, to.Constant(0), value)
		}
	}
	return copies
}

// sizeOfTerms returns the node of the number that an operation's rounding error is relative to. own is the result's
// absolute value, and sizes are what this function gave for the arguments.
func (g *Graph) sizeOfTerms(op Op, own ID, args, sizes [3]ID) ID {
	switch op {
	case Add, Sub:
		return g.Apply(Add, sizes[0], sizes[1])
	case Mul:
		return g.Apply(Mul, sizes[0], sizes[1])
	case Div:
		return g.Apply(Div, sizes[0], g.Apply(Abs, args[1]))
	case Neg, Abs, Mod:
		return sizes[0]
	case Sin, Cos:
		return g.Apply(Add, own, sizes[0])
	case Log:
		return g.Apply(Add, own, g.Constant(1))
	case Exp: // An absolute error of the argument is a relative one of the result.
		return g.Apply(Mul, own, g.Apply(Max, g.Constant(1), g.Apply(Min, sizes[0], g.Constant(largestExponent))))
	case Min:
		return g.Apply(If, g.Apply(Less, args[0], args[1]), sizes[0], sizes[1])
	case Max:
		return g.Apply(If, g.Apply(Less, args[0], args[1]), sizes[1], sizes[0])
	case If:
		return g.Apply(If, args[0], sizes[1], sizes[2])
	}
	return own
}

// largestExponent is about where exp leaves the range of a float64.
const largestExponent = 750
