package portmath

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		x := (random.Float64()*2 - 1) * math.Pow(700, random.Float64())
		if got, want := Exp(x), math.Exp(x); math.Abs(got-want) > 1e-15*want {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
		y := math.Exp(x)
		if got, want := Log(y), math.Log(y); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("Log(%v) = %v, want %v", y, got, want)
		}
	}
	if Exp(0) != 1 || Log(1) != 0 || Exp(-1e6) != 0 || !math.IsInf(Exp(1e6), 1) {
		t.Error("wrong at the ends of the range")
	}
}
