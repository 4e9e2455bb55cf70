package expr

import (
	"encoding/binary"
	"math"
)

// ID is the place of a node in its graph.
type ID int32

// Node is one operation. Arguments that the operation does not take are 0.
type Node struct {
	Op       Op
	Args     [3]ID
	Value    float64 // of a Constant
	Variable int     // the number of a Variable, or of a deferred node's site
}

// Operands are the arguments that the operation takes.
func (n *Node) Operands() []ID { return n.Args[:n.Op.Arity()] }

// Graph holds expressions that share their common parts. A node's arguments come before it, so one pass in
// order evaluates all of them. The zero value is an empty graph.
//
// Any number of goroutines may read a graph. To add nodes to one that others read, work on a Clone.
type Graph struct {
	Nodes   []Node
	Outputs []ID
	Curve   Curve // if nil, Sigma is not folded, and cannot be evaluated
	// Tidies makes each number that is typed or folded into the graph the short decimal that it is within rounding
	// of, if there is one: 0.29 * 100 is then 29. No copy of the graph inherits it.
	Tidies bool

	moved  bool // tidying has changed a number
	known  map[nodeKey]ID
	finite []bool // by node: it is a number wherever the variables are, short of an overflow

	deferred *unrolling // nil if no node is deferred
}

// nodeKey is a node whose value compares by its bits.
type nodeKey struct {
	op      Op
	args    [3]ID
	payload uint64
}

func (n *Node) key() nodeKey {
	if n.Op == Constant {
		return nodeKey{op: Constant, payload: math.Float64bits(n.Value)}
	}
	return nodeKey{op: n.Op, args: n.Args, payload: uint64(n.Variable)}
}

// Clone returns a graph with the same nodes under the same IDs.
func (g *Graph) Clone() *Graph {
	clone := &Graph{Outputs: append([]ID(nil), g.Outputs...), Curve: g.Curve}
	if g.Defers() {
		clone.deferred = &unrolling{sites: g.deferred.sites}
	}
	for _, n := range g.Nodes {
		clone.add(n)
	}
	return clone
}

// Constant returns the node of a number.
func (g *Graph) Constant(x float64) ID {
	switch {
	case x == 0:
		x = 0 // not −0
	case math.IsNaN(x):
		x = math.NaN() // CPUs differ in the bits of the NaNs that they make
	}
	return g.add(Node{Op: Constant, Value: x})
}

// Variable returns the node of a variable. Variables count from 0, and are always finite.
func (g *Graph) Variable(number int) ID { return g.add(Node{Op: Variable, Variable: number}) }

// ConstantOf returns a node's value, if it is a constant.
func (g *Graph) ConstantOf(id ID) (value float64, ok bool) {
	return g.Nodes[id].Value, g.Nodes[id].Op == Constant
}

func (g *Graph) is(id ID, x float64) bool {
	value, ok := g.ConstantOf(id)
	return ok && value == x
}

// Apply returns the node of an operation. It folds constants and drops what has no effect, but reorders
// nothing, so the result is that of the expression as written.
func (g *Graph) Apply(op Op, args ...ID) ID {
	n := Node{Op: op}
	copy(n.Args[:], args)
	var values [3]float64
	foldable := g.Curve != nil || op != Sigma && op != SigmaSlope
	for i, arg := range n.Operands() {
		value, ok := g.ConstantOf(arg)
		values[i] = value
		foldable = foldable && ok
	}
	if foldable {
		return g.fold(op, values[0], values[1], values[2])
	}
	if simpler, ok := g.simplify(n); ok {
		return simpler
	}
	return g.add(n)
}

// simplify finds an operand that a node always equals, as x + 0 does x.
func (g *Graph) simplify(n Node) (simpler ID, ok bool) {
	a, b := n.Args[0], n.Args[1]
	switch n.Op {
	case Add:
		if g.is(a, 0) {
			return b, true
		}
		return a, g.is(b, 0)
	case Sub:
		return a, g.is(b, 0)
	case Mul:
		// 0·x is not 0 where x is infinite or NaN, and such a rate must be reported.
		if g.is(a, 1) || g.is(b, 0) && g.finite[a] {
			return b, true
		}
		return a, g.is(b, 1) || g.is(a, 0) && g.finite[b]
	case Div, Pow:
		return a, g.is(b, 1)
	case Neg:
		return g.Nodes[a].Args[0], g.Nodes[a].Op == Neg
	case If:
		if g.is(a, 0) {
			return n.Args[2], true
		}
		return b, g.Nodes[a].Op == Constant || b == n.Args[2]
	}
	return 0, false
}

// add returns the ID of a node, and appends it only if the graph has no equal one.
func (g *Graph) add(n Node) ID {
	key := n.key()
	if id, ok := g.known[key]; ok {
		return id
	}
	if g.known == nil {
		g.known = map[nodeKey]ID{}
	}
	id := ID(len(g.Nodes))
	g.known[key] = id
	g.finite = append(g.finite, g.staysFinite(n))
	g.Nodes = append(g.Nodes, n)
	return id
}

func (g *Graph) staysFinite(n Node) bool {
	switch n.Op {
	case Constant:
		return math.Abs(n.Value) <= math.MaxFloat64
	case Not, Less, LessEqual, Equal, NotEqual, And, Or:
		return true
	case Sqrt, Exp, Log, optionNumber, binomial, rangeSum, rangeProduct:
		return false
	case Div, Mod, Pow:
		second, isConstant := g.ConstantOf(n.Args[1])
		if !isConstant || second == 0 || n.Op == Pow && (second < 0 || second != math.Trunc(second)) {
			return false
		}
	}
	for _, arg := range n.Operands() {
		if !g.finite[arg] {
			return false
		}
	}
	return true
}

// Evaluate sets values, which has a place for each node, from the variables.
func (g *Graph) Evaluate(variables, values []float64) {
	for i := range g.Nodes {
		switch n := &g.Nodes[i]; n.Op {
		case Constant:
			values[i] = n.Value
		case Variable:
			values[i] = variables[n.Variable]
		default:
			values[i] = g.Compute(n.Op, values[n.Args[0]], values[n.Args[1]], values[n.Args[2]])
		}
	}
}

// AppendKey appends bytes that are equal exactly for graphs with equal nodes and outputs. The Curve is left out.
func (g *Graph) AppendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(g.Nodes)))
	for i := range g.Nodes {
		n := &g.Nodes[i]
		key = binary.AppendUvarint(append(key, byte(n.Op)), n.key().payload)
		for _, arg := range n.Operands() {
			key = binary.AppendUvarint(key, uint64(arg))
		}
	}
	key = binary.AppendUvarint(key, uint64(len(g.Outputs)))
	for _, id := range g.Outputs {
		key = binary.AppendUvarint(key, uint64(id))
	}
	return key
}
