package measure

import (
	"math"
	"math/big"
	"math/bits"
)

// sum adds whole numbers. It has 128 bits, more than any sweep within the limits can fill.
type sum struct{ high, low uint64 }

func (s *sum) add(x uint64) { s.merge(sum{low: x}) }

// count adds 1 if a condition holds.
func (s *sum) count(condition bool) {
	if condition {
		s.add(1)
	}
}

func (s *sum) merge(other sum) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, other.low, 0)
	s.high += other.high + carry
}

func (s sum) float() float64 { return float64(float64(s.high)*0x1p64) + float64(s.low) }

func (s sum) exact() *exact {
	x := new(exact)
	x.digits.SetUint64(s.high)
	x.digits.Lsh(&x.digits, 64)
	x.digits.Add(&x.digits, new(big.Int).SetUint64(s.low))
	return x
}

// exact is the number digits·2^exponent. Every float64 is one, and so is any sum or product of them, so nothing is
// ever rounded and the order of a sum cannot matter. The range of float64 bounds a sum of squares to about 4200 bits.
type exact struct {
	digits   big.Int
	exponent int
}

// exactly converts a finite number.
func exactly(x float64) *exact {
	fraction, exponent := math.Frexp(x)
	e := &exact{exponent: exponent - 53}
	e.digits.SetInt64(int64(fraction * (1 << 53)))
	return e
}

func (e *exact) add(other *exact) {
	switch {
	case other.digits.Sign() == 0:
	case e.digits.Sign() == 0:
		e.digits.Set(&other.digits)
		e.exponent = other.exponent
	case e.exponent > other.exponent:
		e.digits.Lsh(&e.digits, uint(e.exponent-other.exponent))
		e.digits.Add(&e.digits, &other.digits)
		e.exponent = other.exponent
	default:
		e.digits.Add(&e.digits, new(big.Int).Lsh(&other.digits, uint(other.exponent-e.exponent)))
	}
}

func (e *exact) times(other *exact) *exact {
	product := &exact{exponent: e.exponent + other.exponent}
	product.digits.Mul(&e.digits, &other.digits)
	return product
}

func (e *exact) minus(other *exact) *exact {
	difference := &exact{exponent: other.exponent}
	difference.digits.Neg(&other.digits)
	difference.add(e)
	return difference
}

// split returns the number as fraction·2^exponent, rounded once, with an even exponent so that it has a square root.
func (e *exact) split() (fraction float64, exponent int) {
	x := new(big.Float).SetInt(&e.digits)
	exponent = x.MantExp(x) + e.exponent
	fraction, _ = x.Float64()
	if exponent%2 != 0 {
		return 2 * fraction, exponent - 1
	}
	return fraction, exponent
}

// over is e/divisor. Like rootOver, it overflows only if its result does.
func (e *exact) over(divisor float64) float64 {
	fraction, exponent := e.split()
	return math.Ldexp(fraction/divisor, exponent)
}

// rootOver is √(e/divisor).
func (e *exact) rootOver(divisor float64) float64 {
	fraction, exponent := e.split()
	return math.Ldexp(math.Sqrt(fraction/divisor), exponent/2)
}

// scatter is n·Σxy − Σx·Σy, which is n·(n−1) times the covariance of x and y.
func scatter(n sum, x, y, xy *exact) *exact { return n.exact().times(xy).minus(x.times(y)) }

// covarianceOfMeans is the covariance of the means of x and y over n realizations.
func covarianceOfMeans(n sum, x, y, xy *exact) float64 {
	count := n.float()
	return scatter(n, x, y, xy).over(count * count * (count - 1))
}

// moments are Σx and Σx² of real numbers.
type moments struct{ total, squared exact }

func (m *moments) add(x float64) {
	term := exactly(x)
	m.total.add(term)
	m.squared.add(term.times(term))
}

// estimate is the mean of n terms, with its standard error.
func (m *moments) estimate(n sum) Estimate {
	count := n.float()
	return Estimate{
		Value: m.total.over(count),
		Error: scatter(n, &m.total, &m.total, &m.squared).rootOver(count * count * (count - 1)),
	}
}
