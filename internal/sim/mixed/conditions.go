package mixed

import (
	"slices"

	"waggle/internal/model"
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

// fences is the lookouts' fence for each state that a condition names, as rows.
type fences []fenceRows

// fenceRows has the nearest counts of one state that lie outside the fence.
type fenceRows struct {
	state        int
	below, above Row
}

// newFences returns none if there are no conditions.
func newFences(c *model.Conditions) (all fences) {
	if c != nil {
		for _, state := range c.Graph.Variables(c.Graph.Outputs...) {
			all = append(all, fenceRows{state: state})
		}
	}
	return all
}

// reset puts a lane outside, so that it is judged, and gets its fence, at the first look.
func (all fences) reset(lane int) {
	for i := range all {
		all[i].above[lane] = 0
	}
}

func (all fences) follow(lane int, w *sim.Lookout) {
	for i, r := range w.Fence {
		all[i].below[lane], all[i].above[lane] = float32(r.Low-1), float32(r.High+1)
	}
}

func (all fences) outside(e engine) (lanes uint64) {
	for i := range all {
		f := &all[i]
		lanes |= ^sim.Between(e.stateCounts(f.state)[:], &f.below, &f.above)
	}
	return lanes
}

// lookOut judges the lanes that have just had an event and left their fences, and returns those that stop.
func (e *builtIn) lookOut(l *lanes, moved uint64, slice int) (stopped uint64) {
	options := e.options[:len(e.shown)-1]
	if e.watchesUncommitted {
		e.uncommitted = Row(e.size) // The kernels leave it to the end of the slice.
		for i := range options {
			for lane, count := range &options[i].count {
				e.uncommitted[lane] -= count
			}
		}
	}
	for lane := range sim.EachLane(moved & e.fences.outside(e)) {
		e.shown[0] = int(e.size[0])
		for i := range options {
			e.shown[i+1] = int(options[i].count[lane])
			e.shown[0] -= e.shown[i+1]
		}
		if l.stopsAtCondition(lane, e.shown, (float64(slice+1)-float64(e.left[lane]))/float64(e.slices)) {
			stopped |= 1 << lane
			e.left[lane] = 0
		}
		e.fences.follow(lane, &l.lookouts[lane])
	}
	return stopped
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

// watchFences makes the machine raise the alarm for a lane that has time left, and has left its fence.
func (e *typed) watchFences() {
	m := e.machine
	var code list
	for i := range e.fences {
		f := &e.fences[i]
		code = append(code,
			instruction{op: opMember, a: &m.rows[f.state], b: &f.above, c: &m.before, d: &m.limit},
			instruction{op: opMember, a: &f.below, b: &m.rows[f.state], c: &m.before, d: &m.limit})
	}
	m.allWatches = newList(slices.Concat(m.allWatches, code))
	m.doubtWatches = newList(slices.Concat(m.doubtWatches, code))
}

// attendFences judges the lanes that have left their fences, between the choice of their next event and its change.
func (e *typed) attendFences(l *lanes, busy uint64) {
	m := e.machine
	for lane := range sim.EachLane(busy &^ e.halted & e.fences.outside(e)) {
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
	e.fences.follow(lane, &l.lookouts[lane])
	return false
}
