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
	choices [triesAtOnce]uint64 // the random bits that choose an agent, and what it does
}

const triesAtOnce = 256

// draw lists tries that come at a pace, and moves the swarm's clock to the last one, or to the end of the bin if that
// comes first. A waiting time has no memory, so the one that passes the end can be dropped.
func (b *tries) draw(s *swarm, pace float64) {
	source, now, end, gap := s.source, s.now, s.binEnd, 1/pace
	n := 0
	for ; n < triesAtOnce; n++ {
		var drawn uint64
		drawn, source = source.Next()
		wait, sure := random.QuickExponential(drawn)
		if !sure {
			s.source = source
			wait = s.source.FinishExponential(drawn)
			source = s.source
		}
		if now += float64(wait * gap); !(now < end) {
			now = end
			break
		}
		b.times[n] = now
		b.choices[n], source = source.Next()
	}
	b.count, s.source, s.now = n, source, now
	s.tries += uint64(n)
	s.steps += uint64(n)
}
