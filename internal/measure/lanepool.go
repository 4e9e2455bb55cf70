package measure

import (
	"context"

	"waggle/internal/sim/mixed"
)

// lanePool keeps the lanes busy with realizations that end at different times: a lane that is released takes the next
// one at the same bin edge.
type lanePool struct {
	simulator   *mixed.Simulator
	busy        uint64
	step        int // the bins that the pool has advanced
	realization [mixed.Lanes]int
	start       [mixed.Lanes]int // the step at which each lane began
}

func (e *Ensemble) newLanePool() *lanePool {
	e.simulator.Start(0, 0)
	return &lanePool{simulator: e.simulator}
}

// fill starts realizations in the idle lanes for as long as take gives any, and returns those lanes.
func (r *lanePool) fill(take func() (int, bool)) (started uint64) {
	for lane := range eachLane(^r.busy) {
		realization, ok := take()
		if !ok {
			break
		}
		r.simulator.StartLane(lane, realization)
		r.realization[lane] = realization
		r.start[lane] = r.step
		started |= 1 << lane
	}
	r.busy |= started
	return started
}

func (r *lanePool) advance(ctx context.Context) error {
	r.step++
	return advance(ctx, r.simulator, r.step)
}

// thatRan returns the busy lanes that have finished at least so many bins.
func (r *lanePool) thatRan(bins int) (lanes uint64) {
	for lane, start := range r.start {
		// The sign bit of the difference saves a branch that cannot be predicted.
		lanes |= uint64(bins-1-(r.step-start)) >> 63 << lane
	}
	return lanes & r.busy
}

func (r *lanePool) release(lane int) {
	r.simulator.StopLane(lane)
	r.busy &^= 1 << lane
}
