package portmath

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The standard library's Ldexp stands in for both shortcuts, which add to the exponent.
func TestExpEachHasTheBitsOfExp(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	x := []float64{0, math.Copysign(0, -1), 700, -700, 709.9, -709, -745, -800, math.Inf(1), math.Inf(-1), math.NaN(), 5e-324}
	for k := -1100.0; k < 1100; k++ { // where the rounding of k has ties
		half := (k + 0.5) * math.Ln2
		x = append(x, half, math.Nextafter(half, 1e9), math.Nextafter(half, -1e9))
	}
	for range 100_003 {
		x = append(x, math.Ldexp(random.NormFloat64(), random.IntN(30)-20))
	}
	for len(x) > 0 {
		some := x[:min(len(x), 1+random.IntN(70))]
		got := make([]float64, len(some))
		ExpEach(got, some)
		for i, x := range some {
			want := Exp(x)
			if math.Abs(x) < 745 {
				k, sum := math.Round(x/math.Ln2), 0.0
				for _, c := range expSeries {
					sum = float64(sum*(x-float64(k*ln2High)-float64(k*ln2Low))) + c
				}
				want = math.Ldexp(sum, int(k))
			}
			if math.Float64bits(got[i]) != math.Float64bits(want) || math.Float64bits(Exp(x)) != math.Float64bits(want) {
				t.Fatalf("exp(%v) is %v in bulk and %v alone, want %v", x, got[i], Exp(x), want)
			}
		}
		x = x[len(some):]
	}
}
