package measure

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/model"
	"waggle/internal/ssa"
)

func process(size int, lambda float64, qualities ...float64) ssa.Process {
	p := ssa.Process{System: model.System{Response: model.Response{Type: model.Linear}}, Size: size, Start: make([]int, len(qualities)), BinWidth: 2}
	for _, q := range qualities {
		p.System.Options = append(p.System.Options, model.Rates{Discovery: 0.1 * (1 - lambda), Abandonment: 1 / q, Recruitment: lambda, Inhibition: 1})
	}
	return p
}

// plain measures one realization straight from the definitions. b is by population and bin.
type plain struct{ pBest, fluctuation, band, switching, late float64 }

func measurePlainly(b [][]float64, s Settings) (r plain) {
	start := s.plateauStart()
	for _, path := range b {
		m, w := stat.Mean(path[start:], nil), 0.0
		for _, x := range path[start:] {
			w += math.Abs(x-m) / float64(s.PlateauBins)
		}
		from := 3
		for i, x := range path[:start] {
			if m > 0.1 && math.Abs(x-m) >= max(0.9*m, 6*w) {
				from = max(from, i+1)
			}
		}
		settled := from + slices.IndexFunc(path[from:], func(x float64) bool { return math.Abs(x-m) <= w+1e-9 })
		inBand := slices.IndexFunc(path, func(x float64) bool { return math.Abs(x-m) < s.Band })
		r.fluctuation += float64(settled) * s.BinWidth() / float64(len(b))
		r.band += float64((inBand+s.Bins+1)%(s.Bins+1)) * s.BinWidth() / float64(len(b))
		if settled >= start {
			r.late = 1
		}
	}
	clearLeaders := map[int]bool{}
	for i := start; i < s.Bins; i++ {
		var shares []float64
		for _, path := range b[1:] {
			shares = append(shares, path[i])
		}
		leader := slices.Index(shares, slices.Max(shares))
		slices.Sort(shares)
		margin := shares[len(shares)-1] - shares[len(shares)-2]
		if margin > 0 && leader == len(shares)-1 {
			r.pBest += 1 / float64(s.PlateauBins)
		}
		if margin > 0.2 {
			clearLeaders[leader] = true
		}
	}
	r.switching = float64(min(1, len(clearLeaders)/2))
	return r
}

func binMeans(t *testing.T, p ssa.Process, bins, realization int) [][]float64 {
	simulator, b := ssa.New(p, 1, ssa.Portable), make([][]float64, len(p.Start)+1)
	simulator.Start(realization, 1)
	for range bins {
		if err := simulator.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
		b[0] = append(b[0], float64(simulator.UncommittedMeans()[0])/float64(p.Size))
		for option := range p.Start {
			b[option+1] = append(b[option+1], float64(simulator.Means(option)[0])/float64(p.Size))
		}
	}
	return b
}

func run(t *testing.T, p ssa.Process, s Settings, first, count int) *Tally {
	best := make([]bool, len(p.Start))
	best[len(best)-1] = true
	tally, _, err := NewEnsemble(p, s, best, 1, ssa.Kernels()[0]).Run(t.Context(), first, count)
	if err != nil {
		t.Fatal(err)
	}
	return tally
}

func TestSummaryMatchesThePlainDefinitions(t *testing.T) {
	const n = 150
	s := NewSettings(200, 2, 0.2, 0.1)
	for _, p := range []ssa.Process{process(23, 0.3, 9, 10), process(301, 0.25, 9, 10), process(101, 0.6, 8, 9, 10)} {
		var pBest, fluctuation, band []float64
		var switching, late float64
		for i := range n {
			r := measurePlainly(binMeans(t, p, s.Bins, i), s)
			pBest, fluctuation, band = append(pBest, r.pBest), append(fluctuation, r.fluctuation), append(band, r.band)
			switching, late = switching+r.switching/n, late+r.late/n
		}
		tally, attractors := run(t, p, s, 0, n), Attractors{Fractions: []float64{0.01, 0.5}}
		got, byBand := tally.Summarize(s, len(p.Start), Fluctuation, attractors), tally.Summarize(s, len(p.Start), Band, attractors)
		meanP, meanT := stat.Mean(pBest, nil), stat.Mean(fluctuation, nil)
		psi := 0.5 * meanP / meanT
		relative := stat.Variance(pBest, nil)/meanP/meanP + stat.Variance(fluctuation, nil)/meanT/meanT - 2*stat.Covariance(pBest, fluctuation, nil)/meanP/meanT
		if switching > 0.1 {
			psi = math.NaN()
		}
		for name, pair := range map[string][2]float64{
			"p_best": {got.PBest.Value, meanP}, "p_best_sem": {got.PBest.Error, stat.StdDev(pBest, nil) / math.Sqrt(n)},
			"t_ss": {got.TSS.Value, meanT}, "t_ss_sem": {got.TSS.Error, stat.StdDev(fluctuation, nil) / math.Sqrt(n)},
			"band": {byBand.TSS.Value, stat.Mean(band, nil)}, "switching": {got.SwitchingShare, switching}, "late": {got.LateShare, late},
			"psi": {got.Psi.Value, psi}, "psi_sem": {got.Psi.Error, psi * math.Sqrt(relative/n)},
		} {
			if math.IsNaN(pair[0]) != math.IsNaN(pair[1]) || math.Abs(pair[0]-pair[1]) > 1e-10 {
				t.Errorf("N = %d: %s is %v, want %v", p.Size, name, pair[0], pair[1])
			}
		}
	}
}

func TestTalliesAddExactlyAndSurviveStorage(t *testing.T) {
	p, s := process(50, 0.3, 9, 10), NewSettings(60, 2, 0.2, 0.1)
	var total Tally
	for _, part := range [][2]int{{77, 123}, {0, 1}, {1, 76}} {
		stored, err := DecodeTally(run(t, p, s, part[0], part[1]).Encode())
		if err != nil {
			t.Fatal(err)
		}
		total.Add(stored)
	}
	if whole := run(t, p, s, 0, 200); !reflect.DeepEqual(&total, whole) {
		t.Errorf("parts give %+v, the whole %+v", total, whole)
	}
	encoded := total.Encode()
	for _, damaged := range [][]byte{nil, encoded[:len(encoded)-1], append([]byte{2}, encoded[1:]...)} {
		if _, err := DecodeTally(damaged); err == nil {
			t.Errorf("decoded %x", damaged)
		}
	}
}

func TestSumsCarry(t *testing.T) {
	s := sum{low: math.MaxUint64}
	if s.add(2); s != (sum{1, 1}) {
		t.Errorf("got %+v", s)
	}
}

func TestCompare(t *testing.T) {
	cells := []Summary{
		{Realizations: 9, Psi: Estimate{2, 0.06}, Warnings: []Warning{TMaxTooShort}},
		{Realizations: 9, Psi: Estimate{8, 0.32}},
		{Realizations: 9, Psi: missing, Chi: missing},
	}
	Compare(cells, 0.04)
	if cells[0].Chi != (Estimate{1, 0}) || cells[1].Chi.Value != 4 || math.Abs(cells[1].Chi.Error-4*0.05) > 1e-15 || !math.IsNaN(cells[2].Chi.Value) {
		t.Errorf("got %+v", cells)
	}
	if want := []Warning{BaselineTMaxTooShort, PrecisionNotReached}; !slices.Equal(cells[1].Warnings, want) {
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
