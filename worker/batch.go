package worker

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/riverqueue/river"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/schedule"
	"waggle/internal/sim"
	"waggle/store"
)

type batchWorker struct {
	river.WorkerDefaults[store.BatchJob]
	*Pool
}

// NextRetry is soon: outages are waited out within a job, so a retry is for the unexpected. The database
// sets the time again by its own clock, as it does for a snooze.
func (*batchWorker) NextRetry(*river.Job[store.BatchJob]) time.Time {
	return time.Now().Add(time.Second)
}

// Work computes and stores a batch. If its last attempt fails, so does its sweep.
func (w *batchWorker) Work(ctx context.Context, job *river.Job[store.BatchJob]) error {
	ctx, release := w.hold(untimed(ctx), job)
	defer release()
	defer w.refills.ask(job.Args.Sweep)
	started := time.Now()
	err := w.guarded(func() error { return w.attempt(ctx, job) })
	_, pastTheCap := errors.AsType[*sim.EventLimitError](err)
	switch {
	case pastTheCap || errors.Is(err, errTooSlow): // another attempt would end the same way
		cause := "stopped in " + err.Error()
		return w.outlast(ctx, func(ctx context.Context) error { return w.store.Fail(ctx, job.Args, cause) })
	case err == nil:
		w.metrics.batchSeconds.Observe(time.Since(started).Seconds())
		return nil
	case errors.Is(err, errWaitsForMemory):
		return river.JobSnooze(time.Second)
	case errors.Is(err, store.ErrBatchGone) || errors.Is(err, store.ErrNotFound) ||
		errors.Is(context.Cause(ctx), store.ErrBatchGone):
		return nil
	case errors.Is(ctx.Err(), context.Canceled):
		// River charges no attempt for a shutdown only if the error wraps the context's.
		return fmt.Errorf("interrupted: %w", ctx.Err())
	}
	w.metrics.failures.Inc()
	w.config.Logger.Error("batch failed", "sweep", job.Args.Sweep, "attempt", job.Attempt, "error", err)
	if job.Attempt < job.MaxAttempts {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), callTimeout)
	defer cancel()
	cause := fmt.Sprintf("failed %d times: %s", job.Attempt, store.Describe(err))
	return errors.Join(err, w.store.Fail(ctx, job.Args, cause))
}

// guarded turns a panic into an error, so that one sweep cannot end the process.
func (p *Pool) guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			p.config.Logger.Error("batch panicked", "stack", string(debug.Stack()))
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

func (p *Pool) attempt(ctx context.Context, job *river.Job[store.BatchJob]) error {
	work, err := read(ctx, p, func(ctx context.Context) (store.Assignment, error) { return p.store.Begin(ctx, job.Args) })
	if err != nil {
		return err
	}
	planner, err := p.planner(ctx, job.Args.Sweep)
	if err != nil {
		return err
	}
	if work.IsPilots() {
		return p.runPilots(ctx, job, planner, work)
	}
	computed, took, err := p.compute(ctx, job.Args, planner.Spec, work)
	if unfit, ok := errors.AsType[*compute.MemoryError](err); ok {
		return p.turnAway(ctx, job.Args, needOf(planner.Spec, unfit))
	} else if err != nil {
		return err
	}
	leftCost, err := planner.Costs.Of(ctx, computed.Left...)
	if err != nil {
		return err
	}
	return p.finish(ctx, job, planner, store.Outcome{
		Pieces:    computed.Pieces,
		Cost:      max(0, work.Cost-leftCost),
		Took:      took,
		Left:      work.Rounds(computed.Left),
		Unreached: planner.Checkpoints(work.Batch),
	})
}

// errTooSlow stands for the context's own error, which would be taken for a database that does not answer.
var errTooSlow = errors.New("its computation, which took longer than one batch may; lower swarm_size or t_max")

// compute holds the batch's memory while it runs.
func (p *Pool) compute(
	ctx context.Context, job store.BatchJob, asked *design.Sweep, work store.Assignment,
) (computed compute.Computed, took time.Duration, err error) {
	release, err := p.reserve(ctx, job, asked, work)
	if err != nil {
		return computed, 0, err
	}
	defer release()
	keys, err := compute.Keys(ctx, asked, work.Ranges)
	if err != nil {
		return computed, 0, err
	}
	known, err := read(ctx, p, func(ctx context.Context) ([]method.Piece, error) {
		return p.store.Reusable(ctx, work.Ranges, keys)
	})
	if err != nil {
		return computed, 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, p.config.computeTimeout)
	defer cancel()
	// Go would move the batch to another thread at each preemption, and that thread often wakes on a busy core while
	// its old one idles.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	started, limit := time.Now(), schedule.TimeLimit(work.Slots)
	enough := func() bool { return time.Since(started) > limit }
	if asked.Rules().KeepsBatchesWhole {
		enough = nil
	}
	computed, err = p.computer.Compute(ctx, asked, work.Ranges, known, enough)
	p.events.Add(computed.Events)
	p.metrics.events.Add(float64(computed.Events))
	if errors.Is(err, context.DeadlineExceeded) {
		err = errTooSlow
	}
	return computed, time.Since(started), err
}

// finish stores an outcome together with its verdicts, so that no point is ever left complete but not judged.
func (p *Pool) finish(
	ctx context.Context, job *river.Job[store.BatchJob], planner *schedule.Planner, outcome store.Outcome,
) error {
	for {
		if err := p.judge(ctx, job.Args, planner, &outcome); err != nil {
			return err
		}
		err := p.outlast(ctx, func(ctx context.Context) error { return p.store.Finish(ctx, job, outcome) })
		if !errors.Is(err, store.ErrOutdated) {
			return err
		}
	}
}

// judge gives verdicts for those of the unreached checkpoints that the outcome's pieces reach with the stored ones.
func (p *Pool) judge(ctx context.Context, job store.BatchJob, planner *schedule.Planner, outcome *store.Outcome) error {
	open := outcome.Unreached
	counts, err := read(ctx, p, func(ctx context.Context) ([]int64, error) { return p.store.Counted(ctx, job.Sweep, open) })
	if err != nil {
		return err
	}
	outcome.Unreached = nil
	for i, c := range open {
		var own []method.Piece
		for _, piece := range outcome.Pieces {
			if c.Holds(piece.Cell) {
				own, counts[i] = append(own, piece), counts[i]+int64(piece.Count)
			}
		}
		if counts[i] < c.Realizations() {
			outcome.Unreached = append(outcome.Unreached, c)
			continue
		}
		totals, err := read(ctx, p, func(ctx context.Context) (*compute.Totals, error) {
			return p.store.Totals(ctx, job.Sweep, planner.Spec, c.Span)
		})
		if err != nil {
			return err
		}
		for _, piece := range own {
			if err := totals.Add(piece); err != nil {
				return err
			}
		}
		verdict, err := planner.Judge(ctx, c, totals)
		if err != nil {
			return err
		}
		outcome.Verdicts = append(outcome.Verdicts, verdict)
	}
	return nil
}

// callTimeout ends a call to a database that has vanished without closing the connection.
const callTimeout = 30 * time.Second

// outlast repeats a call through a setback, which then costs neither an attempt nor the work done.
func (p *Pool) outlast(ctx context.Context, call func(context.Context) error) error {
	for {
		err := p.store.Within(ctx, callTimeout, call)
		if !store.Unavailable(err) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(250 * time.Millisecond):
		}
	}
}

// read is outlast for a call that returns a value.
func read[T any](ctx context.Context, p *Pool, call func(context.Context) (T, error)) (value T, err error) {
	err = p.outlast(ctx, func(ctx context.Context) (err error) {
		value, err = call(ctx)
		return err
	})
	return value, err
}
