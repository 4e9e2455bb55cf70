package ensemble

import (
	"context"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// runToOutcome stops each realization at its decision or at a condition, or else at the end.
func (e *Ensemble) runToOutcome(ctx context.Context, work *queue) error {
	pool := e.newLanePool()
	for pool.fill(work.take); pool.busy != 0; pool.fill(work.take) {
		if err := pool.advance(ctx); err != nil {
			return err
		}
		for lane := range sim.EachLane(pool.busy&^e.simulator.Running() | pool.thatRan(e.Bins)) {
			o := &e.outcomes[lane]
			*o = outcome{Outcome: measure.Outcome{Realization: pool.realization[lane]}}
			if end := e.readEnd(lane, o); e.observer != nil {
				e.observeEnd(lane, o, end)
			}
			work.deliver(o)
			pool.release(lane)
		}
	}
	return nil
}
