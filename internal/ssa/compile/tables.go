package compile

import (
	"math"

	"waggle/internal/expr"
)

// mostEntries bounds all the tables of a program together, at 64 MB. What does not fit is worked out at each event.
const mostEntries = 1 << 24

// tables holds each function once, however many axes it is applied to.
type tables struct {
	all     []table
	byKey   map[tableKey]int
	entries int
}

type tableKey struct {
	function string
	size     int
}

type table struct {
	values []float32
	facts  facts
}

// tabulate lowers a function of one axis to a lookup.
func (c *compiler) tabulate(id expr.ID) (s sum, ok bool) {
	axis := c.shapes[id].axis
	if !c.exact(axis) {
		return nil, false
	}
	_, last := c.span(axis)
	index, ok := c.tables.of(c.alongAxis(id), int(last)+1)
	if !ok {
		return nil, false
	}
	t := c.tables.all[index]
	entry := leaf(c.code.emit(Instruction{Op: Lookup, A: c.formRow(axis), Table: index}), t.facts)
	entry.zeroAt = func(state, count int) bool {
		place, known := c.given(axis, state, count)
		return known && place >= 0 && place <= last && t.values[int(place)] == 0
	}
	return entry.sum(), true
}

// alongAxis copies a node to a graph whose one variable is the node's axis. Forms are exact either way, so the copy
// gives the very same bits.
func (c *compiler) alongAxis(root expr.ID) *expr.Graph {
	g := &expr.Graph{Curve: c.graph.Curve}
	copies := map[expr.ID]expr.ID{}
	var visit func(id expr.ID) expr.ID
	visit = func(id expr.ID) expr.ID {
		if copied, ok := copies[id]; ok {
			return copied
		}
		switch node, shape := &c.graph.Nodes[id], c.shapes[id]; {
		case node.Op == expr.Constant:
			copies[id] = g.Constant(node.Value)
		case shape.form != nil && !shape.varies:
			copies[id] = g.Constant(c.shortest(shape.form).constant)
		case shape.form != nil:
			_, offset, step := c.axis(shape.form)
			copies[id] = g.Apply(expr.Add, g.Constant(offset), g.Apply(expr.Mul, g.Constant(step), g.Variable(0)))
		default:
			var args []expr.ID
			for _, arg := range node.Operands() {
				args = append(args, visit(arg))
			}
			copies[id] = g.Apply(node.Op, args...)
		}
		return copies[id]
	}
	return g.Extract(visit(root))
}

// of returns the table of a function at 0, 1 … size−1.
func (t *tables) of(function *expr.Graph, size int) (index int, ok bool) {
	key := tableKey{function: string(function.AppendKey(nil)), size: size}
	if index, ok = t.byKey[key]; ok {
		return index, true
	}
	const mostEvaluations = 1 << 28 // of a node: a second or two
	if t.entries+size > mostEntries || size*len(function.Nodes) > mostEvaluations {
		return 0, false
	}
	if t.byKey == nil {
		t.byKey = map[tableKey]int{}
	}
	t.byKey[key] = len(t.all)
	t.all = append(t.all, newTable(function, size))
	t.entries += size
	return len(t.all) - 1, true
}

func newTable(function *expr.Graph, size int) table {
	t := table{values: make([]float32, size), facts: facts{least: largest, most: faintest}}
	f, nodes, place := &t.facts, make([]float64, len(function.Nodes)), []float64{0}
	for i := range t.values {
		place[0] = float64(i)
		function.Evaluate(place, nodes)
		x := nodes[function.Outputs[0]]
		t.values[i] = Narrow(x)
		f.signed = f.signed || x < 0
		switch size := math.Abs(x); {
		case size == 0:
			f.zero = true
		case size < faintest:
			f.zero, f.lost = true, faintest
		case size <= largest:
			f.least, f.most = min(f.least, size), max(f.most, size)
		case math.IsNaN(x):
			f.wild = true
		default:
			f.wild, f.lost = true, faintest // as for a wide value
		}
	}
	return t
}
