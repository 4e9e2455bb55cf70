package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/engine"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
)

func swarm(size int, lambda float64, qualities ...float64) *model.Network {
	system := model.System{Response: model.Response{Type: model.Linear}}
	for _, q := range qualities {
		system.Options = append(system.Options, model.Rates{Discovery: 0.1 * (1 - lambda), Abandonment: 1 / q, Recruitment: lambda, Inhibition: 1})
	}
	return model.FourRateNetwork(system, size, make([]int, len(qualities)))
}

// plain measures one realization straight from the definitions.
type plain struct{ pBest, fluctuation, band, switching, late, changed float64 }

// measurePlainly takes b by population and bin.
func measurePlainly(b [][]float64, s measure.Settings) (r plain) {
	start := s.PlateauStart()
	near, far := make([][]bool, len(b)), make([][]bool, len(b))
	for p, path := range b {
		m, w := stat.Mean(path[start:], nil), 0.0
		for _, x := range path[start:] {
			w += math.Abs(x-m) / float64(s.PlateauBins)
		}
		for i, x := range path {
			near[p] = append(near[p], i >= 3 && math.Abs(x-m) <= w+1e-9)
			far[p] = append(far[p], math.Abs(x-m) >= max(0.9*m, 6*w, 0.09))
		}
		inBand := slices.IndexFunc(path, func(x float64) bool { return math.Abs(x-m) < s.Band })
		r.band += float64((inBand+s.Bins+1)%(s.Bins+1)) * s.BinWidth() / float64(len(b))
	}
	// The first near bin after the last far one up to a bin, or all the bins.
	settledBy := func(p, bin int) int {
		from := bin + 1
		for from > 0 && !far[p][from-1] {
			from--
		}
		if i := slices.Index(near[p][from:bin+1], true); i >= 0 {
			return from + i
		}
		return s.Bins
	}
	var settled []int
	for arrival := 0; arrival < s.Bins && (settled == nil || slices.Max(settled) == s.Bins); arrival++ {
		settled = nil
		for p := range b {
			settled = append(settled, settledBy(p, arrival))
		}
	}
	for _, bin := range settled {
		r.fluctuation += float64(bin) * s.BinWidth() / float64(len(b))
	}
	if slices.Max(settled) >= start {
		r.late = 1
	}
	r.pBest, r.switching = leadPlainly(b, start)
	_, r.changed = leadPlainly(b, 0)
	return r
}

// leadPlainly gives the share of the bins from one on that the last option leads, and 1 if two lead clearly.
func leadPlainly(b [][]float64, from int) (share, several float64) {
	clearLeaders := map[int]bool{}
	for i := from; i < len(b[0]); i++ {
		var shares []float64
		for _, path := range b[1:] {
			shares = append(shares, path[i])
		}
		leader := slices.Index(shares, slices.Max(shares))
		slices.Sort(shares)
		margin := shares[len(shares)-1] - shares[len(shares)-2]
		if margin > 0 && leader == len(shares)-1 {
			share += 1 / float64(len(b[0])-from)
		}
		if margin > 0.2 {
			clearLeaders[leader] = true
		}
	}
	return share, float64(min(1, len(clearLeaders)/2))
}

func binMeans(t *testing.T, p *model.Network, bins, realization int) [][]float64 {
	simulator, b := mixed.New(mixed.NewProcess(p, 2), 1, mixed.Portable), make([][]float64, p.Options()+1)
	simulator.Start(realization, 1)
	for range bins {
		if err := simulator.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
		for population := range b {
			b[population] = append(b[population], float64(simulator.PopulationMeans(population)[0])/float64(p.Size))
		}
	}
	return b
}

func experimentOn(n *model.Network, s measure.Settings) Experiment {
	best := make([]bool, n.Options())
	best[len(best)-1] = true
	return Experiment{Network: n, Settings: s, Best: best}
}

func wellMixed(p sim.Process) sim.Simulator { return mixed.Kind{Kernel: mixed.Kernels()[0]}.New(p, 1) }

func run(t *testing.T, x Experiment, first, count int) *measure.Tally {
	parts, err := New(x, wellMixed(x.Process())).Run(t.Context(), []Part{{First: first, Count: count}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return parts[0].Tally
}

func TestSummaryMatchesThePlainDefinitions(t *testing.T) {
	const n = 150
	s := measure.NewSettings(200, 2, 0.2, 0.1)
	for _, p := range []*model.Network{swarm(23, 0.3, 9, 10), swarm(301, 0.25, 9, 10), swarm(101, 0.6, 8, 9, 10)} {
		var pBest, fluctuation, band []float64
		var switching, late, changed float64
		for i := range n {
			r := measurePlainly(binMeans(t, p, s.Bins, i), s)
			pBest, fluctuation, band = append(pBest, r.pBest), append(fluctuation, r.fluctuation), append(band, r.band)
			switching, late, changed = switching+r.switching/n, late+r.late/n, changed+r.changed
		}
		x, changedMind := experimentOn(p, s), 0.0
		e := New(x, wellMixed(x.Process()))
		work := e.newQueue([]Part{{Count: n}})
		work.visit = func(o *outcome) {
			if o.ChangedMind {
				changedMind++
			}
		}
		if err := e.run(t.Context(), work); err != nil {
			t.Fatal(err)
		}
		tally := work.finish()[0].Tally
		reading := measure.Reading{Settings: s, Options: p.Options(), Attractors: measure.Attractors{Fractions: []float64{0.01, 0.5}}}
		got := tally.Summarize(reading)
		reading.Rule = measure.Band
		byBand := tally.Summarize(reading)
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
			"changed": {changedMind, changed},
		} {
			if math.IsNaN(pair[0]) != math.IsNaN(pair[1]) || math.Abs(pair[0]-pair[1]) > 1e-10 {
				t.Errorf("N = %d: %s is %v, want %v", p.Size, name, pair[0], pair[1])
			}
		}
	}
}

type pilotsByBlock map[int]*Pilots

func (m pilotsByBlock) Recall(block int) *Pilots      { return m[block] }
func (m pilotsByBlock) Remember(block int, p *Pilots) { m[block] = p }

func TestTalliesAddExactlyAndSurviveStorage(t *testing.T) {
	x := experimentOn(swarm(400, 0.9, 9, 10), measure.NewSettings(120, 2, 0.2, 0.1))
	memory := pilotsByBlock{}
	x.Quorum, x.UntilSettled = &model.Quorum{Agents: []int{250, 250}}, &EarlyStopping{NewProbe: wellMixed, Pilots: memory}
	var total measure.Tally
	for _, part := range [][2]int{{177, 123}, {0, 1}, {1, 176}} {
		stored, err := measure.DecodeTally(run(t, x, part[0], part[1]).Encode())
		if err == nil {
			err = total.Add(stored)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	encoded := total.Encode()
	x.UntilSettled.Pilots = nil
	if whole := run(t, x, 0, 300); !slices.Equal(encoded, whole.Encode()) || len(memory[0].steadyStates) != 2 {
		t.Errorf("parts give %+v, the whole %+v", total, whole)
	}
	for length := range encoded {
		if _, err := measure.DecodeTally(encoded[:length]); err == nil {
			t.Errorf("decoded the first %d bytes", length)
		}
	}
	x.Rules = engine.RulesOf(2)
	if total.Add(run(t, x, 300, 1)) == nil {
		t.Error("the tallies of two engines were added")
	}
}

func TestRowsInAssemblyMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var rows [3]sim.Row
		for i := range 3 * sim.Lanes {
			rows[i%3][i/3] = float32(random.IntN(5))
		}
		got, want := rows, rows
		rank(&got[0], &got[1], &got[2])
		rankInGo(&want[0], &want[1], &want[2])
		raiseMargin(&got[2], &got[0], &got[1])
		raiseMarginInGo(&want[2], &want[0], &want[1])
		if got != want {
			t.Fatalf("they differ for %v", rows)
		}
	}
}
