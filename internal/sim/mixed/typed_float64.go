package mixed

import (
	"context"
	"math/rand/v2"

	"waggle/internal/lib/portmath"
	"waggle/internal/model"
)

// finishInFloat64 takes a lane from the machine at a time on its clock, and through the rest of its window by the
// direct method on the float64 graph. This is exact: waits are memoryless, and whether a lane comes here never depends
// on a wait that is dropped.
func (e *typed) finishInFloat64(ctx context.Context, l *lanes, lane int, elapsed float32) error {
	e.moveOrigin(lane, float64(elapsed))
	e.halt(lane)
	e.graph.load(e.machine.rows, lane)
	e.graph.span = 1
	own := &e.lanes[lane]
	e.graph.findDormant(e.time(l, lane, own.origin), e.time(l, lane, own.end))
	for steps := 0; own.origin < own.end && l.running>>lane&1 == 1; steps++ {
		if steps%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		e.stepInFloat64(l, lane)
	}
	e.graph.store(e.machine.rows, lane)
	e.stale |= 1 << lane
	return nil
}

// stepInFloat64 moves a lane's origin to its next event, or to the end of the time that it can see ahead.
func (e *typed) stepInFloat64(l *lanes, lane int) {
	g, own := e.graph, &e.lanes[lane]
	now := own.origin
	// A lane that stops on reaching some counts never meets their rates.
	if len(e.fences) > 0 && e.stopsAtCondition(l, lane, now) {
		return
	}
	if opens := l.openingInBin(lane); opens > 0 && 1-now <= opens && e.decide(l, lane, now) {
		return
	}
	ahead, bad := g.lookAhead(now, own.end, func(share float64) float64 { return e.time(l, lane, share) })
	expected := ahead.ceiling * e.binWidth
	if bad != nil || !e.chargeFloat64(lane, expected*(ahead.end-now)) {
		e.failInFloat64(l, lane, bad, now)
		return
	}
	own.absorbed = !g.timed && ahead.ceiling == 0
	next := min(now-portmath.Log(openUniform(&own.random))/expected, ahead.end)
	if ahead.suspect && g.dormant == nil {
		if _, bad := g.evaluate(e.time(l, lane, (now+next)/2)); bad != nil {
			e.failInFloat64(l, lane, bad, now)
			return
		}
	}
	if 1-next < l.openingInBin(lane) && e.decide(l, lane, now) {
		return
	}
	for option, agents := range g.committed() {
		e.integral[option][lane] += float64(float64(agents) * (next - now))
	}
	if own.origin = next; next == ahead.end {
		return
	}
	total := ahead.ceiling
	if g.timed {
		if total, bad = g.evaluate(e.time(l, lane, next)); bad != nil {
			e.failInFloat64(l, lane, bad, next)
			return
		}
	}
	if i := pickInProportion(g.rates, max(ahead.ceiling-total, 0), openUniform(&own.random)); i != noChannel {
		g.apply(i)
		e.machine.made[lane]++
		if g.dormant != nil {
			g.findDormant(e.time(l, lane, next), e.time(l, lane, own.end))
		}
	}
}

// failInFloat64 stops a lane for a bad rate or, if there is none, for its events.
func (e *typed) failInFloat64(l *lanes, lane int, bad *model.BadRateError, now float64) {
	if bad == nil {
		e.failForEvents(l, lane, now)
		return
	}
	bad.Realization = l.realization[lane]
	e.fail(l, lane, bad)
}

// openUniform returns the midpoint of one of 2⁵² equal parts of (0, 1).
func openUniform(random *rand.PCG) float64 {
	return float64(float64(random.Uint64()>>11|1) * 0x1p-53)
}
