package expr

import (
	"math"

	"waggle/internal/lib/portmath"
)

// Op is what a node of a graph does with its arguments.
type Op uint8

// The operations. Comparisons and logic give 1 or 0, and take anything but 0 for true. Every comparison with
// NaN but NotEqual is false. There is no "greater": the parser turns it around.
const (
	Constant Op = iota
	Variable

	Neg
	Not
	Abs
	Sqrt
	Exp
	Log
	Sin
	Cos
	Tanh
	Floor
	Sigma      // the graph's Curve, with its argument moved to the nearer end if it lies outside 0…1
	SigmaSlope // the derivative of Sigma: from the right at 0, and 0 outside 0…1

	Add
	Sub
	Mul
	Div
	Pow
	Mod // has the sign of its second argument
	Min
	Max
	Less
	LessEqual
	Equal
	NotEqual
	And
	Or

	If // the second argument where the first is true, else the third

	// The deferred operations, which Unroll replaces.
	counter      // the index of a range
	optionNumber // its argument, which must be the number of an option
	binomial     // choose(n, m)
	rangeSum     // of the third argument, as its counter runs from the first to the second
	rangeProduct
)

func (op Op) isDeferred() bool { return op >= counter }

// joinedBy is the operation between the terms of a range.
func (op Op) joinedBy() Op {
	if op == rangeSum {
		return Add
	}
	return Mul
}

// Arity is the number of arguments.
func (op Op) Arity() int {
	switch {
	case op <= Variable || op == counter:
		return 0
	case op <= SigmaSlope || op == optionNumber:
		return 1
	case op < If || op == binomial:
		return 2
	}
	return 3
}

// Curve is the function behind Sigma, on 0 ≤ x ≤ 1. It may jump at 0, and nowhere else.
type Curve interface {
	At(x float64) float64
	// Continuous returns the value and the slope, without a jump at 0.
	Continuous(x float64) (value, slope float64)
	// Range and SlopeRange bound what Continuous returns from low to high.
	Range(low, high float64) (least, most float64)
	SlopeRange(low, high float64) (least, most float64)
}

// Compute applies an operation that has arguments, and ignores those that it does not take.
func (g *Graph) Compute(op Op, a, b, c float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return float64(a * b) // the conversion keeps a caller's sum from being fused with it
	case Div:
		return a / b
	case Pow:
		return portmath.Pow(a, b)
	case Mod:
		return modulo(a, b)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Less:
		return truth(a < b)
	case LessEqual:
		return truth(a <= b)
	case Equal:
		return truth(a == b)
	case NotEqual:
		return truth(a != b)
	case And:
		return truth(a != 0 && b != 0)
	case Or:
		return truth(a != 0 || b != 0)
	case If:
		if a != 0 {
			return b
		}
		return c
	}
	return g.computeUnary(op, a)
}

func (g *Graph) computeUnary(op Op, x float64) float64 {
	switch op {
	case Neg:
		return -x
	case Not:
		return truth(x == 0)
	case Abs:
		return math.Abs(x)
	case Sqrt:
		return math.Sqrt(x)
	case Exp:
		return portmath.Exp(x)
	case Log:
		return portmath.AnyLog(x)
	case Sin:
		return portmath.Sin(x)
	case Cos:
		return portmath.Cos(x)
	case Tanh:
		return portmath.Tanh(x)
	case Floor:
		return math.Floor(x)
	}
	switch {
	case math.IsNaN(x):
		return x
	case op == Sigma:
		return g.Curve.At(toUnit(x))
	case x < 0 || x > 1:
		return 0
	}
	_, slope := g.Curve.Continuous(x)
	return slope
}

func toUnit(x float64) float64 { return min(max(x, 0), 1) }

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func modulo(a, b float64) float64 {
	rest := math.Mod(a, b)
	if rest == 0 {
		return 0 // not −0
	}
	if (rest < 0) != (b < 0) {
		rest += b
	}
	return rest
}
