package measure

import "context"

// runUntilSettled works through the queue block by block, as pilot.go describes.
func (e *Ensemble) runUntilSettled(ctx context.Context, work *queue) error {
	for work.next < work.end {
		block := work.next / blockSize
		first := block * blockSize
		if work.end <= first+pilotsInBlock { // only pilots are asked for, so there is nothing to stop
			return e.runInFull(ctx, work, work.take)
		}
		pilots, err := e.pilotsOf(ctx, block)
		if err != nil {
			return err
		}
		for ; work.next < first+pilotsInBlock; work.next++ {
			work.deliver(&pilots.outcomes[work.next-first])
		}
		take := func() (int, bool) { return work.takeBefore(first + blockSize) }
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
	for _, h := range pilots.steadyStates {
		watches = append(watches, &arrivalWatch{
			steadyState: h, watch: newWatch(e.changeable), inside: make([]laneIntervals, len(e.changeable)),
		})
	}
	var toRerun []int
	r := e.newLanePool()
	means := func(population int) []float32 { return e.simulator.PopulationMeans(population)[:] }
	for started := r.fill(take); r.busy != 0; started = r.fill(take) {
		for lane := range eachLane(started) {
			e.margins.reset(lane)
		}
		if err := r.advance(ctx); err != nil {
			return err
		}
		e.margins.see(e.simulator)
		pastSkipped := r.thatRan(skippedBins + 1)
		for _, a := range watches {
			a.setTargets(r, started)
			for lane := range eachLane(a.see(r, pastSkipped, means)) {
				if o := e.outcomeOfStopped(a, r, lane); o.decided || !e.layout.hasQuorum {
					work.deliver(o)
					r.release(lane)
				}
			}
		}
		for lane := range eachLane(r.thatRan(pilots.giveUpAfter)) {
			toRerun = append(toRerun, r.realization[lane])
			r.release(lane)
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
func (h *steadyState) referenceOf(realization int) *reference {

	return h.references[realization%len(h.references)]
}

// setTargets gives lanes that have just started the targets of their references.
func (a *arrivalWatch) setTargets(r *lanePool, started uint64) {
	a.watch.restart(started)
	for lane := range eachLane(started) {
		l := a.referenceOf(r.realization[lane])
		a.watch.setTargets(lane, l.targets)
		for population, bounds := range l.arrival {
			a.inside[population].set(lane, bounds)
		}
	}
}

// see takes in the pool's last bin, and returns the lanes that have settled and are at the steady state now.
func (a *arrivalWatch) see(r *lanePool, pastSkipped uint64, means func(population int) []float32) uint64 {
	arrived := a.watch.see(r.step-1, r.busy, pastSkipped, means)
	for population := 0; arrived != 0 && population < len(a.inside); population++ {
		arrived &= a.inside[population].holds(means(population))
	}
	// The same populations can hide a different mix of states, which may have another future.
	for lane := range eachLane(arrived) {
		if a.span != nil && !a.span.holds(r.simulator, lane, a.hiddenStates) {
			arrived &^= 1 << lane
		}
	}
	return arrived
}

// outcomeOfStopped gives the outcome of a lane that has arrived. What happened up to now, such as its settling times
// and its decision, is its own. All that is measured on the plateau is its reference's.
func (e *Ensemble) outcomeOfStopped(a *arrivalWatch, r *lanePool, lane int) *outcome {
	o := &e.outcomes[lane]
	*o = *a.referenceOf(r.realization[lane]).outcome
	o.realization, o.steadyState, o.decided = r.realization[lane], a.steadyState, false
	o.settlement = a.watch.settlement(lane, r.start[lane], e.Bins)
	o.changedMind = (e.margins.clearLeaders(lane, e.Process.Size) | o.leadership.clearly).several()
	e.readDecision(lane, o)
	return o
}
