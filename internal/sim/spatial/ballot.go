package spatial

import (
	"math"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// ballot watches a swarm for its quorum and its conditions. It draws no random number, so they change no path.
type ballot struct {
	quorum    *model.Quorum
	stops     bool         // the realization ends with its decision
	committed [][]int      // the states of each option
	support   []int        // by option
	lookout   *sim.Lookout // or nil

	pending, opened  bool // a decision is still to come; the quorum counts
	decided, stopped bool
	option           int
	time, stopTime   float64
	looking          bool // a condition is still to be met
}

// reopen begins a realization with its counts at t = 0.
func (b *ballot) reopen(counts []int) {
	b.pending, b.opened, b.decided, b.stopped = b.quorum != nil, false, false, false
	if b.open(counts, 0); b.lookout != nil {
		b.lookout.Reset(counts)
		b.heedLookout()
	}
}

func (b *ballot) heedLookout() {
	if b.looking = b.lookout.Pending(); b.lookout.Stopped {
		b.pending, b.stopped, b.stopTime = false, true, b.lookout.StopTime
	}
}

// open takes counts that have held since the last event, and still do at a time. If the quorum has begun to count in
// between, they are judged as of then.
func (b *ballot) open(counts []int, t float64) {
	if b.pending && !b.opened && t >= b.quorum.After {
		b.opened = true
		b.judgeQuorum(counts, b.quorum.After)
	}
}

// judge takes the counts that an event has left.
func (b *ballot) judge(counts []int, t float64) {
	if b.pending && b.opened {
		b.judgeQuorum(counts, t)
	}
	if b.looking && b.lookout.Outside(counts) {
		b.lookout.Judge(counts, t)
		b.heedLookout()
	}
}

// leeway is a number of changes, from some counts and up to a time, that can meet no quorum and no condition.
func (b *ballot) leeway(counts []int, t float64) int {
	most := math.MaxInt
	if b.pending && t >= b.quorum.After {
		if !b.opened {
			return 0
		}
		b.countSupport(counts)
		for option, support := range b.support {
			most = min(most, b.quorum.Agents[option]-support-1)
		}
	}
	if b.looking {
		for _, fence := range b.lookout.Fence {
			if most = min(most, fence.High-counts[fence.State]); fence.Low > 0 {
				most = min(most, counts[fence.State]-fence.Low)
			}
		}
	}
	return most
}

func (b *ballot) countSupport(counts []int) {
	for option, states := range b.committed {
		b.support[option] = 0
		for _, state := range states {
			b.support[option] += counts[state]
		}
	}
}

func (b *ballot) judgeQuorum(counts []int, t float64) {
	b.countSupport(counts)
	if b.option, b.decided = b.quorum.Decided(b.support); b.decided {
		b.pending, b.stopped, b.time, b.stopTime = false, b.stops, t, t
	}
}
