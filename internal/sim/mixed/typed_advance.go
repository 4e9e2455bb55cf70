package mixed

import (
	"context"

	"waggle/internal/sim"
)

func (e *typed) mostBins() int {
	if !e.pace.gainsByRunningFree() {
		return 1
	}
	return min(e.history.mostBins(), mostCarriedBins(len(e.integral)))
}

// advance takes each lane through the windows of its bins. A lane that fails stops, and the others finish that bin, so
// that the error does not depend on which came to it first.
func (e *typed) advance(ctx context.Context, l *lanes, bins int) (events uint64, err error) {
	m, busy := e.machine, l.running
	e.failure, e.events, e.pace.inStep = nil, 0, bins == 1
	e.history.begin(bins)
	e.carriedMeans.begin(bins, len(e.integral)+1)
	for lane := range sim.EachLane(^busy &^ e.halted) {
		e.halt(lane)
	}
	e.enterBins(l, busy)
	if err := e.enterWindows(ctx, l, busy); err != nil {
		return e.events, err
	}
	e.startWindows(l, busy)
	e.touched = busy
	for busy != 0 {
		budget := min(e.pace.steps(), m.stride, e.clocks.untilRestart())
		going, err := e.steps(ctx, l, busy, budget)
		if err != nil {
			return e.events, err
		}
		e.clocks.steps += budget
		moved, err := e.moveOn(ctx, l, busy&^going)
		if err != nil {
			return e.events, err
		}
		e.restartClocks(l, going)
		busy = going | moved
	}
	if e.pace.noteEvents(e.events); e.failure == nil {
		e.history.end()
	}
	return e.events, e.failure
}

// steps makes some steps in each group that has a busy lane, and returns the lanes that have time left.
func (e *typed) steps(ctx context.Context, l *lanes, busy, budget uint64) (going uint64, err error) {
	m, slots := e.machine, uint64(0)
	for rest := busy; rest != 0; {
		group := m.turnToGroup(rest)
		rest &^= group
		if m.watches = m.doubtWatches; busy&group&l.undecided != 0 {
			m.watches = m.allWatches
		}
		if e.stale&group&busy != 0 {
			m.do(m.refresh)
			e.stale &^= group & busy
		}
		if e.wide != nil {
			e.wide.update(m.rows, m.first, m.end)
		}
		m.budget = budget
		reason := m.resume(atStep)
		for ; reason == alarmed; reason = m.resume(atChange) {
			if err := e.attend(ctx, l, busy&group); err != nil {
				return 0, err
			}
		}
		if slots += slotsOf(busy&group, budget, m.budget); reason == spent {
			going |= m.going << m.first
		}
	}
	e.pace.notePause(slots, busy&^going)
	return going & busy, ctx.Err()
}

// moveOn takes the lanes that have finished a window into their next, and returns those that have one.
func (e *typed) moveOn(ctx context.Context, l *lanes, finished uint64) (moved uint64, err error) {
	var inBin uint64 // the lanes whose bins have more windows
	for lane := range sim.EachLane(finished & l.running &^ e.ready) {
		own := &e.lanes[lane]
		if inBin |= bit(len(own.windows) > 0) << lane; (inBin|e.carried)>>lane&1 == 1 {
			e.moveOrigin(lane, own.end-own.origin)
		}
	}
	e.countEvents(l, finished&^inBin)
	for lane := range sim.EachLane(finished &^ inBin & e.carried) {
		e.averageCarried(lane)
	}
	crossing := finished &^ inBin & l.running &^ e.history.inLastBin
	e.history.cross(l, crossing)
	e.enterBins(l, crossing)

	moved = inBin | crossing
	e.startWindows(l, moved)
	return moved, e.enterWindows(ctx, l, moved)
}

// startWindows reseeds some lanes, and sets their clocks to 0. The machine can do so only for all lanes at once.
func (e *typed) startWindows(l *lanes, some uint64) {
	m := e.machine
	if l.running&^some == 0 {
		for rest := some; rest != 0; {
			rest &^= m.turnToGroup(rest)
			m.resume(atWindow)
		}
		e.clocks = clocks{}
		return
	}
	m.slice.reseed(&m.realization, some)
	for lane := range sim.EachLane(some) {
		m.elapsed[lane] = 0
		e.clocks.start(lane)
	}
}

func (e *typed) show(bin int) {
	m := e.machine
	e.history.recall(bin)
	for rest := e.touched; rest != 0; {
		rest &^= m.turnToGroup(rest)
		m.do(m.summary)
	}
	e.carriedMeans.show(bin, m.means)
}
