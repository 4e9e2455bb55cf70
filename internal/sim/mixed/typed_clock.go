package mixed

import (
	"context"
	"math"

	"waggle/internal/sim"
)

// enterBins gives some lanes the windows of their bins. A lane that is ready needs none.
func (e *typed) enterBins(l *lanes, some uint64) {
	for lane := range sim.EachLane(some &^ e.ready) {
		own := &e.lanes[lane]
		own.end, own.inFloat64, own.windows = 0, 0, e.windows.of(l.bin[lane])
	}
}

// enterWindows sets the machine for the next window of some lanes.
func (e *typed) enterWindows(ctx context.Context, l *lanes, some uint64) error {
	for lane := range sim.EachLane(some &^ e.ready) {
		own := &e.lanes[lane]
		w := &own.windows[0]
		if own.origin, own.end, own.windows = own.end, w.end, own.windows[1:]; w.admitted {
			e.setWindow(l, lane, w)
		} else if err := e.finishInFloat64(ctx, l, lane, 0); err != nil {
			return err
		}
	}
	return nil
}

func (e *typed) setWindow(l *lanes, lane int, w *window) {
	m, lane := e.machine, lane&(Lanes-1) // The mask spares the bounds checks.
	for i, bounds := range w.signals {
		signal := &e.program.Signals[i]
		m.rows[signal.Low][lane], m.rows[signal.High][lane] = float32(bounds.Low), float32(bounds.High)
		if e.wide != nil {
			e.wide.setSignal(i, lane, bounds)
		}
	}
	if m.least[lane] = w.least; e.lanes[lane].absorbed {
		m.least[lane] = -infinity
	}
	e.setClock(l, lane)
	e.halted &^= 1 << lane
	if len(w.signals) == 0 && (l.undecided>>lane&1 == 0 || l.bin[lane] > l.openBin) {
		e.ready |= 1 << lane // The quorum has opened, if any, so all its later bins are like this one.
	}
}

// setClock starts the machine's clock for a lane at its origin.
func (e *typed) setClock(l *lanes, lane int) {
	m, own := e.machine, &e.lanes[lane]
	m.elapsed[lane], m.limit[lane], m.opens[lane] = 0, float32(own.end-own.origin), infinity
	if l.undecided>>lane&1 == 0 {
		return
	}
	switch left := l.openingInBin(lane); {
	case left == 0:
	case 1-left <= own.origin:
		m.opens[lane] = -1
	default:
		m.opens[lane] = float32(1 - left - own.origin)
	}
}

// clockSteps is how many steps a float32 clock runs before it starts again from 0. So it resolves every wait, however
// many events a bin holds.
const clockSteps = 1024

// clocks says when each lane's clock must start again. A lane that has time left takes part in every step, so that is
// after the same events of its own, whatever its neighbours do.
type clocks struct {
	steps   uint64        // made since all lanes last started together
	started [Lanes]uint64 // the step at which each clock last stood at 0
	oldest  uint64        // no later than that of any lane with time left
}

func (c *clocks) start(lane int)       { c.started[lane] = c.steps }
func (c *clocks) untilRestart() uint64 { return c.oldest + clockSteps - c.steps }

// due returns those of the lanes with time left whose clocks must start again now.
func (c *clocks) due(going uint64) (due uint64) {
	if c.untilRestart() > 0 {
		return 0
	}
	c.oldest = c.steps
	for lane := range sim.EachLane(going) {
		if c.steps-c.started[lane] == clockSteps {
			due |= 1 << lane
			c.start(lane)
		}
		c.oldest = min(c.oldest, c.started[lane])
	}
	return due
}

func (e *typed) restartClocks(l *lanes, going uint64) {
	m := e.machine
	for lane := range sim.EachLane(e.clocks.due(going)) {
		own := &e.lanes[lane]
		e.moveOrigin(lane, min(float64(m.elapsed[lane]), own.end-own.origin))
		e.setClock(l, lane)
		if ahead := float64(m.ceiling[lane]) * math.Ln2 * (own.end - own.origin); !e.withinLimit(lane, ahead) {
			e.failForEvents(l, lane, own.origin)
		}
	}
}

// moveOrigin moves a lane's origin on by a time on the machine's clock, which must be no earlier than its last event.
// It integrates by parts: a count's last value times the time, less its area.
func (e *typed) moveOrigin(lane int, elapsed float64) {
	lane &= Lanes - 1 // which spares the bounds checks
	for _, state := range e.committed {
		state.integral[lane] += float64(float64(state.count[lane])*elapsed) - float64(state.area[lane])
		state.area[lane] = 0
	}
	e.lanes[lane].origin += elapsed
	e.carried |= 1 << lane
	e.ready &^= 1 << lane
}

// time is the model's time at a share of a lane's bin.
func (e *typed) time(l *lanes, lane int, share float64) float64 {
	return (float64(l.bin[lane]) + share) * e.binWidth
}
