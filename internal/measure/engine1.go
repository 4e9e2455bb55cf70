package measure

import (
	"math"

	"waggle/internal/sim/mixed"
)

// farAbove is the share of the swarm that a population's m must exceed to have far bins, in engine 1.
const farAbove = 0.1

// laneBins holds a bin for each lane.
type laneBins [mixed.Lanes]int

// settleAsEngine1 is settle for the sweeps that engine 1 stored, whose numbers must never change. There every
// population counts, and settles by itself in its first near bin after its last far bin before the plateau.
func (t *trace) settleAsEngine1(outcomes *[mixed.Lanes]outcome) {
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
			s := &outcomes[lane].settlement
			s.bins[Band] += uint64(byBand[lane])
			s.bins[Fluctuation] += uint64(byFluctuation[lane])
			s.last = max(s.last, byFluctuation[lane])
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
	for bin, open := 0, firstLanes(t.lanes); bin < t.Bins && open != 0; bin++ {
		for lane := range eachLane(open & w.holds(t.row(bin, population))) {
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
	for bin, open := t.plateauStart()-1, firstLanes(t.lanes); bin >= skippedBins && open != 0; bin-- {
		for lane := range eachLane(open &^ w.holds(t.row(bin, population))) {
			after[lane] = bin + 1
			open &^= 1 << lane
		}
	}
	return &after
}
