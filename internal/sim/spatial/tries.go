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

// tries holds the next tries of a kernel whose pace is constant. Drawing them in a loop of their own leaves the
// registers to the generator, and lets the CPU work on several at once.
type tries struct {
	count   int
	times   [triesAtOnce]float64
	choices random.Burst // a number for each try, which chooses an agent and what it does
}

const triesAtOnce = 256

// draw lists tries that come at a pace, and moves the swarm's clock to the last one, or to the end of the bin if that
// comes first. A waiting time has no memory, so the one that passes the end can be dropped.
func (b *tries) draw(s *swarm, pace float64) {
	waits, now, gap := s.source.Burst(), s.now, 1/pace
	for b.count = 0; b.count < triesAtOnce && now < s.binEnd; {
		var unsure uint64
		b.count, now, waits, unsure = b.drawQuickly(b.count, now, s.binEnd, gap, waits)
		if b.count < triesAtOnce && now < s.binEnd {
			now += float64(s.source.FinishExponential(unsure) * gap)
			b.times[b.count] = now
			b.count += oneIf(now < s.binEnd)
		}
	}
	b.choices, s.now = s.source.Burst(), min(now, s.binEnd)
	s.tries += uint64(b.count)
	s.steps += uint64(b.count)
}

// drawQuickly goes on from a try until the list is full, the time reaches an end, or some bits are drawn of whose
// waiting time QuickExponential is not sure. It calls nothing, so all that it needs stays in registers.
func (b *tries) drawQuickly(try int, now, end, gap float64, waits random.Burst) (int, float64, random.Burst, uint64) {
	var drawn uint64
	for ; uint(try) < triesAtOnce; try++ {
		drawn, waits = waits.Next()
		wait, sure := random.QuickExponential(drawn)
		if !sure {
			break
		}
		if now += float64(wait * gap); now >= end {
			break
		}
		b.times[try] = now
	}
	return try, now, waits, drawn
}
