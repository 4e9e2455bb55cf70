package mixed

import (
	"math"

	"waggle/internal/expr"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed/compile"
)

// wideValues works out in float64, between two steps of the machine, the parts of the rates that float32 could get
// wrong and that no table holds. An event changes few counts, so it redoes only what depends on those.
type wideValues struct {
	graph   *expr.Graph
	states  int
	rows    []compile.Row
	columns [][Lanes]float64 // by node
	changed []uint64         // by node, the lanes in which it may have since the last update
	signals [][Lanes]float64 // the low and the high bound of each
	fresh   bool
}

func newWideValues(p *compile.Program, states int) *wideValues {
	if len(p.WideRows) == 0 {
		return nil
	}
	return &wideValues{
		graph: p.Wide, states: states, rows: p.WideRows, fresh: true,
		columns: make([][Lanes]float64, len(p.Wide.Nodes)),
		changed: make([]uint64, len(p.Wide.Nodes)),
		signals: make([][Lanes]float64, 2*len(p.Signals)),
	}
}

func (w *wideValues) setSignal(signal, lane int, bounds expr.Interval) {
	w.signals[2*signal][lane], w.signals[2*signal+1][lane] = bounds.Low, bounds.High
}

// update sets the wide rows from the counts, which are the first of the rows.
func (w *wideValues) update(rows []Row, first, end int) {
	if w.fresh {
		first, end = 0, Lanes
	}
	for id := range w.graph.Nodes {
		node, column := &w.graph.Nodes[id], w.columns[id][first:end]
		changed := uint64(0)
		switch {
		case node.Op == expr.Variable && node.Variable < w.states:
			changed = copyChanges(column, rows[node.Variable][first:end]) << first
		case node.Op == expr.Variable:
			changed = copyChanges(column, w.signals[node.Variable-w.states][first:end]) << first
		}
		for _, arg := range node.Operands() {
			changed |= w.changed[arg]
		}
		if w.fresh {
			changed = math.MaxUint64
		}
		if w.changed[id] = changed; changed != 0 && node.Op != expr.Variable {
			w.compute(id, first, end)
		}
	}
	w.fresh = false
	for i, id := range w.graph.Outputs {
		row, column := &rows[w.rows[i]], &w.columns[id]
		for lane := range sim.EachLane(w.changed[id]) {
			row[lane] = compile.Narrow(column[lane])
		}
	}
}

// copyChanges returns a bit for each lane that it changed.
func copyChanges[T float32 | float64](to []float64, from []T) (changed uint64) {
	for lane := len(from) - 1; lane >= 0; lane-- {
		x, bit := float64(from[lane]), uint64(0)
		if math.Float64bits(x) != math.Float64bits(to[lane]) {
			bit = 1
		}
		to[lane], changed = x, changed<<1|bit
	}
	return changed
}

// compute does the four cheapest operations in every lane, which takes less time than finding the changed ones.
func (w *wideValues) compute(id, first, end int) {
	node, to := &w.graph.Nodes[id], w.columns[id][first:end]
	a, b, c := w.columns[node.Args[0]][first:end], w.columns[node.Args[1]][first:end], w.columns[node.Args[2]][first:end]
	switch node.Op {
	case expr.Constant:
		for lane := range to {
			to[lane] = node.Value
		}
	case expr.Add:
		for lane := range to {
			to[lane] = a[lane] + b[lane]
		}
	case expr.Sub:
		for lane := range to {
			to[lane] = a[lane] - b[lane]
		}
	case expr.Mul:
		for lane := range to {
			to[lane] = a[lane] * b[lane]
		}
	case expr.Div:
		for lane := range to {
			to[lane] = a[lane] / b[lane]
		}
	default:
		for lane := range sim.EachLane(w.changed[id] >> first) {
			to[lane] = w.graph.Compute(node.Op, a[lane], b[lane], c[lane])
		}
	}
}
