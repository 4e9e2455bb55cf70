package mixed

import (
	"math"

	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed/compile"
)

// TypedEventCost is about what an event of a typed model costs, in events of a built-in model with two options.
func TypedEventCost(network *model.Network) float64 { return compile.Cost(network) }

// MostTypedCost is the cap on the events of one realization of a typed model, times their TypedEventCost.
const MostTypedCost = 2e9

// float64Steps is how many events one step in float64 counts as.
const float64Steps = 32

type eventLimit struct {
	most uint64
	// A burst of events is over once it has moved every agent a few times. After so many in one bin, the pace is taken
	// to last, so that a hopeless realization fails in seconds.
	burst uint64
}

func newEventLimit(network *model.Network) eventLimit {
	most := uint64(math.Round(MostTypedCost / TypedEventCost(network)))
	return eventLimit{most: most, burst: most/256 + uint64(8*network.Size)}
}

// withinLimit reports whether a lane may go on. At its pace, so many more events lie ahead in the bin.
func (e *typed) withinLimit(lane int, ahead float64) bool {
	made := uint64(e.machine.made[lane])
	lasting := made+e.lanes[lane].inFloat64 > e.limit.burst
	return e.spent[lane]+made <= e.limit.most && !(lasting && ahead > float64(e.limit.most))
}

// chargeFloat64 is withinLimit after one more step in float64.
func (e *typed) chargeFloat64(lane int, ahead float64) bool {
	e.spent[lane] += float64Steps
	e.lanes[lane].inFloat64 += float64Steps
	e.ready &^= 1 << lane // so that the next bin starts inFloat64 anew
	return e.withinLimit(lane, ahead)
}

// countEvents adds up the events of some lanes at the end of their bins, and holds each to the limit.
func (e *typed) countEvents(l *lanes, some uint64) {
	made := &e.machine.made
	for lane := range sim.EachLane(some) {
		e.events += uint64(made[lane])
		e.spent[lane] += uint64(made[lane])
		if made[lane] = 0; e.spent[lane] > e.limit.most && l.running>>lane&1 == 1 {
			e.failForEvents(l, lane, 1)
		}
	}
}

func (e *typed) failForEvents(l *lanes, lane int, now float64) {
	e.fail(l, lane, &sim.EventLimitError{
		Realization: l.realization[lane], Time: e.time(l, lane, now), Limit: float64(e.limit.most),
	})
}
