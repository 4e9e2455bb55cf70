package expr

import "math"

// Interval holds every number that an expression gives over a box of its variables. Its ends may be infinite. At an
// end, −0 counts as below 0, because dividing by the two gives opposite infinities.
type Interval struct {
	Low, High float64
	MaybeNaN  bool // somewhere in the box it may be no number at all
}

// Point is the interval of one number.
func Point(x float64) Interval {
	if math.IsNaN(x) {
		return anything
	}
	return Interval{Low: x, High: x}
}

var anything = Interval{Low: math.Inf(-1), High: math.Inf(1), MaybeNaN: true}

// IsPoint reports whether the interval is one number.
func (v Interval) IsPoint() bool { return v.Low == v.High && !v.MaybeNaN }

// isOneValue is IsPoint, but tells the two zeros apart.
func (v Interval) isOneValue() bool {
	return v.IsPoint() && math.Signbit(v.Low) == math.Signbit(v.High)
}

func (v Interval) holds(x float64) bool { return v.Low <= x && x <= v.High }

func (v Interval) unbounded() bool { return math.IsInf(v.Low, 0) || math.IsInf(v.High, 0) }

func (v Interval) orNaN(possible bool) Interval {
	v.MaybeNaN = v.MaybeNaN || possible
	return v
}

// hull is the smallest interval around some numbers, one of which is not NaN.
func hull(numbers ...float64) Interval {
	v := Interval{Low: math.Inf(1), High: math.Inf(-1)}
	for _, x := range numbers {
		if math.IsNaN(x) {
			v.MaybeNaN = true
			continue
		}
		v.Low, v.High = min(v.Low, x), max(v.High, x)
	}
	if v.Low > v.High {
		return anything
	}
	return v
}

// padded allows for a function whose rounding errors keep it from being exactly monotonic.
func (v Interval) padded() Interval {
	const slack = 1e-12
	v.Low = min(v.Low*(1-slack), v.Low*(1+slack))
	v.High = max(v.High*(1-slack), v.High*(1+slack))
	return v
}

// Bound sets bounds, which has a place for each node, to intervals that hold whatever Evaluate gives with the
// variables in their intervals. They are wider than need be where a variable occurs more than once.
func (g *Graph) Bound(variables, bounds []Interval) {
	for i := range g.Nodes {
		switch n := &g.Nodes[i]; n.Op {
		case Constant:
			bounds[i] = Point(n.Value)
		case Variable:
			bounds[i] = variables[n.Variable]
		default:
			bounds[i] = g.Enclose(n.Op, bounds[n.Args[0]], bounds[n.Args[1]], bounds[n.Args[2]])
		}
	}
}

// Enclose is Compute for intervals.
func (g *Graph) Enclose(op Op, a, b, c Interval) Interval {
	switch {
	case op == If:
		return encloseIf(a, b, c)
	case op == Not:
		return encloseTest(Equal, a, Point(0))
	case op.Arity() == 1 && a.isOneValue(), op.Arity() == 2 && a.isOneValue() && b.isOneValue():
		return Point(g.Compute(op, a.Low, b.Low, 0))
	case op.Arity() == 1:
		return g.encloseUnary(op, a).orNaN(a.MaybeNaN)
	case op >= Less:
		return encloseTest(op, a, b)
	}
	return g.encloseBinary(op, a, b).orNaN(a.MaybeNaN || b.MaybeNaN)
}

func (v Interval) surelyTrue() bool  { return !v.holds(0) }
func (v Interval) surelyFalse() bool { return v.IsPoint() && v.Low == 0 }

func encloseIf(condition, then, otherwise Interval) Interval {
	switch {
	case condition.surelyTrue():
		return then
	case condition.surelyFalse():
		return otherwise
	}
	return hull(then.Low, then.High, otherwise.Low, otherwise.High).orNaN(then.MaybeNaN || otherwise.MaybeNaN)
}

func encloseTest(op Op, a, b Interval) Interval {
	numbers := !a.MaybeNaN && !b.MaybeNaN
	same := a.IsPoint() && a == b
	apart := a.High < b.Low || b.High < a.Low
	var always, never bool
	switch op {
	case Less:
		always, never = numbers && a.High < b.Low, a.Low >= b.High
	case LessEqual:
		always, never = numbers && a.High <= b.Low, a.Low > b.High
	case Equal:
		always, never = same, apart
	case NotEqual:
		always, never = apart, same
	case And:
		always, never = a.surelyTrue() && b.surelyTrue(), a.surelyFalse() || b.surelyFalse()
	default:
		always, never = a.surelyTrue() || b.surelyTrue(), a.surelyFalse() && b.surelyFalse()
	}
	return Interval{Low: truth(always), High: truth(!never)}
}

// corners bounds an operation that is monotonic in each argument.
func (g *Graph) corners(op Op, a, b Interval) Interval {
	return hull(
		g.Compute(op, a.Low, b.Low, 0), g.Compute(op, a.Low, b.High, 0),
		g.Compute(op, a.High, b.Low, 0), g.Compute(op, a.High, b.High, 0),
	)
}

func (g *Graph) encloseBinary(op Op, a, b Interval) Interval {
	switch op {
	case Mul:
		product := g.corners(Mul, a, b)
		if a.holds(0) && b.unbounded() || b.holds(0) && a.unbounded() {
			return hull(product.Low, product.High, 0, math.NaN())
		}
		return product
	case Div:
		return g.encloseQuotient(a, b)
	case Pow:
		return g.enclosePower(a, b)
	case Mod:
		return encloseModulo(a, b)
	}
	return g.corners(op, a, b)
}

func (g *Graph) encloseQuotient(a, b Interval) Interval {
	if math.Signbit(b.Low) != math.Signbit(b.High) || b.Low == 0 && b.High == 0 {
		return anything
	}
	return g.corners(Div, a, b).orNaN(a.holds(0) && b.holds(0))
}

func (g *Graph) enclosePower(base, exponent Interval) Interval {
	switch whole := exponent.IsPoint() && exponent.Low == math.Trunc(exponent.Low); {
	case !math.Signbit(base.Low):
		return g.corners(Pow, base, exponent).padded()
	case whole && base.High < 0:
		return g.corners(Pow, base, exponent).padded()
	case whole && exponent.Low > 0:
		ends := g.corners(Pow, base, exponent)
		return hull(ends.Low, ends.High, 0).padded()
	case exponent.IsPoint() && !whole && base.High >= 0:
		return g.corners(Pow, Interval{High: base.High}, exponent).padded().orNaN(base.Low < 0)
	}
	return anything
}

func encloseModulo(a, b Interval) Interval {
	if b.holds(0) || a.unbounded() {
		return anything
	}
	// Within one period, which is so if the remainder has not fallen, it rises with a.
	low, high := modulo(a.Low, b.Low), modulo(a.High, b.Low)
	if b.IsPoint() && a.High-a.Low < math.Abs(b.Low)/2 && low <= high {
		return Interval{Low: low, High: high}
	}
	return hull(0, b.Low, b.High)
}

func (g *Graph) encloseUnary(op Op, x Interval) Interval {
	ends := func(low, high float64) Interval { return hull(g.computeUnary(op, low), g.computeUnary(op, high)) }
	switch op {
	case Neg, Floor:
		return ends(x.Low, x.High)
	case Abs:
		return Interval{Low: max(0, x.Low, -x.High), High: max(-x.Low, x.High)}
	case Sqrt, Log:
		return ends(max(x.Low, math.Copysign(0, -1)), x.High).padded().orNaN(x.Low < 0)
	case Sin:
		return encloseWave(x, ends(x.Low, x.High), 0.25)
	case Cos:
		return encloseWave(x, ends(x.Low, x.High), 0)
	case Sigma:
		least, most := g.Curve.Range(toUnit(x.Low), toUnit(x.High))
		if x.High <= 0 {
			return Point(g.Curve.At(0))
		}
		return hull(least, most, g.Curve.At(toUnit(x.Low))).padded()
	case SigmaSlope:
		least, most := g.Curve.SlopeRange(toUnit(x.Low), toUnit(x.High))
		return hull(least, most, g.computeUnary(op, x.Low), g.computeUnary(op, x.High)).padded()
	}
	return ends(x.Low, x.High).padded()
}

// encloseWave bounds a sine or cosine from its values at the ends. Its first crest is so many turns after 0.
func encloseWave(x, ends Interval, crest float64) Interval {
	const slack = 1e-15 // the error of a sine, and the relative one of a count of turns
	margin := float64(slack * max(1, -x.Low, x.High))
	passes := func(turn float64) bool {
		return math.Floor(x.High/(2*math.Pi)-turn+margin) >= x.Low/(2*math.Pi)-turn-margin
	}
	wave := Interval{Low: max(-1, ends.Low-2*slack), High: min(1, ends.High+2*slack), MaybeNaN: ends.MaybeNaN}
	if ends.MaybeNaN || passes(crest) {
		wave.High = 1
	}
	if ends.MaybeNaN || passes(crest+0.5) {
		wave.Low = -1
	}
	return wave
}
