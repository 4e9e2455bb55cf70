package mixed

import (
	"slices"

	"waggle/internal/sim"
)

// This file is how each engine shows its counts to the lanes' lookouts. An engine does so before it looks for the
// quorum in the same counts, and before it judges their rates.

// stopsAtCondition shows a lookout the counts that hold since a share of its lane's bin, and reports whether the lane
// ends there.
func (l *lanes) stopsAtCondition(lane int, counts []int, shareOfBin float64) bool {
	w := &l.lookouts[lane]
	return w.Outside(counts) && w.Judge(counts, (float64(l.bin[lane])+shareOfBin)*l.binWidth)
}

// decideAtStops looks for the quorum in the counts at which a condition has stopped some lanes.
func (s *Simulator) decideAtStops(stopped uint64) {
	l := &s.lanes
	for lane := range sim.EachLane(stopped & l.undecided) {
		if w := &l.lookouts[lane]; w.Stopped && w.StopTime >= l.after {
			s.decideNow(lane, w.StopTime)
		}
	}
}

// Reached has, by condition, the first time at which it held in a lane, or NaN.
func (s *Simulator) Reached(lane int) []float64 { return s.lanes.lookouts[lane].Times }

// sliceLookout serves the twin of the float32 kernels, which alone can show the counts after every event.
type sliceLookout struct {
	lanes               *lanes
	lane, slice, slices int
	counts              []int  // by state
	stopped             uint64 // the lanes that have in this slice
}

// stops takes counts that hold since the time left in the slice.
func (w *sliceLookout) stops(options []scalarOption, uncommitted, left float32) bool {
	w.counts[0] = int(uncommitted)
	for i := range options {
		w.counts[i+1] = int(options[i].count)
	}
	if !w.lanes.stopsAtCondition(w.lane, w.counts, (float64(w.slice+1)-float64(left))/float64(w.slices)) {
		return false
	}
	w.stopped |= 1 << w.lane
	return true
}

// lookOut shows the busy lanes' counts, and returns the lanes that go on.
func (e *precise) lookOut(l *lanes, busy uint64) uint64 {
	for lane := range sim.EachLane(busy) {
		e.shown[0] = int(e.size[0])
		for i := range e.inUse {
			e.shown[i+1] = int(e.inUse[i].count[lane])
			e.shown[0] -= e.shown[i+1]
		}
		if l.stopsAtCondition(lane, e.shown, 1-e.left[lane]) {
			l.running &^= 1 << lane
		}
	}
	return busy & l.running
}

// fenceRows is the lookouts' fence for one state, as the nearest counts outside it.
type fenceRows struct {
	state        int
	below, above Row
}

// watchFences makes the machine raise the alarm for a lane that has time left, and has left its fence.
func (e *typed) watchFences(states []int) {
	m := e.machine
	e.fences = make([]fenceRows, len(states))
	var code list
	for i, state := range states {
		f := &e.fences[i]
		f.state = state
		code = append(code,
			instruction{op: opMember, a: &m.rows[state], b: &f.above, c: &m.before, d: &m.limit},
			instruction{op: opMember, a: &f.below, b: &m.rows[state], c: &m.before, d: &m.limit})
	}
	m.allWatches = newList(slices.Concat(m.allWatches, code))
	m.doubtWatches = newList(slices.Concat(m.doubtWatches, code))
}

// attendFences judges the lanes that have left their fences, between the choice of their next event and its change.
func (e *typed) attendFences(l *lanes, busy uint64) {
	m, outside := e.machine, uint64(0)
	for i := range e.fences {
		f := &e.fences[i]
		for lane, count := range &m.rows[f.state] {
			outside |= (bit(count <= f.below[lane]) | bit(count >= f.above[lane])) << lane
		}
	}
	for lane := range sim.EachLane(busy &^ e.halted & outside) {
		e.graph.load(m.rows, lane)
		if e.stopsAtCondition(l, lane, e.lanes[lane].origin+float64(m.before[lane])) {
			m.dropEvent(lane)
			e.halt(lane)
		}
	}
}

// stopsAtCondition judges the loaded counts, which hold since some time, and reports whether the lane has stopped.
func (e *typed) stopsAtCondition(l *lanes, lane int, since float64) bool {
	left := 1 - since // rounded as for a quorum, so that a condition that is one has its very time
	if l.stopsAtCondition(lane, e.graph.counts, 1-left) {
		l.running &^= 1 << lane
		return true
	}
	for i, r := range l.lookouts[lane].Fence {
		e.fences[i].below[lane], e.fences[i].above[lane] = float32(r.Low-1), float32(r.High+1)
	}
	return false
}
