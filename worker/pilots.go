package worker

import (
	"context"
	"errors"
	"time"

	"github.com/riverqueue/river"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/schedule"
	"waggle/internal/spec"
	"waggle/store"
)

// runPilots chooses and stores the lengths of a batch's points, or of as many as there is time for.
func (p *Pool) runPilots(
	ctx context.Context, job *river.Job[store.BatchJob], planner *schedule.Planner, work store.Assignment,
) error {
	chosen, err := p.choose(ctx, job.Args, planner.Spec, work)
	if unfit, ok := errors.AsType[*compute.MemoryError](err); ok {
		return p.turnAway(ctx, job.Args, needOf(planner.Spec, unfit))
	} else if err != nil {
		return err
	}
	outcome, err := planner.AfterPilots(ctx, work.Batch, chosen)
	if err != nil {
		return err
	}
	return p.outlast(ctx, func(ctx context.Context) error { return p.store.FinishPilots(ctx, job, outcome) })
}

// choose holds the batch's memory while it runs. It gives at least one length, or an error.
func (p *Pool) choose(
	ctx context.Context, job store.BatchJob, asked *design.Sweep, work store.Assignment,
) (chosen []compute.Chosen, err error) {
	release, err := p.reserve(ctx, job, asked, work)
	if err != nil {
		return nil, err
	}
	defer release()
	keys := make([][]byte, len(work.Ranges))
	for i := 0; i < len(keys) && ctx.Err() == nil; i++ {
		keys[i] = compute.ChoiceKey(asked, work.Ranges[i].Cell)
	}
	known, err := read(ctx, p, func(ctx context.Context) (map[string]spec.Length, error) {
		return p.store.ReusableLengths(ctx, keys)
	})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, p.config.computeTimeout)
	defer cancel()
	started := time.Now()
	for i, r := range work.Ranges {
		if i > 0 && time.Since(started) > schedule.TimeLimit(work.Slots) {
			break
		}
		if _, reusable := known[string(keys[i])]; !reusable {
			choice, events, err := p.computer.Choose(ctx, asked, r.Cell)
			p.events.Add(events)
			p.metrics.events.Add(float64(events))
			switch _, noRoom := errors.AsType[*compute.MemoryError](err); {
			case noRoom && i > 0:
				return chosen, nil
			case errors.Is(err, context.DeadlineExceeded):
				return nil, errTooSlow
			case err != nil:
				return nil, err
			}
			known[string(keys[i])] = choice.Length
		}
		choice := design.Choice{Cell: r.Cell, Length: known[string(keys[i])]}
		chosen = append(chosen, compute.Chosen{Choice: choice, Key: keys[i]})
	}
	return chosen, nil
}
