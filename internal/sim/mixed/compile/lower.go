package compile

import (
	"math"

	"waggle/internal/expr"
)

// compiler lowers the nodes of a graph to sums.
type compiler struct {
	*swarm
	code    *code
	graph   *expr.Graph
	shapes  []shape
	bounds  []expr.Interval
	lookups []int // by node: how many tables it takes if only what needs one is tabulated, up to 2
	signals []*factor
	lowered map[expr.ID]sum

	tables tables
	wide   []wideValue
}

type wideValue struct {
	node expr.ID
	row  Row
}

func newCompiler(s *swarm, rates *envelope) *compiler {
	c := &compiler{swarm: s, code: newCode(len(s.States)), graph: rates.graph, lowered: map[expr.ID]sum{}}
	variables := s.countBounds()
	for _, signal := range rates.signals {
		variables = append(variables, signal.assumed, signal.assumed)
		c.signals = append(c.signals, leaf(c.code.newRow(), signal.facts()), leaf(c.code.newRow(), signal.facts()))
	}
	c.bounds = make([]expr.Interval, len(c.graph.Nodes))
	c.graph.Bound(variables, c.bounds)
	c.shapes = s.shapes(c.graph)
	c.lookups = make([]int, len(c.graph.Nodes))
	for id := range c.lookups {
		c.lookups[id] = c.countLookups(expr.ID(id))
	}
	return c
}

func (s *swarm) countBounds() (bounds []expr.Interval) {
	for range s.States {
		bounds = append(bounds, expr.Interval{High: s.agents})
	}
	return bounds
}

func (c *compiler) signalRow(i int) Row { return c.signals[i].row }

// leaf is the factor of a row that is not known as a function of another.
func leaf(row Row, f facts) *factor { return &factor{row: row, facts: f, slope: 1, base: row} }

// lower returns a node as arithmetic if that is cheap and safe, else from a table, else as a wide value.
func (c *compiler) lower(id expr.ID) sum {
	s, ok := c.lowered[id]
	if ok {
		return s
	}
	tableFirst := c.shapes[id].axis != nil && (!c.isCheap(id) || c.lookups[id] > 1)
	if tableFirst {
		s, ok = c.tabulate(id)
	}
	if !ok {
		s, ok = c.arithmetic(id)
		ok = ok && (s.fits() || c.graph.Nodes[id].Op == expr.Constant)
	}
	if !ok && !tableFirst && c.shapes[id].axis != nil {
		s, ok = c.tabulate(id)
	}
	if !ok {
		s = c.widen(id, c.bounds[id])
	}
	c.lowered[id] = s
	return s
}

// isCheap reports whether a node's own operation is likely to cost less than a lookup.
func (c *compiler) isCheap(id expr.ID) bool {
	node := &c.graph.Nodes[id]
	switch node.Op {
	case expr.Constant, expr.Variable, expr.Add, expr.Mul:
		return true
	case expr.Div:
		return !c.shapes[node.Args[1]].varies
	case expr.Pow:
		_, small := c.smallPower(node)
		return small
	case expr.Sigma:
		argument := c.bounds[node.Args[0]]
		return c.curveIsLinear() && argument.Low >= 0 && argument.High <= 1
	case expr.Less, expr.LessEqual, expr.Equal, expr.NotEqual:
		return c.shapes[node.Args[0]].form != nil && c.shapes[node.Args[1]].form != nil
	}
	return c.shapes[id].form != nil
}

func (c *compiler) countLookups(id expr.ID) (lookups int) {
	if !c.isCheap(id) {
		return 1
	}
	for _, arg := range c.graph.Nodes[id].Operands() {
		lookups += c.lookups[arg]
	}
	return min(lookups, 2)
}

// smallPower returns a node's exponent, if it is a whole number small enough to multiply out.
func (c *compiler) smallPower(node *expr.Node) (power int, ok bool) {
	exponent, isConstant := c.graph.ConstantOf(node.Args[1])
	if !isConstant || exponent != math.Trunc(exponent) || exponent < 1 || exponent > 8 {
		return 0, false
	}
	return int(exponent), true
}

func (c *compiler) curveIsLinear() bool {
	least, most := c.graph.Curve.SlopeRange(0, 1)
	return least == 1 && most == 1 && c.graph.Curve.At(0) == 0
}

// widen leaves a node to be evaluated in float64.
func (c *compiler) widen(id expr.ID, bounds expr.Interval) sum {
	size := max(-bounds.Low, bounds.High)
	f := facts{
		least: max(bounds.Low, faintest), most: min(size, largest), zero: bounds.Low < faintest,
		signed: bounds.Low < 0, wild: bounds.MaybeNaN || size > largest,
	}
	switch op := c.graph.Nodes[id].Op; {
	case isTest(op), op == expr.Floor && size <= largest:
		f.least = 1
	case f.zero || size > largest:
		f.lost = faintest // which also keeps a huge value from being a divisor, where it would be in range again
	}
	row := c.code.newRow()
	c.wide = append(c.wide, wideValue{node: id, row: row})
	return leaf(row, f).sum()
}

func isTest(op expr.Op) bool { return op == expr.Not || op >= expr.Less && op <= expr.Or }

// lowerForm keeps a count plus a constant as a sum, where its constants can still fold. Any other form gets a row.
func (c *compiler) lowerForm(f *form) sum {
	f = c.shortest(f)
	states := f.used()
	switch {
	case len(states) == 0:
		return constant(f.constant)
	case len(states) == 1 && f.constant >= 0 && f.weights[states[0]] > 0:
		count := c.formFactor(c.sumOf(states[0]))
		return constant(f.constant).plus(count.sum().scaled(f.weights[states[0]]))
	}
	return c.formFactor(f).sum()
}

func (c *compiler) formFactor(f *form) *factor {
	least, most := c.span(f)
	result := leaf(c.formRow(f), facts{least: max(least, 1), most: max(most, -least, 1), zero: least <= 0, signed: least < 0})
	result.form = f
	result.zeroAt = func(state, count int) bool {
		value, known := c.given(f, state, count)
		return known && value == 0
	}
	return result
}

// formRow works out an exact form.
func (c *compiler) formRow(f *form) Row {
	if short := c.shortest(f); c.exact(short) {
		f = short
	}
	states := f.used()
	if len(states) == 0 {
		return c.code.constant(float32(f.constant))
	}
	row := c.code.mulAdd(c.code.zero, c.code.one, f.constant, f.weights[states[0]], Row(states[0]))
	for _, state := range states[1:] {
		row = c.code.mulAdd(row, c.code.one, 0, f.weights[state], Row(state))
	}
	return row
}
