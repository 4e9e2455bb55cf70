package mixed

import (
	"math"
	"math/bits"
)

// pace chooses whether lanes wait for each other at the edges of slices and windows, and if not, how many steps a
// kernel makes before it pauses to let some cross. No result depends on it.
//
// With k steps between pauses, a lane that reaches an edge idles for k/2 on average. If it has n steps between edges
// and a pause costs as much as c steps, it loses k/2 + cn/k for each edge. That is least at k = √(2cn), where it is k.
type pace struct {
	stepCost float64 // in steps of a built-in model with two options
	inStep   bool    // Lanes wait, so the kernel need not pause.

	// What the lanes have done in step. A slot is one lane's part in one step, with an event or without.
	events, edges, slots uint64

	extra                        uint64 // k − 1
	pauses, freeSlots, crossings int    // since k was chosen
}

// The costs of running free, in steps of a built-in model with two options, as measured with AVX2.
const (
	pauseSteps    = 0.4 // c
	crossingSteps = 12  // for one lane, in scalar code
)

// unevenRuns is the factor by which free lanes still lose time, as they wait for each other at the end of the run.
const unevenRuns = 1.1

func (p *pace) bestSteps(n float64) float64 { return math.Sqrt(2 * pauseSteps / p.stepCost * n) }

// gainsByRunningFree judges by the realizations that have run in step, as the first do.
func (p *pace) gainsByRunningFree() bool {
	n := float64(p.events)/float64(p.edges) + 1
	return p.edges > 0 && float64(p.slots)/float64(p.edges) > unevenRuns*n+p.bestSteps(n)+crossingSteps/p.stepCost
}

func (p *pace) steps() uint64 {
	if p.inStep {
		return math.MaxUint32
	}
	return p.extra + 1
}

func (p *pace) noteEvents(events uint64) {
	if p.inStep {
		p.events += events
	}
}

// notePause takes in the slots since the last pause, and the lanes that have come to an edge in them.
func (p *pace) notePause(slots, finished uint64) {
	const pausesToChoose = 16
	if p.inStep {
		p.slots += slots
		p.edges += uint64(bits.OnesCount64(finished))
		return
	}
	p.freeSlots += int(slots)
	p.crossings += bits.OnesCount64(finished)
	if p.pauses++; p.pauses == pausesToChoose {
		p.extra = uint64(p.bestSteps(float64(p.freeSlots) / float64(p.crossings+1)))
		p.pauses, p.freeSlots, p.crossings = 0, 0, 0
	}
}

// slotsOf counts the slots of some lanes in a call that was left with a part of its budget. A step with no event in any
// lane ends a call, and is not taken from the budget.
func slotsOf(lanes, budget, left uint64) uint64 {
	return uint64(bits.OnesCount64(lanes)) * min(budget-left+1, budget)
}
