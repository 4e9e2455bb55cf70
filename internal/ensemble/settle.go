package ensemble

import (
	"math"
	"math/bits"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// The constants of the fluctuation rule. A bin is far from m if it is at least all three of the distances away.
const (
	skippedBins  = 3    // at the start, which are never near
	farShare     = 0.9  // of m
	farDeviation = 6    // times w
	farFraction  = 0.09 // of the swarm
)

// target is what a population must reach to settle.
type target struct{ near, notFar, band interval }

// target follows from a population's m and w.
func (t *trace) target(mean, deviation float64) target {
	size := float64(t.size)
	return target{
		near:   around(mean, deviation).withEnds(),
		notFar: around(mean, max(farShare*mean, farDeviation*deviation, farFraction*size)),
		band:   around(mean, t.Band*size),
	}
}

// watch applies both settling rules to realizations, a bin at a time.
//
// Under the fluctuation rule a population is settled from a near bin until a far one. The swarm arrives in the first
// bin in which all are settled, and what happens after that does not count. Under the band rule a population is
// settled for good from its first bin inside the band.
//
// Time is counted in steps that all lanes share, so that they can start at different ones.
type watch struct {
	populations []watched
	done        measure.ByRule[uint64] // the lanes in which every population is settled for good
}

type watched struct {
	population         int
	near, notFar, band laneIntervals
	settled            measure.ByRule[uint64]
	since              measure.ByRule[[sim.Lanes]int] // the step, where settled
}

// newWatch watches the populations that can change.
func newWatch(changeable []bool) *watch {
	w := new(watch)
	for population, counts := range changeable {
		if counts {
			w.populations = append(w.populations, watched{population: population})
		}
	}
	return w
}

// restart forgets the past of some lanes.
func (w *watch) restart(lanes uint64) {
	for rule := range w.done {
		w.done[rule] &^= lanes
		for i := range w.populations {
			w.populations[i].settled[rule] &^= lanes
		}
	}
}

// setTargets gives a lane its targets, by population.
func (w *watch) setTargets(lane int, targets []target) {
	for i := range w.populations {
		p := &w.populations[i]
		p.setTargets(lane, targets[p.population])
	}
}

func (p *watched) setTargets(lane int, t target) {
	p.near.set(lane, t.near)
	p.notFar.set(lane, t.notFar)
	p.band.set(lane, t.band)
}

// see takes in one bin of some lanes. Only those in pastSkipped, which are past the skipped bins, can be near. It
// returns the lanes that are done under both rules.
func (w *watch) see(step int, lanes, pastSkipped uint64, means func(population int) []float32) uint64 {
	arriving, banding := lanes&^w.done[measure.Fluctuation], lanes&^w.done[measure.Band]
	arrived, banded := arriving, banding
	for i := range w.populations {
		p := &w.populations[i]
		row := means(p.population)
		if arriving != 0 {
			far := arriving &^ p.notFar.holds(row)
			p.settled[measure.Fluctuation] &^= far
			p.settle(measure.Fluctuation, arriving&pastSkipped&p.near.holds(row), step)
			arrived &= p.settled[measure.Fluctuation]
		}
		if banding&^p.settled[measure.Band] != 0 {
			p.settle(measure.Band, banding&p.band.holds(row), step)
			banded &= p.settled[measure.Band]
		}
	}
	w.done[measure.Fluctuation] |= arrived
	w.done[measure.Band] |= banded
	return lanes & w.done[measure.Fluctuation] & w.done[measure.Band]
}

func (p *watched) settle(rule measure.Rule, lanes uint64, step int) {
	for lane := range sim.EachLane(lanes &^ p.settled[rule]) {
		p.since[rule][lane] = step
	}
	p.settled[rule] |= lanes
}

// settlement reads off a lane that started at a given step: the settling bins, summed over the populations, and the
// last of them by the fluctuation rule. A population that has not settled counts with all the bins.
func (w *watch) settlement(lane, start, bins int) (total measure.ByRule[uint64], last int) {
	for i := range w.populations {
		p := &w.populations[i]
		for rule := range total {
			bin := bins
			if p.settled[rule]>>lane&1 != 0 {
				bin = p.since[rule][lane] - start
			}
			total[rule] += uint64(bin)
			if measure.Rule(rule) == measure.Fluctuation {
				last = max(last, bin)
			}
		}
	}
	return total, last
}

// settle fills in each lane's settlement, judging it against its own plateau.
func (t *trace) settle(w *watch, outcomes *[sim.Lanes]outcome) {
	for i := range w.populations {
		p := &w.populations[i]
		plateau := t.levels(p.population)
		for lane := range t.lanes {
			p.setTargets(lane, t.target(plateau.mean[lane], plateau.deviation[lane]))
		}
	}
	t.applyWatch(w, sim.FirstLanes(t.lanes))
	for lane := range t.lanes {
		outcomes[lane].SettlingBins, outcomes[lane].lastSettled = w.settlement(lane, 0, t.Bins)
	}
}

// meanSettling judges some lanes against the same targets, and averages their settlements.
func (t *trace) meanSettling(w *watch, lanes uint64, targets []target) (mean measure.ByRule[float64]) {
	for lane := range sim.EachLane(lanes) {
		w.setTargets(lane, targets)
	}
	t.applyWatch(w, lanes)
	for lane := range sim.EachLane(lanes) {
		total, _ := w.settlement(lane, 0, t.Bins)
		for rule, bins := range total {
			mean[rule] += float64(bins) / float64(bits.OnesCount64(lanes))
		}
	}
	return mean
}

// applyWatch shows a watch the bins of some lanes from their start, until all have settled.
func (t *trace) applyWatch(w *watch, lanes uint64) {
	w.restart(math.MaxUint64)
	var pastSkipped uint64
	for bin := range t.Bins {
		if bin == skippedBins {
			pastSkipped = lanes
		}
		if w.see(bin, lanes, pastSkipped, func(population int) []float32 { return t.row(bin, population) }) == lanes {
			return
		}
	}
}
