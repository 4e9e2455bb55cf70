package portmath

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFunctionsAgreeWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(10)-5))
		if math.Abs(Sin(x)-math.Sin(x)) > 1e-15 || math.Abs(Cos(x)-math.Cos(x)) > 1e-15 {
			t.Fatalf("sin and cos of %v are %v and %v", x, Sin(x), Cos(x))
		}
		if math.Abs(Tanh(x)/math.Tanh(x)-1) > 2e-15 {
			t.Fatalf("tanh %v is %v", x, Tanh(x))
		}
		base, exponent := math.Abs(x), math.Round(30*random.NormFloat64())/10
		if math.Abs(Pow(base, exponent)/math.Pow(base, exponent)-1) > 1e-13 {
			t.Fatalf("%v^%v is %v", base, exponent, Pow(base, exponent))
		}
	}
}

func TestPowAtTheEdges(t *testing.T) {
	for _, c := range [][3]float64{
		{10, 3, 1000}, {10, -1, 0.1}, {0, 0, 1}, {0, 2.5, 0}, {0, -1, math.Inf(1)}, {0, -0.5, math.Inf(1)}, {-2, 3, -8},
		{-1, 2001, -1}, {-1, 2002, 1}, {-2, 0.3, math.NaN()}, {math.NaN(), 0, math.NaN()}, {9, 0.5, 3},
	} {
		if got := Pow(c[0], c[1]); got != c[2] && (!math.IsNaN(got) || !math.IsNaN(c[2])) {
			t.Errorf("%v^%v is %v, want %v", c[0], c[1], got, c[2])
		}
	}
}
