// Package portmath computes elementary functions with the same bits on every CPU.
//
// The standard library's versions use assembly or fused multiply-adds on some
// architectures, so their last bit varies, and one bit of a rate is enough to
// change a trajectory. Here every product is rounded by an explicit conversion,
// which the Go specification forbids the compiler to fuse.
package portmath

import "math"

// ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// Exp returns eˣ with a relative error below 1e-15.
func Exp(x float64) float64 {
	switch {
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	case math.IsNaN(x):
		return x
	}
	// eˣ = 2ᵏ·eʳ with |r| ≤ ln(2)/2, where 13 Taylor terms are enough.
	k := math.Round(x / math.Ln2)
	r := x - float64(k*ln2High) - float64(k*ln2Low)
	sum := 0.0
	for _, c := range &expSeries {
		sum = float64(sum*r) + c
	}
	if math.Abs(x) <= plainExp {
		return math.Float64frombits(math.Float64bits(sum) + uint64(int64(k))<<52)
	}
	return math.Ldexp(sum, int(k))
}

// expSeries is 1/n! from n = 13 down.
var expSeries = [...]float64{
	1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320,
	1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1, 1,
}

// plainExp is a size of x up to which eˣ is a normal number, so that 2ᵏ only adds to its exponent.
const plainExp = 700

// ExpBulk is how many numbers ExpEach takes at a time.
const ExpBulk = 16

// ExpEach sets to[i] = Exp(x[i]), and is several times faster on many numbers. The slices must not overlap.
func ExpEach(to, x []float64) {
	done, allPlain := expInBulk(to[:len(x)], x)
	for i := 0; !allPlain && i < done; i++ {
		if !(math.Abs(x[i]) <= plainExp) {
			to[i] = Exp(x[i])
		}
	}
	for i := done; i < len(x); i++ {
		to[i] = Exp(x[i])
	}
}

// Log returns ln x for a finite x > 0, with a relative error below 1e-15.
func Log(x float64) float64 {
	// x = 2ᵏ·m with m in [√½, √2), and ln m = 2·atanh((m−1)/(m+1)).
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = m+m, k-1
	}
	s := (m - 1) / (m + 1)
	square := float64(s * s)
	sum := 0.0
	for _, c := range [...]float64{
		2.0 / 21, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2,
	} {
		sum = float64(sum*square) + c
	}
	return float64(float64(k)*math.Ln2) + float64(s*sum)
}
