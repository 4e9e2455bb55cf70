package master

import "math"

// wide is a number that is not negative, with the digits of a float64 and an exponent that never runs out. Its value
// is mantissa·2^(exponent−bias), where the mantissa is 0 or in [1, 2). The zero value is 0.
//
// Nothing underflows, so a sum, product or quotient is 0 only if it is exactly 0.
type wide struct {
	mantissa float64
	exponent int64
}

const (
	// bias is so large that the exponent of 0, and that of any product with 0, lies far below those of all other
	// numbers. So sums need no special case for it.
	bias = 1 << 52

	// The layout of a float64.
	fractionBits = 52
	floatBias    = 1023
)

var (
	one = wide{mantissa: 1, exponent: bias}
	two = wide{mantissa: 1, exponent: bias + 1}
)

// widen converts a finite x ≥ 0.
func widen(x float64) wide {
	fraction, exponent := math.Frexp(x)
	return normalize(fraction, bias+int64(exponent))
}

// normalize returns x·2^(exponent−bias), for an x ≥ 0 that is finite and not subnormal.
func normalize(x float64, exponent int64) wide {
	if x == 0 {
		return wide{}
	}
	bits := math.Float64bits(x)
	return wide{
		mantissa: math.Float64frombits(bits&(1<<fractionBits-1) | floatBias<<fractionBits),
		exponent: exponent + int64(bits>>fractionBits) - floatBias,
	}
}

// powerOfTwo is 2ⁿ for n ≤ 1023, or 0 where that would be subnormal.
func powerOfTwo(n int64) float64 {
	return math.Float64frombits(uint64(max(0, n+floatBias)) << fractionBits)
}

func (a wide) isZero() bool { return a.mantissa == 0 }

func (a wide) less(b wide) bool {
	return a.exponent < b.exponent || a.exponent == b.exponent && a.mantissa < b.mantissa
}

func (a wide) plus(b wide) wide {
	top := max(a.exponent, b.exponent)
	return normalize(a.mantissa*powerOfTwo(a.exponent-top)+b.mantissa*powerOfTwo(b.exponent-top), top)
}

// distance is |a − b|. It can lose digits, so it is only for the last step of a measure.
func (a wide) distance(b wide) wide {
	top := max(a.exponent, b.exponent)
	return normalize(math.Abs(a.mantissa*powerOfTwo(a.exponent-top)-b.mantissa*powerOfTwo(b.exponent-top)), top)
}

func (a wide) times(b wide) wide { return normalize(a.mantissa*b.mantissa, a.exponent+b.exponent-bias) }

// over is a/b, for b > 0.
func (a wide) over(b wide) wide { return normalize(a.mantissa/b.mantissa, a.exponent-b.exponent+bias) }

func (a wide) sqrt() wide {
	exponent := a.exponent - bias
	return normalize(math.Sqrt(a.mantissa*powerOfTwo(exponent&1)), bias+exponent>>1)
}

// float rounds to a float64, which may be 0 or infinite.
func (a wide) float() float64 {
	const beyond = 2 * floatBias // keeps the exponent within an int of any size
	return math.Ldexp(a.mantissa, int(min(max(a.exponent-bias, -beyond), beyond)))
}

// fits reports whether a float64 holds the number with all its digits.
func (a wide) fits() bool {
	return a.isZero() || a.exponent-bias > -floatBias && a.exponent-bias <= floatBias
}

func sum(terms []wide) wide {
	var top int64
	for _, term := range terms {
		top = max(top, term.exponent)
	}
	total := 0.0
	for _, term := range terms {
		total += term.mantissa * powerOfTwo(term.exponent-top)
	}
	return normalize(total, top)
}

func largest(numbers []wide) (top wide) {
	for _, x := range numbers {
		if top.less(x) {
			top = x
		}
	}
	return top
}

// addMultiple adds factor·from[i] to each to[i]. It is plus and times written out, as the solver's hottest loop.
func addMultiple(to []wide, factor wide, from []wide) {
	if factor.isZero() {
		return
	}
	from = from[:len(to)]
	shift := factor.exponent - bias
	for i, old := range to {
		product, exponent := factor.mantissa*from[i].mantissa, shift+from[i].exponent
		top := max(old.exponent, exponent)
		to[i] = normalize(old.mantissa*powerOfTwo(old.exponent-top)+product*powerOfTwo(exponent-top), top)
	}
}

func scale(numbers []wide, factor wide) {
	for i, x := range numbers {
		numbers[i] = x.times(factor)
	}
}
