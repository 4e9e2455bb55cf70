package ensemble

import (
	"waggle/internal/measure"
	"waggle/internal/sim"
)

// partRows gives the counts and the means of a part of the swarm in the last bin. A part is a population or, with no
// options, a state. Simulators keep no means of those, so the count at the bin's end stands for its mean.
func (e *Ensemble) partRows(part int) (counts, means *sim.Row) {
	if e.layout.Options == 0 {
		counts = e.simulator.StateCounts(part)
		return counts, counts
	}
	return e.simulator.PopulationCounts(part), e.simulator.PopulationMeans(part)
}

// judgeStates is judge for a model with no options.
func (e *Ensemble) judgeStates(t *trace) {
	t.settle(e.watch, &e.outcomes)
	for lane := range t.lanes {
		o := &e.outcomes[lane]
		o.Late = o.lastSettled >= t.PlateauStart()
		o.SettlingBins = measure.ByRule[uint64]{uint64(o.lastSettled), uint64(o.lastSettled)}
		o.Drifts = make([]measure.Drift, t.populations)
		e.readEnd(lane, o)
	}
	earlier, later := t.DriftWindows()
	if earlier == later { // there is one bin, in which every run is late
		return
	}
	size := float64(t.size)
	for state := range t.populations {
		before, after := t.moments(state, earlier, later), t.moments(state, later, t.Bins)
		for lane := range t.lanes {
			e.outcomes[lane].Drifts[state] = measure.Drift{
				Mean:   (after[lane].mean - before[lane].mean) / size,
				Square: (after[lane].square - before[lane].square) / (size * size),
			}
		}
	}
}

// moments gives each lane's mean count of a state, and its mean square, from one bin up to another. Both are exact for
// a count that stays the same, so that rounding cannot pass for a drift.
func (t *trace) moments(state, first, end int) (m [sim.Lanes]struct{ mean, square float64 }) {
	origin := t.row(first, state)
	for bin := first; bin < end; bin++ {
		for lane, count := range t.row(bin, state)[:t.lanes] {
			x, x0 := float64(count), float64(origin[lane])
			m[lane].mean += x - x0
			m[lane].square += float64((x - x0) * (x + x0))
		}
	}
	for lane := range t.lanes {
		x0, bins := float64(origin[lane]), float64(end-first)
		m[lane].mean, m[lane].square = x0+m[lane].mean/bins, float64(x0*x0)+m[lane].square/bins
	}
	return m
}
