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

func TestBatchesInAssemblyAreThoseOfTheirTwins(t *testing.T) {
	s := New(nil, 3)
	b := s.Batches()
	twin := b
	for range 4000 {
		var got, want [BatchSize / 2]uint64
		fill(&b, got[:])
		if fillInGo(&twin, want[:]); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
		got[0] = math.MaxUint32 // the shortest wait and the longest
		var gotTicks, wantTicks [BatchSize]int32
		addUpWaits(&got, &gotTicks)
		if addUpWaitsInGo(&got, &wantTicks); gotTicks != wantTicks {
			t.Fatalf("got %v, want %v", gotTicks, wantTicks)
		}
	}
}

func TestAWaitInTicksIsTheLogarithm(t *testing.T) {
	worst, bias, count := 0.0, 0.0, 0.0
	for drawn := uint64(0); drawn < 1<<32; drawn += 1 + min(drawn/1000, 1000) {
		want := -math.Log(float64(drawn>>1|1)/(1<<31)) * TicksPerWait
		wait := []int32{int32(drawn>>1 | 1)}
		toWaits(wait)
		miss := float64(wait[0]) - want
		worst, bias, count = max(worst, math.Abs(miss)/max(want, TicksPerWait)), bias+miss/TicksPerWait, count+1
	}
	if worst > 4e-7 || math.Abs(bias/count) > 2e-8 {
		t.Errorf("a wait is off by up to %v, and by %v on average", worst, bias/count)
	}
}

func TestTheWaitsBetweenArrivalsAreIndependentAndExponential(t *testing.T) {
	s, pairs := New(nil, 4), make([]float64, 32*32)
	b := s.Batches()
	for range 8000 {
		var ticks [BatchSize]int32
		b.Arrivals(&ticks, new([BatchSize]uint64))
		quantile := func(wait int32) int { return int(-math.Expm1(-float64(wait)/TicksPerWait) * 32) }
		for i, before := 0, int32(0); i < BatchSize; i, before = i+2, ticks[i+1] {
			pairs[quantile(ticks[i]-before)*32+quantile(ticks[i+1]-ticks[i])]++
		}
	}
	wantUniform(t, pairs)
}
