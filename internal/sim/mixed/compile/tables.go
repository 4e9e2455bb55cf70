package compile

import (
	"math"
	"slices"

	"waggle/internal/expr"
)

// mostEntries bounds all the tables of a program together, at 64 MB. What does not fit is worked out at each event.
const mostEntries = 1 << 24

// tables holds each function once, however many axes it is applied to.
type tables struct {
	entries     []float32 // of one table after another
	byKey       map[tableKey]table
	evaluations int
}

type tableKey struct {
	function string
	size     int
}

type table struct {
	start int // in the entries
	facts facts
}

// tabulate lowers a function of one axis to a lookup.
func (c *compiler) tabulate(id expr.ID) (s sum, ok bool) {
	axis := c.shapes[id].axis
	if !c.exact(axis) {
		return nil, false
	}
	_, last := c.span(axis)
	t, ok := c.tables.of(c.alongAxis(id), int(last)+1)
	if !ok {
		return nil, false
	}
	entry := leaf(c.code.emit(Instruction{Op: Lookup, A: c.formRow(axis), Table: t.start}), t.facts)
	entry.zeroAt = func(state, count int) bool {
		place, known := c.given(axis, state, count)
		return known && place >= 0 && place <= last && c.tables.entries[t.start+int(place)] == 0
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
func (all *tables) of(function *expr.Graph, size int) (t table, ok bool) {
	key := tableKey{function: string(function.AppendKey(nil)), size: size}
	if t, ok = all.byKey[key]; ok {
		return t, true
	}
	const mostEvaluations = 1 << 28 // of a node, in all tables: a second or two
	if len(all.entries)+size > mostEntries || all.evaluations+size*len(function.Nodes) > mostEvaluations {
		return table{}, false
	}
	if all.byKey == nil {
		all.byKey = map[tableKey]table{}
	}
	all.evaluations += size * len(function.Nodes)
	all.byKey[key] = all.add(function, size)
	return all.byKey[key], true
}

func (all *tables) add(function *expr.Graph, size int) table {
	t := table{start: len(all.entries), facts: facts{least: largest, most: faintest}}
	all.entries = slices.Grow(all.entries, size)
	f, nodes, place := &t.facts, make([]float64, len(function.Nodes)), []float64{0}
	for i := range size {
		place[0] = float64(i)
		function.Evaluate(place, nodes)
		x := nodes[function.Outputs[0]]
		all.entries = append(all.entries, Narrow(x))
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
