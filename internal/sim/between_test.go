package sim

import (
	"math/rand/v2"
	"testing"
)

func TestBetweenAgreesWithItsTwin(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		var values, low, high Row
		for lane := range values {
			values[lane], low[lane], high[lane] = float32(random.IntN(5)), float32(random.IntN(3)), float32(2+random.IntN(3))
		}
		some := values[:4+4*random.IntN(Lanes/4)]
		if got, want := Between(some, &low, &high), betweenInGo(some, low[:], high[:]); got != want {
			t.Fatalf("got %b, want %b", got, want)
		}
	}
}
