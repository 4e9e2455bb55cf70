package expr

import "slices"

// Needed marks the nodes that the roots are made of.
func (g *Graph) Needed(roots ...ID) []bool {
	needed := make([]bool, len(g.Nodes))
	for _, root := range roots {
		needed[root] = true
	}
	for id := len(g.Nodes) - 1; id >= 0; id-- {
		if needed[id] {
			for _, arg := range g.Nodes[id].Operands() {
				needed[arg] = true
			}
		}
	}
	return needed
}

// Variables lists, in rising order, the variables that the roots depend on.
func (g *Graph) Variables(roots ...ID) (variables []int) {
	for id, needed := range g.Needed(roots...) {
		if needed && g.Nodes[id].Op == Variable {
			variables = append(variables, g.Nodes[id].Variable)
		}
	}
	slices.Sort(variables)
	return variables
}

// Uses reports whether the roots hold an operation.
func (g *Graph) Uses(op Op, roots ...ID) bool {
	for id, needed := range g.Needed(roots...) {
		if needed && g.Nodes[id].Op == op {
			return true
		}
	}
	return false
}

// Import copies expressions from another graph, with each variable replaced by a node of this one. The copies
// are made depth first, so their order does not depend on what else the other graph holds.
func (g *Graph) Import(from *Graph, roots []ID, variable func(number int) ID) []ID {
	const notYet = -1
	copies := slices.Repeat([]ID{notYet}, len(from.Nodes))
	var visit func(ID) ID
	visit = func(id ID) ID {
		if copies[id] != notYet {
			return copies[id]
		}
		switch n := &from.Nodes[id]; n.Op {
		case Constant:
			copies[id] = g.Constant(n.Value)
		case Variable:
			copies[id] = variable(n.Variable)
		default:
			var args [3]ID
			for i, arg := range n.Operands() {
				args[i] = visit(arg)
			}
			if n.Op.isDeferred() {
				copies[id] = g.addDeferred(from.deferred.sites, n.Op, n.Variable, args[:]...)
			} else {
				copies[id] = g.Apply(n.Op, args[:]...)
			}
		}
		return copies[id]
	}
	imported := make([]ID, len(roots))
	for i, root := range roots {
		imported[i] = visit(root)
	}
	return imported
}

// Extract returns a graph of only the roots, which are its outputs.
func (g *Graph) Extract(roots ...ID) *Graph {
	part := &Graph{Curve: g.Curve}
	part.Outputs = part.Import(g, roots, part.Variable)
	return part
}

// Bind returns a graph of only the roots, in which the variables from number first on have the given values.
func (g *Graph) Bind(roots []ID, curve Curve, first int, values []float64) *Graph {
	return (&Graph{Curve: curve}).bind(g, roots, first, values)
}

// BindTidily is Bind with every operation on constants tidied. The result has Moved if that changed any.
func (g *Graph) BindTidily(roots []ID, curve Curve, first int, values []float64) *Graph {
	return (&Graph{Curve: curve, Tidies: true}).bind(g, roots, first, values)
}

// bind uses g as scratch space.
func (g *Graph) bind(from *Graph, roots []ID, first int, values []float64) *Graph {
	from, roots = from.UnrollRoots(roots, first, values)
	outputs := g.Import(from, roots, func(number int) ID {
		if number < first {
			return g.Variable(number)
		}
		return g.Constant(values[number-first])
	})
	bound := g.Extract(outputs...) // without the constants that were folded into others
	bound.moved = g.moved
	return bound
}
