package spatial

import (
	"waggle/internal/lib/random"
)

// kernel takes a swarm through time.
type kernel interface {
	// start takes the swarm over as it is now. It reports false if the kernel cannot run it in its present world.
	start() bool
	// run goes on until the bin is over, the swarm has ended, or its steps have reached a number.
	run(steps uint64)
	// pace is how many tries the kernel makes in a unit of time.
	pace() float64
}

// tries holds the next tries of a kernel whose pace is constant. They depend on no state, so they are drawn in batches,
// with vector instructions. A batch goes on across the edges of bins.
type tries struct {
	source       random.Batches
	origin, tick float64 // the time at which the batch began, and the unit of its ticks
	taken        int
	ticks        [triesAtOnce]int32
	choices      [triesAtOnce]uint64 // a number for each try, which chooses an agent and what it does

	// What each try did. Each has its own place, also one that changed nothing, so that no branch need depend on that.
	agents [triesAtOnce]uint32
	turns  [triesAtOnce]turn
}

const triesAtOnce = random.BatchSize

// start begins tries that come at a pace. A waiting time has no memory, so those that were left can be dropped.
func (b *tries) start(s *swarm, pace float64) {
	b.source, b.tick = s.source.Batches(), 1/pace/random.TicksPerWait
	b.draw(s.now)
}

func (b *tries) draw(origin float64) {
	b.origin, b.taken = origin, 0
	b.source.Arrivals(&b.ticks, &b.choices)
}

func (b *tries) time(try int) float64 { return b.origin + float64(float64(b.ticks[try])*b.tick) }

// take gives the next tries within the bin. It moves the swarm's clock to the last of the batch, or to the end of the
// bin if that comes first.
func (b *tries) take(s *swarm) (first, end int) {
	if b.taken == triesAtOnce {
		b.draw(b.time(triesAtOnce - 1))
	}
	first, end = b.taken, triesAtOnce
	if s.now = b.time(end - 1); !(s.now < s.binEnd) {
		s.now, end = s.binEnd, 0
		for step := triesAtOnce / 2; step > 0; step /= 2 {
			end += step * oneIf(b.time(end+step-1) < s.binEnd)
		}
	}
	b.taken = end
	s.tries += uint64(end - first)
	s.steps += uint64(end - first)
	return first, end
}
