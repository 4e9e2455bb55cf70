package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// wantUniform is Pearson's test that counts are equally likely.
func wantUniform(t *testing.T, counts []float64) {
	t.Helper()
	total, statistic := 0.0, 0.0
	for _, n := range counts {
		total += n
	}
	mean := total / float64(len(counts))
	for _, n := range counts {
		statistic += (n - mean) * (n - mean) / mean
	}
	if p := (distuv.ChiSquared{K: float64(len(counts) - 1)}).Survival(statistic); p < 1e-3 {
		t.Errorf("χ² is %.1f for %d classes, so p = %.2g", statistic, len(counts), p)
	}
}

func TestTheGeneratorIsXoshiro256PlusPlus(t *testing.T) {
	s := Source{1, 2, 3, 4}
	for _, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386} {
		if got := s.Uint64(); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func TestWaitingTimesAreExponentialIntoTheTail(t *testing.T) {
	s := New([]byte("key"), 1)
	whole, tail := make([]float64, 2000), make([]float64, 10)
	for range 10_000_000 {
		x := s.Exponential()
		whole[int(-math.Expm1(-x)*float64(len(whole)))]++
		if x > 7 {
			tail[int(-math.Expm1(7-x)*float64(len(tail)))]++
		}
	}
	wantUniform(t, whole)
	wantUniform(t, tail)
}

func TestEveryOrderIsEquallyLikely(t *testing.T) {
	s, seen := New(nil, 2), map[[4]byte]float64{}
	for range 100_000 {
		fork, order := s.Fork(), [4]byte{0, 1, 2, 3}
		Shuffle(&fork, order[:])
		seen[order]++
	}
	counts := make([]float64, 0, 24)
	for _, n := range seen {
		counts = append(counts, n)
	}
	wantUniform(t, counts[:24])
}

func TestNumbersThatFollowEachOtherInABurstAreIndependent(t *testing.T) {
	s, high, low := New(nil, 3), make([]float64, 1024), make([]float64, 1024)
	for range 4000 {
		before, burst := s.Burst().Next()
		for range 256 {
			var x uint64
			x, burst = burst.Next()
			high[before>>59<<5|x>>59]++
			low[before%32<<5|x%32]++
			before = x
		}
	}
	wantUniform(t, high)
	wantUniform(t, low)
}
