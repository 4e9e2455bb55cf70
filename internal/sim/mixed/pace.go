package mixed

import (
	"math"
	"math/bits"
)

// pace chooses how many steps a kernel makes before it pauses to let lanes cross the edge of a slice or a window. No
// result depends on it.
//
// With k steps between pauses, a lane that reaches an edge idles for k/2 on average. If it has n steps between edges
// and a pause costs as much as c steps, the share of time lost is k/2n + c/k, which is least at k = √(2cn).
type pace struct {
	inStep bool   // Lanes wait for each other at every edge, so the kernel need not pause.
	extra  uint64 // k − 1

	pauses, laneSteps, crossings int    // since k was chosen
	events, edges                uint64 // since the start
}

const (
	pauseSteps     = 0.4 // c
	pausesToChoose = 16
	// fewestFreeEvents is the mean number of events between edges below which lanes lose less by waiting for each other
	// than by crossing alone, which takes scalar code.
	fewestFreeEvents = 20
)

// gainsByRunningFree judges by the realizations so far.
func (p *pace) gainsByRunningFree() bool { return p.events >= fewestFreeEvents*p.edges }

func (p *pace) steps() uint64 {
	if p.inStep {
		return math.MaxUint32
	}
	return p.extra + 1
}

// note takes in the lanes that were busy before a pause, those that have come to an edge, and those that crossed it.
func (p *pace) note(busy, finished, crossed uint64) {
	if p.edges += uint64(bits.OnesCount64(finished)); p.inStep {
		return
	}
	p.laneSteps += bits.OnesCount64(busy) * int(p.steps())
	p.crossings += bits.OnesCount64(crossed)
	if p.pauses++; p.pauses == pausesToChoose {
		p.extra = uint64(math.Sqrt(2 * pauseSteps * float64(p.laneSteps) / float64(p.crossings+1)))
		p.pauses, p.laneSteps, p.crossings = 0, 0, 0
	}
}
