package worker

import (
	"context"
	"time"

	"waggle/internal/schedule"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

// Some batches cannot be short: an exact cell, one set of long realizations, or a model far dearer than its estimate.
// So a batch that is overdue goes on, but no longer counts against the slots. The next batch starts beside it, and the
// operating system shares the cores between them.
//
// River opens a slot only for a job that outlives its timeout. That timeout is therefore overdueAfter, and batches run
// under the context that the job had before the timeout was added.

// overdueAfter is a little more than a batch is meant to take.
const overdueAfter = 800 * time.Millisecond

// maxOverdue lets two sweeps have their whole windows overdue with every slot still free.
func maxOverdue(slots int) int { return 2 * (slots + schedule.SpareBatches) }

// MostAtOnce is how many batches a pool with so many slots may be computing, the overdue ones included.
func MostAtOnce(slots int) int {
	if slots == 0 {
		return 0
	}
	return slots + maxOverdue(slots)
}

// freeSlot is called by River once for an overdue job, with a context that ends when the job does.
func (p *Pool) freeSlot(ctx context.Context, _ river.JobStuckHandlerParams) river.JobStuckHandlerResult {
	select {
	case p.overdue <- struct{}{}:
		context.AfterFunc(ctx, func() { <-p.overdue })
		return river.JobStuckHandlerResult{AddWorkerSlot: true}
	case <-ctx.Done():
		return river.JobStuckHandlerResult{}
	}
}

type untimedKey struct{}

// keepUntimed is middleware, which River runs before it adds the timeout.
func keepUntimed(ctx context.Context, _ *rivertype.JobRow, work func(context.Context) error) error {
	return work(context.WithValue(ctx, untimedKey{}, ctx))
}

// untimed is a job's context without River's timeout. It still ends when the job is cancelled or the pool stops.
func untimed(ctx context.Context) context.Context { return ctx.Value(untimedKey{}).(context.Context) }
