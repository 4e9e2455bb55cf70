package spatial

import "slices"

// turn has an agent's old state above turnShift, and its new one below. Storing a narrower type is much slower.
type turn uint32

// turnShift puts the old state where the index of the copying kernel's outcomes has it.
const turnShift = 12

func turnOf(from, to uint8) turn { return turn(from)<<turnShift | turn(to) }

func (t turn) from() uint8 { return uint8(t >> turnShift) }

func (t turn) to() uint8 { return uint8(t) }

// enter accounts for some tries that have been made.
func (b *tries) enter(s *swarm, first, end int) {
	const mostStates = 16 // countAll takes a pass for each, which must also be long enough to pay
	if s.witness != nil || len(s.counts) > mostStates || end-first < tallyWidth || !b.countAll(s, first, end) {
		b.enterEach(s, first, end)
	}
}

// enterEach enters the changes, and takes back those that came after the realization stopped.
func (b *tries) enterEach(s *swarm, first, end int) {
	var changing [triesAtOnce]uint8
	count := 0
	for try, t := range b.turns[first:end] {
		changing[uint8(count)] = uint8(first + try)
		count += oneIf(t.from() != t.to())
	}
	for i, try := range changing[:count] {
		if !s.enter([]change{{int32(b.agents[try]), b.turns[try].from(), b.turns[try].to()}}, b.time(int(try))) {
			for _, late := range slices.Backward(changing[i:count]) {
				s.states[b.agents[late]] = b.turns[late].from()
			}
			return
		}
	}
}

// countAll does what count does for each change, a state at a time. The last state gains what the others lose. If the
// changes are so many that each must be judged, it does nothing and reports false.
func (b *tries) countAll(s *swarm, first, end int) bool {
	start, stop := first&^(tallyWidth-1), (end+tallyWidth-1)&^(tallyWidth-1)
	clear(b.turns[start:first])
	clear(b.turns[end:stop])
	sum, last := tally(b, start, stop, 0), len(s.counts)-1
	if sum.changes > s.leeway(s.counts, b.time(end-1)) {
		return false
	}
	s.events += uint64(sum.changes)
	for state := range last {
		if state > 0 {
			sum = tally(b, start, stop, uint8(state))
		}
		area := float64(float64(sum.agents)*(s.binEnd-b.origin)) - float64(float64(sum.ticks)*b.tick)
		s.counts[state] += sum.agents
		s.counts[last] -= sum.agents
		s.area[state] += area
		s.area[last] -= area
	}
	return true
}

// flow sums up some tries for one state.
type flow struct {
	agents  int   // that entered it, less those that left
	ticks   int64 // the times at which they entered, less those at which they left
	changes int   // of any state
}

const tallyWidth = 8

// tallyInGo takes a start and a later stop that are multiples of tallyWidth.
func tallyInGo(b *tries, start, stop int, state uint8) flow {
	var sum flow
	ticks := b.ticks[start:stop]
	for i, t := range b.turns[start:stop] {
		gain := oneIf(t.to() == state) - oneIf(t.from() == state)
		sum = flow{sum.agents + gain, sum.ticks + int64(gain)*int64(ticks[i]), sum.changes + oneIf(t.from() != t.to())}
	}
	return sum
}
