package ensemble

import (
	"context"
	"math"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// runInFull runs to the end all the realizations that take gives, a set of lanes at a time.
func (e *Ensemble) runInFull(ctx context.Context, work *queue, take func() (int, bool)) error {
	together := min(e.simulator.Lanes(), Together(e.Bins, e.trace.populations-1))
	realizations, histograms := make([]int, 0, together), make([]*measure.Histogram, 0, together)
	for {
		realizations, histograms = realizations[:0], histograms[:0]
		for len(realizations) < together {
			realization, ok := take()
			if !ok {
				break
			}
			realizations = append(realizations, realization)
			histograms = append(histograms, work.partOf(realization).Histogram)
		}
		if len(realizations) == 0 {
			return nil
		}
		outcomes, err := e.runSet(ctx, &e.trace, realizations, histograms, nil)
		if err != nil {
			return err
		}
		for lane := range outcomes {
			work.deliver(&outcomes[lane])
		}
	}
}

// runSet runs realizations side by side to the end, and adds each one's plateau to its histogram and, unless spans is
// nil, to its span. The outcomes hold until the ensemble runs again.
func (e *Ensemble) runSet(
	ctx context.Context, t *trace, realizations []int, histograms []*measure.Histogram, spans []*span,
) ([]outcome, error) {
	outcomes := e.outcomes[:len(realizations)]
	sim.StopAll(e.simulator)
	for lane, realization := range realizations {
		e.simulator.StartLane(lane, realization)
		outcomes[lane] = outcome{}
		outcomes[lane].Realization = realization
		outcomes[lane].Observed = make([]measure.Observation, e.layout.Observables)
	}
	t.resize(len(realizations))
	clear(e.margins)
	var empty laneIntervals
	for lane := range outcomes {
		empty.set(lane, interval{low: float32(t.size - 1), high: math.MaxFloat32})
	}
	err := sim.AdvanceBy(ctx, e.simulator, t.Bins, func(bin int) {
		for population := range t.populations {
			_, means := e.partRows(population)
			copy(t.row(bin, population), means[:])
		}
		e.margins.see(e.simulator)
		if bin < t.PlateauStart() {
			return
		}
		for population := range t.populations {
			counts, _ := e.partRows(population)
			measure.RecordCounts(histograms, population, counts[:])
		}
		recordSpans(e.simulator, spans)
		for lane := range sim.EachLane(sim.FirstLanes(t.lanes) & empty.holds(e.simulator.PopulationCounts(0)[:])) {
			outcomes[lane].EmptyBins++
		}
		if e.observer != nil {
			e.observer.see(e.simulator, t.Duration*float64(bin+1)/float64(t.Bins), outcomes)
		}
	})
	if err != nil {
		return nil, err
	}
	e.judge(t)
	return outcomes, nil
}

// judge completes the outcomes of the realizations in a trace.
func (e *Ensemble) judge(t *trace) {
	if e.layout.Options == 0 {
		e.judgeStates(t)
		return
	}
	t.findLeaders(&e.outcomes)
	if e.Rules.SettlesSeparately {
		t.settleSeparately(&e.outcomes)
	} else {
		t.settle(e.watch, &e.outcomes)
	}
	for lane := range t.lanes {
		o := &e.outcomes[lane]
		o.creditBest(e.Best, t.size)
		o.Late = o.lastSettled >= t.PlateauStart()
		o.Deadlocked = 2*(o.leadership.clearBins+int(o.EmptyBins)) < t.PlateauBins
		o.Switched = o.leadership.clearly.several()
		o.ChangedMind = e.margins.clearLeaders(lane, t.size).several()
		e.readEnd(lane, o)
	}
}
