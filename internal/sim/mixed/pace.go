package mixed

import (
	"math"
	"math/bits"
)

// pace chooses how many steps a kernel makes before it pauses to let lanes cross an edge. No result depends on it.
//
// With k steps between pauses, a lane that reaches an edge idles for k/2 on average. If it has n steps between edges
// and a pause costs as much as c steps, the share of time lost is k/2n + c/k, which is least at k = √(2cn).
type pace struct {
	extra uint64 // k − 1

	pauses, laneSteps, crossings int // since k was chosen
}

const (
	pauseSteps     = 0.4 // c
	pausesToChoose = 16
)

func (p *pace) steps() uint64 { return p.extra + 1 }

// note takes in the lanes that were busy before a pause, and those that crossed an edge at it.
func (p *pace) note(busy, crossed uint64) {
	p.laneSteps += bits.OnesCount64(busy) * int(p.steps())
	p.crossings += bits.OnesCount64(crossed)
	if p.pauses++; p.pauses == pausesToChoose {
		*p = pace{extra: uint64(math.Sqrt(2 * pauseSteps * float64(p.laneSteps) / float64(p.crossings+1)))}
	}
}
