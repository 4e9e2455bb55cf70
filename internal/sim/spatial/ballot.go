package spatial

import "waggle/internal/model"

// ballot watches a swarm for its quorum. It draws no random number, so a quorum changes no path.
type ballot struct {
	quorum    *model.Quorum
	stops     bool    // the realization ends with its decision
	committed [][]int // the states of each option
	support   []int   // by option

	pending, opened  bool // a decision is still to come; the quorum counts
	decided, stopped bool
	option           int
	time             float64
}

// reopen forgets the last realization.
func (b *ballot) reopen() {
	b.pending, b.opened, b.decided, b.stopped = b.quorum != nil, false, false, false
}

// open takes counts that have held since the last event, and still do at a time. If the quorum has begun to count in
// between, they are judged as of then.
func (b *ballot) open(counts []int, t float64) {
	if b.pending && !b.opened && t >= b.quorum.After {
		b.opened = true
		b.judge(counts, b.quorum.After)
	}
}

// judge takes the counts that an event has left.
func (b *ballot) judge(counts []int, t float64) {
	if !b.pending || !b.opened {
		return
	}
	for option, states := range b.committed {
		b.support[option] = 0
		for _, state := range states {
			b.support[option] += counts[state]
		}
	}
	if b.option, b.decided = b.quorum.Decided(b.support); b.decided {
		b.pending, b.stopped, b.time = false, b.stops, t
	}
}
