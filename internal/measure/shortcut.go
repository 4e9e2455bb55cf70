package measure

import "context"

// runUntilSettled works through the queue block by block, as pilot.go describes.
func (e *Ensemble) runUntilSettled(ctx context.Context, work *queue) error {
	for work.next < work.end {
		block := work.next / blockSize
		first := block * blockSize
		if work.end <= first+pilotsInBlock { // nobody borrows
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
		if len(pilots.homes) == 0 {
			err = e.runInFull(ctx, work, take)
		} else {
			err = e.runToHomes(ctx, work, take, pilots)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// runToHomes stops each realization when it arrives at a home. Those that do not start again, and run to the end.
func (e *Ensemble) runToHomes(ctx context.Context, work *queue, take func() (int, bool), pilots *Pilots) error {
	var approaches []*approach
	for _, h := range pilots.homes {
		approaches = append(approaches, &approach{
			home: h, watch: newWatch(e.changeable), inside: make([]window, len(e.changeable)),
		})
	}
	var strays []int
	r := e.newRelay()
	means := func(population int) []float32 { return e.simulator.PopulationMeans(population)[:] }
	for started := r.fill(take); r.busy != 0; started = r.fill(take) {
		for lane := range eachLane(started) {
			e.margins.reset(lane)
		}
		if err := r.advance(ctx); err != nil {
			return err
		}
		e.margins.see(e.simulator)
		mature := r.thatRan(skippedBins + 1)
		for _, a := range approaches {
			a.aim(r, started)
			for lane := range eachLane(a.see(r, mature, means)) {
				if o := e.borrow(a, r, lane); o.decided || !e.layout.hasQuorum {
					work.deliver(o)
					r.release(lane)
				}
			}
		}
		for lane := range eachLane(r.thatRan(pilots.patience)) {
			strays = append(strays, r.realization[lane])
			r.release(lane)
		}
	}
	return e.runInFull(ctx, work, func() (realization int, ok bool) {
		if ok = len(strays) > 0; ok {
			realization, strays = strays[0], strays[1:]
		}
		return realization, ok
	})
}

// approach watches the lanes of a relay for their arrival at one home.
type approach struct {
	*home
	watch  *watch
	inside []window // by population
}

func (h *home) lenderOf(realization int) *lender { return h.lenders[realization%len(h.lenders)] }

// aim gives lanes that have just started the targets of their lenders.
func (a *approach) aim(r *relay, started uint64) {
	a.watch.restart(started)
	for lane := range eachLane(started) {
		l := a.lenderOf(r.realization[lane])
		a.watch.aim(lane, l.targets)
		for population, home := range l.home {
			a.inside[population].set(lane, home)
		}
	}
}

// see takes in the relay's last bin, and returns the lanes that have settled and are at home now.
func (a *approach) see(r *relay, mature uint64, means func(population int) []float32) uint64 {
	arrived := a.watch.see(r.step-1, r.busy, mature, means)
	for population := 0; arrived != 0 && population < len(a.inside); population++ {
		arrived &= a.inside[population].holds(means(population))
	}
	return arrived
}

// borrow joins the past of a lane that has arrived to the plateau of its lender.
func (e *Ensemble) borrow(a *approach, r *relay, lane int) *outcome {
	o := &e.outcomes[lane]
	*o = *a.lenderOf(r.realization[lane]).outcome
	o.realization, o.home, o.decided = r.realization[lane], a.home, false
	o.settlement = a.watch.settlement(lane, r.start[lane], e.Bins)
	o.changedMind = (e.margins.clearLeaders(lane, e.Process.Size) | o.leadership.clearly).several()
	e.readDecision(lane, o)
	return o
}
