package measure

import (
	"context"

	"waggle/internal/ssa"
)

// Ensemble simulates and measures realizations of one cell. Its memory depends on
// the bins and the options, and not on how many realizations it runs.
type Ensemble struct {
	simulator *ssa.Simulator
	best      []bool
	trace     trace
}

// NewEnsemble prepares a cell. best marks the options of the highest quality.
func NewEnsemble(p ssa.Process, s Settings, best []bool, seed uint64, kernel ssa.Kernel) *Ensemble {
	return &Ensemble{ssa.New(p, seed, kernel), best, trace{Settings: s, size: p.Size, populations: len(best) + 1}}
}

// Events is the number of events simulated so far.
func (e *Ensemble) Events() uint64 { return e.simulator.Events() }

// Run measures realizations first to first+count−1.
func (e *Ensemble) Run(ctx context.Context, first, count int) (*Tally, *Histogram, error) {
	tally := &Tally{leads: make([]sum, len(e.best))}
	histogram := NewHistogram(e.trace.size, len(e.best))
	together := Together(e.trace.Bins, len(e.best))
	for done := 0; done < count; done += together {
		lanes := min(together, count-done)
		if err := e.simulate(ctx, first+done, lanes, histogram); err != nil {
			return nil, nil, err
		}
		e.count(tally, lanes)
	}
	return tally, histogram, nil
}

func (e *Ensemble) simulate(ctx context.Context, first, lanes int, histogram *Histogram) error {
	e.simulator.Start(first, lanes)
	e.trace.resize(lanes)
	for bin := range e.trace.Bins {
		if bin%8 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if err := e.simulator.Advance(ctx); err != nil {
			return err
		}
		copy(e.trace.row(bin, 0), e.simulator.UncommittedMeans()[:])
		for option := range e.best {
			copy(e.trace.row(bin, option+1), e.simulator.Means(option)[:])
		}
		if bin >= e.trace.plateauStart() {
			histogram.record(e.simulator, lanes)
		}
	}
	return nil
}

// count adds the realizations in the trace to a tally.
func (e *Ensemble) count(t *Tally, lanes int) {
	leaders, settled := e.trace.leaders(), e.trace.settle()
	for lane := range lanes {
		var bestBins uint64
		var bestAgents float64
		for option, isBest := range e.best {
			led := leaders[lane].options[option]
			t.leads[option].add(led.bins)
			if isBest {
				bestBins, bestAgents = bestBins+led.bins, bestAgents+led.agents
			}
		}
		t.count.add(1)
		t.best.add(bestBins)
		t.bestSquared.add(bestBins * bestBins)
		t.bestFraction.add(uint64(float64(bestAgents/float64(e.trace.size)*0x1p32) + 0.5))
		if leaders[lane].switched() {
			t.switching.add(1)
		}
		if settled[lane].late {
			t.late.add(1)
		}
		for rule, bins := range settled[lane].bins {
			t.settling[rule].total.add(bins)
			t.settling[rule].squared.add(bins * bins)
			t.settling[rule].timesBest.add(bins * bestBins)
		}
	}
}
