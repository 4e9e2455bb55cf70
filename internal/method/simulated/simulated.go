// Package simulated is the method that runs realizations of a cell, on whichever simulator the cell needs.
package simulated

import (
	"context"
	"errors"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/sim/spatial"
	"waggle/internal/spec"
)

// Method is a method.Method. The zero value is ready, and must not be copied: it remembers the latest pilots.
type Method struct{ pilots pilotCache }

// kindOf chooses a cell's simulator. The kernel changes only how long that takes.
func kindOf(c design.Cell, kernel mixed.Kernel) sim.Kind {
	if c.Space != nil {
		return spatial.Kind{}
	}
	return mixed.Kind{Kernel: kernel}
}

// processOf is what is simulated of a cell, if nothing is to decide or stop.
func processOf(c design.Cell) sim.Process {
	settings := c.Settings()
	return sim.Process{Network: c.Network(), Space: c.Space, BinWidth: settings.BinWidth(), Bins: settings.Bins}
}

// NewSimulator gives a cell's realizations, each to t_max.
func NewSimulator(c design.Cell, kernel mixed.Kernel) sim.Simulator {
	return kindOf(c, kernel).New(processOf(c), c.Seed)
}

// Watch shows a realization of a cell in space at some rising times, as spatial.Watch does.
func Watch(ctx context.Context, c design.Cell, realization int, times []float64, visit func(spatial.Snapshot) error) error {
	return spatial.Watch(ctx, processOf(c), c.Seed, realization, times, visit)
}

// NewEnsemble gives a cell's realizations with their measures.
func NewEnsemble(c design.Cell, kernel mixed.Kernel) *ensemble.Ensemble {
	return newEnsemble(c, kernel, new(pilotCache).of(nil))
}

func newEnsemble(c design.Cell, kernel mixed.Kernel, pilots ensemble.PilotMemory) *ensemble.Ensemble {
	x := experimentOf(c)
	kind := kindOf(c, kernel)
	simulator := func(p sim.Process) sim.Simulator { return kind.New(p, c.Seed) }
	if c.Until == spec.UntilSettled && kind.CountsAreState() {
		x.UntilSettled = &ensemble.EarlyStopping{NewProbe: simulator, Pilots: pilots}
	}
	return ensemble.New(x, simulator(x.Process()))
}

// Key adds to the simulator's all that the measures depend on.
func (*Method) Key(c design.Cell) []byte {
	s := c.Settings()
	key := model.AppendNumbers(kindOf(c, mixed.Portable).Key(processOf(c), c.Seed),
		float64(c.Engine), s.Duration, float64(s.Bins), float64(s.PlateauBins), s.Band)
	for option, isBest := range c.Best() {
		if isBest {
			key = append(key, byte(option))
		}
	}
	if !c.Rules().KeyLacksMeasures {
		key = method.AppendMeasures(append(key, c.Until...), c)
	}
	return method.FinishKey(key, c)
}

// Compute may fail with a *sim.EventLimitError, which will come again at every attempt.
func (m *Method) Compute(ctx context.Context, c design.Cell, w method.Work) ([]method.Piece, uint64, error) {
	runs, parts := newEnsemble(c, w.Kernel, m.pilots.of(w.Key)), make([]ensemble.Part, len(w.Ranges))
	for i, r := range w.Ranges {
		parts[i] = ensemble.Part{First: r.First, Count: r.Count}
	}
	parts, err := runs.Run(ctx, parts, w.Enough)
	pieces := make([]method.Piece, len(parts))
	for i, p := range parts {
		r := method.Range{Cell: c.Index, First: p.First, Count: p.Count}
		pieces[i] = method.Piece{Range: r, Key: w.Key, Tally: p.Tally.Encode(), Histogram: p.Histogram.Encode()}
	}
	return pieces, runs.Events(), err
}

type total struct{ tally measure.Tally }

// NewTotal adds tallies exactly, so their order does not matter.
func (*Method) NewTotal() method.Total { return new(total) }

func (t *total) Add(encoded []byte) error {
	tally, err := measure.DecodeTally(encoded)
	if err != nil {
		return err
	}
	return t.tally.Add(tally)
}

func (t *total) Summarize(_ design.Cell, r measure.Reading) measure.Summary {
	return t.tally.Summarize(r)
}

// Distribution is that of the plateau.
func (*Method) Distribution(c design.Cell, pieces method.Pieces) (d method.Distribution, err error) {
	if c.Until == spec.UntilReached {
		return d, spec.Refuse("", `with conditions under "until", realizations stop before the plateau, so it has no `+
			`distribution; the realizations have their times, and what is observed at the stop`)
	}
	if !c.Traits.HasPlateau {
		return d, spec.Refuse("", `with "until": "quorum" realizations stop before the plateau, so it has no distribution; `+
			`the realizations have the decisions and their times`)
	}
	var sum total
	histogram := measure.NewHistogram(c.Size(), c.Parts()-1)
	for p, err := range pieces {
		if err != nil {
			return d, err
		}
		if err := errors.Join(histogram.AddEncoded(p.Histogram), sum.Add(p.Tally)); err != nil {
			return d, err
		}
	}
	if failure := sum.tally.Failure(); failure != nil {
		return d, spec.Refuse("", "the cell has no distribution, because %s", failure.Detail)
	}
	for population := range c.Parts() {
		fractions, probabilities := histogram.Distribution(population)
		d.Fractions, d.Probabilities = fractions, append(d.Probabilities, probabilities)
	}
	return d, nil
}

// experimentOf is what a cell's realizations run and measure, with no stopping at a steady state.
func experimentOf(c design.Cell) ensemble.Experiment {
	return ensemble.Experiment{
		Network: c.Network(), Space: c.Space, Settings: c.Settings(), Rules: c.Rules(), Best: c.Best(),
		Observed: c.Observables(), Quorum: c.Quorum(), StopAtQuorum: c.StopsAtQuorum(), Conditions: c.Conditions(),
	}
}
