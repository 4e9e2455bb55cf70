package worker

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/riverqueue/river"

	"waggle/internal/ssa"
	"waggle/internal/sweep"
	"waggle/store"
)

type batchWorker struct {
	river.WorkerDefaults[store.BatchJob]
	*Pool
}

// NextRetry is soon: outages are waited out within a job, so a retry is for the unexpected.
func (*batchWorker) NextRetry(*river.Job[store.BatchJob]) time.Time {
	return time.Now().Add(time.Second)
}

// Work computes and stores a batch. If its last attempt fails, so does its sweep.
func (w *batchWorker) Work(ctx context.Context, job *river.Job[store.BatchJob]) error {
	ctx, release := w.hold(ctx, job)
	defer release()
	started := time.Now()
	err := w.attempt(ctx, job)
	_, pastTheCap := errors.AsType[*ssa.EventLimitError](err)
	switch {
	case pastTheCap: // another attempt would end the same way
		cause := "stopped in " + err.Error()
		return w.outlast(ctx, func(ctx context.Context) error { return w.store.Fail(ctx, job.Args, cause) })
	case err == nil:
		w.metrics.batchSeconds.Observe(time.Since(started).Seconds())
		return nil
	case errors.Is(err, store.ErrBatchGone) || errors.Is(context.Cause(ctx), store.ErrBatchGone):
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

func (w *batchWorker) attempt(ctx context.Context, job *river.Job[store.BatchJob]) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			w.config.Logger.Error("batch panicked", "stack", string(debug.Stack()))
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	var work store.Assignment
	if err := w.outlast(ctx, func(ctx context.Context) (err error) {
		work, err = w.store.Begin(ctx, job.Args)
		return err
	}); err != nil {
		return err
	}
	outcome, err := w.compute(ctx, work)
	if err != nil {
		return err
	}
	return w.outlast(ctx, func(ctx context.Context) error { return w.store.Finish(ctx, job, work.Spec, outcome) })
}

func (p *Pool) compute(ctx context.Context, work store.Assignment) (store.Outcome, error) {
	if bytes := sweep.Memory(work.Spec, work.Ranges); bytes > 0 {
		if err := p.memory.Acquire(ctx, bytes); err != nil {
			return store.Outcome{}, err
		}
		defer p.memory.Release(bytes)
	}
	// Go would move the batch to another thread at each preemption, and that thread often wakes on a busy core while
	// its old one idles.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	started, limit := time.Now(), sweep.TimeLimit(work.Slots)
	enough := func() bool { return time.Since(started) > limit }
	if work.Spec.Engine == 1 {
		enough = nil // a Waggle of that engine may share the sweep, and would misread what is handed back
	}
	computed, err := p.computer.Compute(ctx, work.Spec, work.Ranges, work.Known, enough)
	p.events.Add(computed.Events)
	p.metrics.events.Add(float64(computed.Events))
	return store.Outcome{Computed: computed, Took: time.Since(started)}, err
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
