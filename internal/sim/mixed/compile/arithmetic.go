package compile

import (
	"math"

	"waggle/internal/expr"
)

// arithmetic lowers a node to instructions, unless they might differ from the float64 graph by more than rounding.
func (c *compiler) arithmetic(id expr.ID) (s sum, ok bool) {
	node := &c.graph.Nodes[id]
	switch {
	case node.Op == expr.Constant:
		return constant(node.Value), true
	case c.shapes[id].form != nil:
		return c.lowerForm(c.shapes[id].form), true
	case node.Op == expr.Variable:
		return c.signals[node.Variable-len(c.States)].sum(), true
	case isTest(node.Op):
		return c.lowerTest(node)
	}
	_, smallPower := c.smallPower(node)
	switch node.Op {
	case expr.Add, expr.Mul, expr.Div, expr.Neg, expr.Abs, expr.Sqrt, expr.Min, expr.Max, expr.If:
		return c.operate(node)
	case expr.Pow:
		if smallPower {
			return c.operate(node)
		}
	case expr.Sigma:
		if c.curveIsLinear() {
			return c.operate(node)
		}
	}
	return nil, false
}

// operate lowers the operands of a node, and then its own operation. ok is false if float32 could get that wrong.
func (c *compiler) operate(node *expr.Node) (s sum, ok bool) {
	var args [3]sum
	for i, arg := range node.Operands() {
		if args[i] = c.lower(arg); !args[i].fits() {
			return nil, false
		}
	}
	a, b := args[0], args[1]
	switch node.Op {
	case expr.Add:
		return a.plus(b), !a.facts().signed && !b.facts().signed
	case expr.Mul:
		if len(a) == 0 || len(b) == 0 {
			return nil, !a.facts().wild && !b.facts().wild
		}
		return c.code.times(a, b), true
	case expr.Div:
		return c.divide(a, b)
	case expr.Neg:
		return c.code.times(a, constant(-1)), len(a) > 0
	case expr.Pow:
		power, _ := c.smallPower(node)
		return c.raise(a, power), len(a) > 0
	case expr.Abs:
		return a, !a.facts().signed
	case expr.Sqrt:
		return c.root(a)
	case expr.Sigma:
		if c.bounds[node.Args[0]].High <= 1 {
			return a, !a.facts().signed
		}
		s, ok = c.extreme(expr.Min, a, constant(1))
		return s, ok && !a.facts().signed
	case expr.If:
		then, otherwise := c.code.asFactor(b), c.code.asFactor(args[2])
		row := c.code.pick(c.code.zero, c.code.asFactor(a).row, then.row, otherwise.row)
		return leaf(row, then.either(otherwise.facts)).sum(), a.facts().plain()
	default:
		return c.extreme(node.Op, a, b)
	}
}

// divide multiplies by a reciprocal, which the quotients with the same divisor share.
func (c *compiler) divide(a, b sum) (s sum, ok bool) {
	if len(a) == 0 || len(b) == 0 {
		return nil, false
	}
	divisor := c.code.asTerm(b)
	quotient := c.code.times(a, constant(1/divisor.scale))
	if len(divisor.factors) == 0 {
		return quotient, true
	}
	divisor.scale = 1
	f := divisor.facts()
	inverse := facts{least: 1 / f.most, most: 1 / f.least, zero: f.wild, signed: f.signed, wild: f.wild || f.zero}
	row := c.code.emit(Instruction{Op: Reciprocal, A: c.code.product(divisor.factors)})
	return c.code.times(quotient, leaf(row, inverse).sum()), f.lost == 0 && sum{divisor}.fits()
}

func (c *compiler) raise(a sum, power int) sum {
	result := a
	for range power - 1 {
		result = c.code.times(result, a)
	}
	return result
}

func (c *compiler) root(a sum) (s sum, ok bool) {
	square := c.code.asFactor(a)
	f := square.facts
	f.least, f.most, f.lost = math.Sqrt(f.least), math.Sqrt(f.most), math.Sqrt(f.lost)
	root := leaf(c.code.emit(Instruction{Op: Root, A: square.row}), f)
	root.zeroAt = square.zeroAt
	return root.sum(), !f.signed
}

// extreme is the Min or the Max of two sums. It would not pass a NaN on.
func (c *compiler) extreme(op expr.Op, a, b sum) (s sum, ok bool) {
	x, y := c.code.asFactor(a), c.code.asFactor(b)
	f := x.either(y.facts)
	if op == expr.Max {
		f.signed = x.signed && y.signed
		return leaf(c.code.pick(x.row, y.row, y.row, x.row), f).sum(), !f.wild
	}
	return leaf(c.code.pick(x.row, y.row, x.row, y.row), f).sum(), !f.wild
}

// lowerTest lowers a comparison of forms, or logic on values whose zeros are exact.
func (c *compiler) lowerTest(node *expr.Node) (s sum, ok bool) {
	var rows [2]Row
	for i, arg := range node.Operands() {
		if rows[i], ok = c.testOperand(node, arg); !ok {
			return nil, false
		}
	}
	a, b, no, yes := rows[0], rows[1], c.code.zero, c.code.one
	pick := c.code.pick
	var row Row
	switch node.Op {
	case expr.Not:
		row = pick(no, a, no, yes)
	case expr.And:
		row = pick(no, a, pick(no, b, yes, no), no)
	case expr.Or:
		row = pick(no, a, yes, pick(no, b, yes, no))
	case expr.Less:
		row = pick(a, b, yes, no)
	case expr.LessEqual:
		row = pick(b, a, no, yes)
	case expr.Equal:
		row = pick(a, b, no, pick(b, a, no, yes))
	default:
		row = pick(a, b, yes, pick(b, a, yes, no))
	}
	return leaf(row, facts{least: 1, most: 1, zero: true}).sum(), true
}

func (c *compiler) testOperand(test *expr.Node, arg expr.ID) (row Row, ok bool) {
	isZero := func(id expr.ID) bool {
		value, isConstant := c.graph.ConstantOf(id)
		return isConstant && value == 0
	}
	switch {
	case test.Op == expr.Not || test.Op == expr.And || test.Op == expr.Or:
	case c.shapes[test.Args[0]].form != nil && c.shapes[test.Args[1]].form != nil:
		return c.formRow(c.shapes[arg].form), true
	case !isZero(test.Args[0]) && !isZero(test.Args[1]):
		return 0, false
	}
	s := c.lower(arg)
	return c.code.asFactor(s).row, s.fits() && s.facts().plain()
}
