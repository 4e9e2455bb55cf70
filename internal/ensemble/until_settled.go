package ensemble

import (
	"context"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// runUntilSettled works through the queue block by block, as pilot.go describes.
func (e *Ensemble) runUntilSettled(ctx context.Context, work *queue) error {
	for work.next < work.end {
		block := work.next / measure.BlockSize
		first := block * measure.BlockSize
		if work.end <= first+measure.PilotsInBlock { // only pilots are asked for, so there is nothing to stop
			return e.runInFull(ctx, work, work.take)
		}
		pilots, err := e.pilotsOf(ctx, block)
		if err != nil {
			return err
		}
		for ; work.next < first+measure.PilotsInBlock; work.next++ {
			work.deliver(&pilots.outcomes[work.next-first])
		}
		take := func() (int, bool) { return work.takeBefore(first + measure.BlockSize) }
		if len(pilots.steadyStates) == 0 {
			err = e.runInFull(ctx, work, take)
		} else {
			err = e.runToSteadyStates(ctx, work, take, pilots)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// runToSteadyStates stops each realization when it arrives at a steady state. Those that take too long start again,
// and run to the end.
func (e *Ensemble) runToSteadyStates(ctx context.Context, work *queue, take func() (int, bool), pilots *Pilots) error {
	var watches []*arrivalWatch
	for _, steady := range pilots.steadyStates {
		watches = append(watches, &arrivalWatch{
			steadyState: steady, watch: newWatch(e.changeable), inside: make([]laneIntervals, len(e.changeable)),
		})
	}
	var toRerun []int
	pool := e.newLanePool()
	means := func(population int) []float32 { return e.simulator.PopulationMeans(population)[:] }
	for started := pool.fill(take); pool.busy != 0; started = pool.fill(take) {
		for lane := range sim.EachLane(started) {
			e.margins.reset(lane)
		}
		if err := pool.advance(ctx); err != nil {
			return err
		}
		e.margins.see(e.simulator)
		pastSkipped := pool.thatRan(skippedBins + 1)
		for _, a := range watches {
			a.setTargets(pool, started)
			for lane := range sim.EachLane(a.see(pool, pastSkipped, means)) {
				if o := e.outcomeOfStopped(a, pool, lane); e.awaitsNothing(o) {
					work.deliver(o)
					pool.release(lane)
				}
			}
		}
		for lane := range sim.EachLane(pool.thatRan(pilots.giveUpAfter)) {
			toRerun = append(toRerun, pool.realization[lane])
			pool.release(lane)
		}
	}
	return e.runInFull(ctx, work, func() (realization int, ok bool) {
		if ok = len(toRerun) > 0; ok {
			realization, toRerun = toRerun[0], toRerun[1:]
		}
		return realization, ok
	})
}

// arrivalWatch watches the lanes of a pool for their arrival at one steady state.
type arrivalWatch struct {
	*steadyState
	watch  *watch
	inside []laneIntervals // by population
}

// referenceOf deals the references out in turn, so that the choice depends on nothing but the realization.
func (s *steadyState) referenceOf(realization int) *reference {
	return s.references[realization%len(s.references)]
}

// setTargets gives lanes that have just started the targets of their references.
func (a *arrivalWatch) setTargets(pool *lanePool, started uint64) {
	a.watch.restart(started)
	for lane := range sim.EachLane(started) {
		ref := a.referenceOf(pool.realization[lane])
		a.watch.setTargets(lane, ref.targets)
		for population, bounds := range ref.arrival {
			a.inside[population].set(lane, bounds)
		}
	}
}

// see takes in the pool's last bin, and returns the lanes that have settled and are at the steady state now.
func (a *arrivalWatch) see(pool *lanePool, pastSkipped uint64, means func(population int) []float32) uint64 {
	arrived := a.watch.see(pool.step-1, pool.busy, pastSkipped, means)
	for population := 0; arrived != 0 && population < len(a.inside); population++ {
		arrived &= a.inside[population].holds(means(population))
	}
	// The same populations can hide a different mix of states, which may have another future.
	for lane := range sim.EachLane(arrived) {
		if a.span != nil && !a.span.holds(pool.simulator, lane, a.hiddenStates) {
			arrived &^= 1 << lane
		}
	}
	return arrived
}

// outcomeOfStopped gives the outcome of a lane that has arrived. What happened up to now, such as its settling times
// and its decision, is its own. All that is measured on the plateau is its reference's.
func (e *Ensemble) outcomeOfStopped(a *arrivalWatch, pool *lanePool, lane int) *outcome {
	o := &e.outcomes[lane]
	*o = *a.referenceOf(pool.realization[lane]).outcome
	o.Realization, o.SteadyState, o.Decided = pool.realization[lane], a.tallied, false
	o.SettlingBins, o.lastSettled = a.watch.settlement(lane, pool.start[lane], e.Bins)
	o.ChangedMind = (e.margins.clearLeaders(lane, e.Network.Size) | o.leadership.clearly).several()
	e.readEnd(lane, o)
	return o
}
