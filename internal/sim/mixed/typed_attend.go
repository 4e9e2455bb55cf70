package mixed

import (
	"context"
	"math"

	"waggle/internal/sim"
)

// attend looks at each lane after an alarm, between the choice of its event and the change. It does to a lane only what
// that lane's own rows call for, so a neighbour's alarm changes nothing.
func (e *typed) attend(ctx context.Context, l *lanes, busy uint64) (err error) {
	m := e.machine
	if len(e.fences) > 0 {
		e.attendFences(l, busy)
	}
	sure := m.ceiling
	if len(m.running) > 0 {
		sure = m.running[len(m.running)-1]
	}
	for lane := range sim.EachLane(busy &^ e.halted & m.suspects(sure)) {
		switch {
		case m.outOfRange(lane):
			m.dropEvent(lane)
			err = e.finishInFloat64(ctx, l, lane, m.before[lane])
		case m.opens[lane] < m.elapsed[lane] && e.watched(lane) && e.stopsAtQuorum(l, lane):
			m.dropEvent(lane)
			e.halt(lane)
		case m.hasEvent(lane) && (m.nearBoundary(lane) || m.target[lane] >= sure[lane]):
			err = e.settleDoubt(ctx, l, lane)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// watched reports whether some option holds the quorum in a lane, by the rows of the program.
func (e *typed) watched(lane int) bool {
	for _, watch := range e.program.Watches {
		if e.machine.rows[watch.Agents][lane] >= e.machine.rows[watch.Bar][lane] {
			return true
		}
	}
	return false
}

// stopsAtQuorum records the decision of a lane whose counts hold the quorum.
func (e *typed) stopsAtQuorum(l *lanes, lane int) bool {
	e.graph.load(e.machine.rows, lane)
	e.machine.opens[lane] = infinity
	return e.decide(l, lane, e.lanes[lane].origin+float64(e.machine.before[lane]))
}

// decide records a decision if the loaded counts, which hold since some time, make one. It reports whether the lane
// has stopped.
func (e *typed) decide(l *lanes, lane int, since float64) (stopped bool) {
	if option, ok := e.quorum.Decided(e.graph.committed()); ok {
		l.decideInBin(lane, option, 1-since)
	}
	return l.running>>lane&1 == 0
}

// settleDoubt chooses the event of a lane whose target lies in a margin, or above the rates' low bounds.
//
// Each channel must have the probability rate/ceiling, with its float64 rate at this very instant. The machine already
// gives it most of that: the share of the random numbers for which it takes the channel with no doubt. The rest is
// the channel's shortfall. A doubt goes to a channel in proportion to that, or to no event in proportion to what the
// rates leave of the ceiling. So a rate is honoured to float64's precision however small it is beside the others, and
// thinning is exact.
func (e *typed) settleDoubt(ctx context.Context, l *lanes, lane int) error {
	m, g, own := e.machine, e.graph, &e.lanes[lane]
	now := own.origin + float64(m.elapsed[lane])
	g.load(m.rows, lane)
	total, bad := g.evaluate(e.time(l, lane, now))
	if bad != nil || !e.chargeFloat64(lane, 0) {
		m.dropEvent(lane)
		e.failInFloat64(l, lane, bad, now)
		return nil
	}
	ceiling := float64(float64(m.ceiling[lane]) * math.Ln2 / e.binWidth)
	shortfalls := e.shortfalls(lane, max(ceiling, total))
	unused := max(ceiling-total, 0) / ceiling
	channel := pickInProportion(shortfalls, unused, openUniform(&own.random))
	m.setEvent(lane, e.program.Words, channel)
	if channel != noChannel {
		return nil
	}
	m.dropEvent(lane)
	// Where the ceiling is far too high, float64 does better, as it shortens its windows to suit the lane.
	if wasted := (ceiling - total) * e.binWidth * (own.end - now); unused > 0.9 && wasted > 16 {
		return e.finishInFloat64(ctx, l, lane, m.elapsed[lane])
	}
	return nil
}

// shortfalls gives, by channel, its evaluated rate as a share of ceiling, less the share that the machine gives it.
func (e *typed) shortfalls(lane int, ceiling float64) []float64 {
	m, g := e.machine, e.graph
	g.shortfalls = g.shortfalls[:0]
	from := float32(0)
	for i, channel := range e.program.Channels {
		rate := 0.0
		for _, transition := range channel.Transitions {
			rate += g.rates[transition]
		}
		to := m.running[i][lane]
		g.shortfalls = append(g.shortfalls, max(rate/ceiling-sureShare(from, to, m.ceiling[lane]), 0))
		from = to
	}
	return g.shortfalls
}

// choices is the number of values that uniform returns.
const choices = 1 << 23

// sureShare counts the choices whose target lies between two boundaries, and past the margin of the lower one.
func sureShare(from, to, ceiling float32) float64 {
	// firstChoice is the first whose target lies at least so far past a boundary. The guess is at most 3 too low.
	firstChoice := func(boundary, past float32) int {
		guess := (float64(boundary) + float64(past)) / float64(ceiling) * choices
		choice := max(int(min(guess, choices))-2, 0)
		for choice < choices && float32(ceiling*uniform(uint32(choice)<<9))-boundary < past {
			choice++
		}
		return choice
	}
	return float64(float64(max(firstChoice(to, 0)-firstChoice(from, ceiling*margin), 0)) / choices)
}

// pickInProportion returns the index of a weight, or noChannel in proportion to none.
func pickInProportion(weights []float64, none, uniform float64) int {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	target, running := (total+none)*uniform, 0.0
	for i, weight := range weights {
		if running += weight; target < running {
			return i
		}
	}
	return noChannel
}
