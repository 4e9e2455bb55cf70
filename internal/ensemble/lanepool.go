package ensemble

import (
	"context"

	"waggle/internal/sim"
)

// lanePool keeps the lanes busy with realizations that end at different times: a lane that is released takes the next
// one at the same bin edge.
type lanePool struct {
	simulator   sim.Simulator
	busy        uint64
	step        int // the bins that the pool has advanced
	realization [sim.Lanes]int
	start       [sim.Lanes]int // the step at which each lane began
}

func (e *Ensemble) newLanePool() *lanePool {
	sim.StopAll(e.simulator)
	return &lanePool{simulator: e.simulator}
}

// fill starts realizations in the idle lanes for as long as take gives any, and returns those lanes.
func (pool *lanePool) fill(take func() (int, bool)) (started uint64) {
	for lane := range sim.EachLane(sim.FirstLanes(pool.simulator.Lanes()) &^ pool.busy) {
		realization, ok := take()
		if !ok {
			break
		}
		pool.simulator.StartLane(lane, realization)
		pool.realization[lane] = realization
		pool.start[lane] = pool.step
		started |= 1 << lane
	}
	pool.busy |= started
	return started
}

func (pool *lanePool) advance(ctx context.Context) error {
	pool.step++
	return advance(ctx, pool.simulator, pool.step)
}

// thatRan returns the busy lanes that have finished at least so many bins.
func (pool *lanePool) thatRan(bins int) (lanes uint64) {
	for lane, start := range pool.start {
		// The sign bit of the difference saves a branch that cannot be predicted.
		lanes |= uint64(bins-1-(pool.step-start)) >> 63 << lane
	}
	return lanes & pool.busy
}

func (pool *lanePool) release(lane int) {
	pool.simulator.StopLane(lane)
	pool.busy &^= 1 << lane
}
