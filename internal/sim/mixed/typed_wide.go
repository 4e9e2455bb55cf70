package mixed

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/expr"
	"waggle/internal/lib/portmath"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed/compile"
)

// wideValues works out in float64, between two steps of the machine, the parts of the rates that float32 could get
// wrong and that no table holds. It does one operation at a time for all lanes.
type wideValues struct {
	graph   *expr.Graph
	states  int
	rows    []compile.Row
	columns []column // by node
	signals []column // the low and the high bound of each
	// known has, for the nodes that are computed lane by lane, the arguments that their columns are for.
	known []*[3]column
}

type column [Lanes]float64

func newWideValues(p *compile.Program, states int) *wideValues {
	if len(p.WideRows) == 0 {
		return nil
	}
	w := &wideValues{
		graph: p.Wide, states: states, rows: p.WideRows,
		columns: make([]column, len(p.Wide.Nodes)),
		signals: make([]column, 2*len(p.Signals)),
		known:   make([]*[3]column, len(p.Wide.Nodes)),
	}
	for id, node := range p.Wide.Nodes {
		if node.Op == expr.Constant {
			w.columns[id].fill(node.Value)
		}
	}
	return w
}

func (c *column) fill(x float64) {
	for lane := range c {
		c[lane] = x
	}
}

func (w *wideValues) setSignal(signal, lane int, bounds expr.Interval) {
	w.signals[2*signal][lane], w.signals[2*signal+1][lane] = bounds.Low, bounds.High
}

// update sets the wide rows of some lanes from the counts, which are the first of the rows.
func (w *wideValues) update(rows []Row, first, end int) {
	end = (end + portmath.ExpBulk - 1) / portmath.ExpBulk * portmath.ExpBulk
	for id := range w.graph.Nodes {
		node, to := &w.graph.Nodes[id], w.columns[id][first:end]
		argument := func(i int) []float64 { return w.columns[node.Args[i]][first:end] }
		switch node.Op {
		case expr.Constant:
		case expr.Variable:
			if node.Variable < w.states {
				for lane, count := range rows[node.Variable][first:end][:len(to)] {
					to[lane] = float64(count)
				}
			} else {
				copy(to, w.signals[node.Variable-w.states][first:end])
			}
		case expr.Neg:
			floats.ScaleTo(to, -1, argument(0))
		case expr.Add:
			floats.AddTo(to, argument(0), argument(1))
		case expr.Sub:
			floats.SubTo(to, argument(0), argument(1))
		case expr.Mul:
			floats.MulTo(to, argument(0), argument(1))
		case expr.Div:
			floats.DivTo(to, argument(0), argument(1))
		case expr.Exp:
			portmath.ExpEach(to, argument(0))
		default:
			w.computeChanged(id, first, end)
		}
	}
	for i, id := range w.graph.Outputs {
		row := rows[w.rows[i]][first:end]
		for lane, x := range w.columns[id][first:end][:len(row)] {
			row[lane] = compile.Narrow(x)
		}
	}
}

// computeChanged does any other operation. An event changes few counts, so it skips lanes with the same arguments.
func (w *wideValues) computeChanged(id, first, end int) {
	node, to := &w.graph.Nodes[id], &w.columns[id]
	if w.known[id] == nil {
		w.known[id] = new([3]column)
		to.fill(w.graph.Compute(node.Op, 0, 0, 0))
	}
	known, changed := w.known[id], uint64(0)
	for i, argument := range node.Operands() {
		changed |= copyChanges(known[i][first:end], w.columns[argument][first:end]) << first
	}
	for lane := range sim.EachLane(changed) {
		to[lane] = w.graph.Compute(node.Op, known[0][lane], known[1][lane], known[2][lane])
	}
}

// copyChanges returns a bit for each lane that it changed.
func copyChanges(to, from []float64) (changed uint64) {
	for lane := len(from) - 1; lane >= 0; lane-- {
		changed = changed<<1 | bit(math.Float64bits(from[lane]) != math.Float64bits(to[lane]))
		to[lane] = from[lane]
	}
	return changed
}
