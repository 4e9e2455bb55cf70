package ensemble

import (
	"math"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// farAbove is the share of the swarm that a population's m must exceed to have far bins, in settleSeparately.
const farAbove = 0.1

// laneBins holds a bin for each lane.
type laneBins [sim.Lanes]int

// settleSeparately is settle under Rules.SettlesSeparately, which stored sweeps need and must never change. Every
// population counts, and settles by itself in its first near bin after its last far bin before the plateau.
func (t *trace) settleSeparately(outcomes *[sim.Lanes]outcome) {
	size := float64(t.size)
	for population := range t.populations {
		plateau := t.levels(population)
		var band, near, notFar laneIntervals
		for lane, m := range plateau.mean[:t.lanes] {
			reach := math.Inf(1)
			if m > farAbove*size {
				reach = max(farShare*m, farDeviation*plateau.deviation[lane])
			}
			band.set(lane, around(m, t.Band*size))
			near.set(lane, around(m, plateau.deviation[lane]).withEnds())
			notFar.set(lane, around(m, reach))
		}
		byBand := t.firstInside(population, &band, new(laneBins))
		byFluctuation := t.firstInside(population, &near, t.afterLastOutside(population, &notFar))
		for lane := range t.lanes {
			o := &outcomes[lane]
			o.SettlingBins[measure.Band] += uint64(byBand[lane])
			o.SettlingBins[measure.Fluctuation] += uint64(byFluctuation[lane])
			o.lastSettled = max(o.lastSettled, byFluctuation[lane])
		}
	}
}

// firstInside returns each lane's first bin inside its interval, not before from, or the number of bins if there is
// none.
func (t *trace) firstInside(population int, w *laneIntervals, from *laneBins) *laneBins {
	var first laneBins
	for lane := range t.lanes {
		first[lane] = t.Bins
	}
	for bin, open := 0, sim.FirstLanes(t.lanes); bin < t.Bins && open != 0; bin++ {
		for lane := range sim.EachLane(open & w.holds(t.row(bin, population))) {
			if bin >= from[lane] {
				first[lane] = bin
				open &^= 1 << lane
			}
		}
	}
	return &first
}

// afterLastOutside returns the bin that follows each lane's last one outside its interval before the plateau, and at
// least skippedBins.
func (t *trace) afterLastOutside(population int, w *laneIntervals) *laneBins {
	var after laneBins
	for lane := range t.lanes {
		after[lane] = skippedBins
	}
	for bin, open := t.PlateauStart()-1, sim.FirstLanes(t.lanes); bin >= skippedBins && open != 0; bin-- {
		for lane := range sim.EachLane(open &^ w.holds(t.row(bin, population))) {
			after[lane] = bin + 1
			open &^= 1 << lane
		}
	}
	return &after
}
