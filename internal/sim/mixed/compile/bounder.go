package compile

import (
	"math"

	"waggle/internal/expr"
)

// bounder does interval arithmetic in symbols: for a node of one graph, it writes a low and a high bound into another.
// Where the signals are flat, the two are equal.
type bounder struct {
	from, to *expr.Graph
	states   int
	// By node of from:
	timed, counted []bool // what it depends on
	ever           []expr.Interval
	atStart        []float64
	done           map[expr.ID]pair

	valid       expr.ID // the condition under which the bounds hold
	signals     []Signal
	signalNodes []expr.ID
}

// pair is the bounds on a node, and what holds for it in every state and window.
type pair struct {
	low, high expr.ID
	ever      expr.Interval
}

func (p pair) isPoint() bool       { return p.low == p.high }
func (p pair) neverNegative() bool { return p.ever.Low >= 0 }

func newBounder(from *expr.Graph, s *swarm) *bounder {
	nodes := len(from.Nodes)
	b := &bounder{
		from: from, to: &expr.Graph{Curve: from.Curve}, states: len(s.States), done: map[expr.ID]pair{},
		timed: make([]bool, nodes), counted: make([]bool, nodes),
		ever: make([]expr.Interval, nodes), atStart: make([]float64, nodes),
	}
	b.valid = b.to.Constant(1)
	from.Bound(append(s.countBounds(), expr.Interval{High: 1e100}), b.ever)
	from.Evaluate(make([]float64, b.states+1), b.atStart)
	for id := range from.Nodes {
		node := &from.Nodes[id]
		if node.Op == expr.Variable {
			b.timed[id], b.counted[id] = node.Variable == b.states, node.Variable < b.states
		}
		for _, arg := range node.Operands() {
			b.timed[id] = b.timed[id] || b.timed[arg]
			b.counted[id] = b.counted[id] || b.counted[arg]
		}
	}
	return b
}

func (b *bounder) enclose(id expr.ID) (p pair) {
	if p, ok := b.done[id]; ok {
		return p
	}
	switch node := &b.from.Nodes[id]; {
	case b.timed[id] && !b.counted[id]:
		signal, variable := newSignal(b.ever[id], b.atStart[id]), b.states+2*len(b.signals)
		b.signals, b.signalNodes = append(b.signals, signal), append(b.signalNodes, id)
		p = pair{low: b.to.Variable(variable), high: b.to.Variable(variable + 1), ever: signal.assumed}
	case node.Op == expr.Constant:
		p = b.constant(node.Value)
	case node.Op == expr.Variable:
		count := b.to.Variable(node.Variable)
		p = pair{low: count, high: count, ever: b.ever[id]}
	default:
		var args [3]pair
		for i, arg := range node.Operands() {
			args[i] = b.enclose(arg)
		}
		p = b.apply(node.Op, args[0], args[1], args[2])
	}
	b.done[id] = p
	return p
}

func (b *bounder) constant(x float64) pair {
	return pair{low: b.to.Constant(x), high: b.to.Constant(x), ever: expr.Point(x)}
}

func (b *bounder) apply(op expr.Op, x, y, z pair) pair {
	p := pair{ever: b.to.Enclose(op, x.ever, y.ever, z.ever)}
	if x.isPoint() && y.isPoint() && z.isPoint() {
		p.low = b.node(op, x.low, y.low, z.low)
		p.high = p.low
		return p
	}
	switch {
	case op == expr.If:
		p.low, p.high = b.branch(b.truth(x), y, z)
	case isTest(op):
		p.low, p.high = b.test(op, x, y)
	case op.Arity() == 1:
		p.low, p.high = b.unary(op, x, p.ever)
	default:
		p.low, p.high = b.binary(op, x, y)
	}
	return p
}

// node applies an operation to as many arguments as it takes.
func (b *bounder) node(op expr.Op, args ...expr.ID) expr.ID {
	return b.to.Apply(op, args[:op.Arity()]...)
}

// flat is the condition that neither x nor y varies over the window.
func (b *bounder) flat(x, y pair) expr.ID {
	return b.node(expr.And, b.node(expr.Equal, x.low, x.high), b.node(expr.Equal, y.low, y.high))
}

// require adds a condition without which the bounds do not hold.
func (b *bounder) require(condition expr.ID) { b.valid = b.node(expr.And, b.valid, condition) }

// requireNotNegative keeps x within the domain of a root, a logarithm or a power, unless nothing varies.
func (b *bounder) requireNotNegative(x, y pair) {
	if !x.neverNegative() {
		b.require(b.node(expr.Or, b.node(expr.LessEqual, b.to.Constant(0), x.low), b.flat(x, y)))
	}
}

// rising bounds an operation that never falls as an argument rises.
func (b *bounder) rising(op expr.Op, x, y pair) (low, high expr.ID) {
	return b.node(op, x.low, y.low), b.node(op, x.high, y.high)
}

// opposed bounds one that rises with its first argument, and falls with its second.
func (b *bounder) opposed(op expr.Op, x, y pair) (low, high expr.ID) {
	return b.node(op, x.low, y.high), b.node(op, x.high, y.low)
}

// corners bounds one that is monotonic in each argument, in a direction that is not known.
func (b *bounder) corners(op expr.Op, x, y pair) (low, high expr.ID) {
	first, second := b.rising(op, x, y)
	third, fourth := b.opposed(op, x, y)
	extreme := func(op expr.Op) expr.ID { return b.node(op, b.node(op, first, second), b.node(op, third, fourth)) }
	return extreme(expr.Min), extreme(expr.Max)
}

func (b *bounder) unary(op expr.Op, x pair, ever expr.Interval) (low, high expr.ID) {
	zero := b.constant(0)
	switch op {
	case expr.Neg:
		return b.node(op, x.high), b.node(op, x.low)
	case expr.Abs:
		above := b.node(expr.Max, x.low, b.node(expr.Neg, x.high))
		return b.node(expr.Max, above, zero.low), b.node(expr.Max, b.node(expr.Neg, x.low), x.high)
	case expr.Sqrt, expr.Log:
		b.requireNotNegative(x, zero)
	case expr.Sin, expr.Cos:
		return b.bySlope(op, x, 1, ever)
	case expr.Sigma:
		if least, most := b.to.Curve.SlopeRange(0, 1); least < 0 {
			return b.bySlope(op, x, max(-least, most), ever)
		}
	case expr.SigmaSlope:
		b.require(b.flat(x, zero))
	}
	return b.rising(op, x, zero)
}

// bySlope bounds a function that is nowhere steeper than slope.
func (b *bounder) bySlope(op expr.Op, x pair, slope float64, ever expr.Interval) (low, high expr.ID) {
	value, reach := b.node(op, x.low), b.node(expr.Mul, b.to.Constant(slope), b.node(expr.Sub, x.high, x.low))
	low = b.node(expr.Max, b.node(expr.Sub, value, reach), b.to.Constant(ever.Low))
	return low, b.node(expr.Min, b.node(expr.Add, value, reach), b.to.Constant(ever.High))
}

func (b *bounder) binary(op expr.Op, x, y pair) (low, high expr.ID) {
	zero := b.to.Constant(0)
	// Scaling by a number that is known, and is not negative, keeps the order of what is scaled.
	scales := func(p pair) bool { return p.neverNegative() && p.isPoint() }
	bothPositive := x.neverNegative() && y.neverNegative()
	switch op {
	case expr.Sub:
		return b.opposed(op, x, y)
	case expr.Mul:
		if !bothPositive && !scales(x) && !scales(y) {
			return b.corners(op, x, y)
		}
	case expr.Div:
		if bothPositive || scales(y) {
			return b.opposed(op, x, y)
		}
		oneSign := b.node(expr.Or, b.node(expr.Less, zero, y.low), b.node(expr.Less, y.high, zero))
		b.require(b.node(expr.Or, oneSign, b.flat(x, y)))
		return b.corners(op, x, y)
	case expr.Pow:
		if exponent, ok := b.to.ConstantOf(y.low); ok && math.Mod(exponent, 2) == 0 && !x.neverNegative() {
			x = b.apply(expr.Abs, x, pair{}, pair{})
		}
		if b.requireNotNegative(x, y); !scales(y) {
			return b.corners(op, x, y)
		}
	case expr.Mod: // lies between 0 and y
		flat, value := b.flat(x, y), b.node(op, x.low, y.low)
		b.require(b.node(expr.Or, b.node(expr.Less, zero, y.low), flat))
		return b.node(expr.If, flat, value, zero), b.node(expr.If, flat, value, y.high)
	}
	return b.rising(op, x, y)
}

// test gives "surely" as the low bound, and "possibly" as the high one.
func (b *bounder) test(op expr.Op, x, y pair) (low, high expr.ID) {
	switch op {
	case expr.Not:
		x = b.truth(x)
		return b.node(op, x.high), b.node(op, x.low)
	case expr.And, expr.Or:
		return b.rising(op, b.truth(x), b.truth(y))
	}
	// A test hides a NaN, and with it the sign that a bound has failed.
	for _, p := range []pair{x, y} {
		if p.ever.MaybeNaN && !p.isPoint() {
			b.require(b.node(expr.LessEqual, p.low, p.high))
		}
	}
	if op == expr.Less || op == expr.LessEqual {
		possibly, surely := b.opposed(op, x, y)
		return surely, possibly
	}
	possiblyBelow, surelyBelow := b.opposed(expr.LessEqual, x, y)
	possiblyAbove, surelyAbove := b.opposed(expr.LessEqual, y, x)
	low, high = b.node(expr.And, surelyBelow, surelyAbove), b.node(expr.And, possiblyBelow, possiblyAbove)
	if op == expr.NotEqual {
		return b.node(expr.Not, high), b.node(expr.Not, low)
	}
	return low, high
}

// truth is a pair whose low bound is not 0 only if x is surely true, and whose high one is 0 only if it is surely false.
func (b *bounder) truth(x pair) pair {
	if x.isPoint() || x.neverNegative() && !x.ever.MaybeNaN {
		return x
	}
	return b.apply(expr.NotEqual, x, b.constant(0), pair{})
}

// branch bounds an If. Where the condition may go either way, the bounds take in both branches.
func (b *bounder) branch(condition, then, otherwise pair) (low, high expr.ID) {
	choose := func(extreme expr.Op, x, y expr.ID) expr.ID {
		if !condition.isPoint() {
			y = b.node(expr.If, condition.high, b.node(extreme, x, y), y)
		}
		return b.node(expr.If, condition.low, x, y)
	}
	return choose(expr.Min, then.low, otherwise.low), choose(expr.Max, then.high, otherwise.high)
}
