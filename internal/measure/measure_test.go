package measure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRealNumbersAddToTheSameBitsInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	terms := []float64{3}
	for range 200 {
		x := math.Ldexp(random.NormFloat64(), random.IntN(2000)-1000)
		terms = append(terms, x, -x)
	}
	for range 20 {
		random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
		var m moments
		for _, x := range terms {
			m.add(x)
		}
		if e := m.estimate(sum{low: 401}); e.Value != 3.0/401 || !(e.Error > 1e280 && e.Error < 1e301) {
			t.Fatalf("the mean is %v", e)
		}
	}
}

func TestSumsCarry(t *testing.T) {
	s := sum{low: math.MaxUint64}
	if s.add(2); s != (sum{1, 1}) {
		t.Errorf("got %+v", s)
	}
}

func TestChiIsTheRatioOfPsiAndInheritsTheBaselinesWarnings(t *testing.T) {
	cells := []Summary{
		{Realizations: 9, Psi: Estimate{2, 0.06}, Warnings: []Warning{TMaxTooShort, Undecided}},
		{Realizations: 9, Psi: Estimate{8, 0.32}},
		{Realizations: 9, Psi: missing, Chi: missing},
	}
	Compare(cells, Fluctuation)
	if cells[0].Chi != (Estimate{1, 0}) || cells[1].Chi.Value != 4 || math.Abs(cells[1].Chi.Error-4*0.05) > 1e-15 || !math.IsNaN(cells[2].Chi.Value) {
		t.Errorf("got %+v", cells)
	}
	if want := []Warning{BaselineTMaxTooShort}; !slices.Equal(cells[1].Warnings, want) {
		t.Errorf("got %v, want %v", cells[1].Warnings, want)
	}
}

func TestSettingsIgnoreRoundingError(t *testing.T) {
	for _, c := range []struct {
		duration, width, plateau float64
		bins, plateauBins        int
	}{{2.1, 0.3, 0.2, 7, 2}, {10.5, 1, 0.2, 11, 3}, {100, 1, 0.07, 100, 7}, {0.5, 1, 0.2, 1, 1}} {
		if s := NewSettings(c.duration, c.width, c.plateau, 0.1); s.Bins != c.bins || s.PlateauBins != c.plateauBins {
			t.Errorf("%+v gives %+v", c, s)
		}
	}
}
