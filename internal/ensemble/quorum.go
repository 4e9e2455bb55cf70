package ensemble

import (
	"context"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// runToQuorum stops each realization at its decision, or else at the end.
func (e *Ensemble) runToQuorum(ctx context.Context, work *queue) error {
	pool := e.newLanePool()
	for pool.fill(work.take); pool.busy != 0; pool.fill(work.take) {
		if err := pool.advance(ctx); err != nil {
			return err
		}
		for lane := range sim.EachLane(pool.busy&^e.simulator.Running() | pool.thatRan(e.Bins)) {
			o := &e.outcomes[lane]
			*o = outcome{Outcome: measure.Outcome{Realization: pool.realization[lane]}}
			e.readEnd(lane, o)
			work.deliver(o)
			pool.release(lane)
		}
	}
	return nil
}
