// Package schedule decides what a sweep computes next: which batches to cut, and which points go on under a precision.
//
// It knows nothing of SQL. Its callers read a sweep's state, ask here with no transaction open, and write the answer in
// a short transaction that first checks that the state still holds. So a decision may take as long as it needs.
//
// The words used here, beside those of package method:
//
//   - A round is work that is not yet given out, and a batch is the ranges of one job.
//   - A sweep's window is the batches that it has in the queue or in workers' hands.
package schedule

import (
	"context"
	"slices"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
)

// Planner makes the decisions for one sweep. Several goroutines may share one.
type Planner struct {
	Spec  *design.Sweep
	Costs *Costs
}

// New returns the planner of a sweep.
func New(s *design.Sweep) *Planner { return &Planner{Spec: s, Costs: NewCosts(s)} }

// Backlog is the state that batches are cut from.
type Backlog struct {
	Window    Window
	Rounds    []Round // the oldest ones
	Positions []int64 // of each round, among all that were ever stored
}

// Cutting is the batches that fill a window.
type Cutting struct {
	From    Backlog
	Batches []Batch
	Rest    []Round // what is left of each of From.Rounds
}

// Cut cuts batches from the oldest rounds until the window is full or the rounds are empty.
func (p *Planner) Cut(ctx context.Context, from Backlog) (Cutting, error) {
	c := Cutting{From: from, Rest: slices.Clone(from.Rounds)}
	for window := from.Window; window.HasRoom() && len(c.Rest) > 0 && !c.Rest[len(c.Rest)-1].Empty(); {
		batch, err := window.Cut(ctx, p.Costs, c.Rest)
		if err != nil {
			return Cutting{}, err
		}
		c.Batches = append(c.Batches, batch)
	}
	return c, nil
}

// Begin costs a new sweep, and cuts its first batches into an empty window. Its error is spec.Faults if the sweep is
// past a limit.
func (p *Planner) Begin(ctx context.Context, window Window) (c Cutting, err error) {
	if window.CostTotal, err = p.Costs.Total(ctx); err != nil {
		return c, err
	}
	return p.Cut(ctx, Backlog{Window: window, Rounds: firstRounds(p.Spec)})
}

// Checkpoint is a point whose precision is judged when each of its cells has Goal realizations. A point has one round
// at a time, so the verdict depends only on those realizations, and not on who reaches it or when.
type Checkpoint struct {
	design.Span
	Goal int
}

// Realizations is how many the point's cells have in all when the checkpoint is reached.
func (c Checkpoint) Realizations() int64 { return int64(c.Goal) * int64(c.Cells()) }

// Checkpoints lists those that a batch works towards.
func (p *Planner) Checkpoints(b Batch) (all []Checkpoint) {
	for i, r := range b.Ranges {
		c := Checkpoint{Span: p.Spec.PointOf(r.Cell), Goal: b.Goals[i]}
		if c.Goal < p.Spec.RealizationsOf(r.Cell) && !slices.Contains(all, c) {
			all = append(all, c)
		}
	}
	return all
}

// Verdict is how a point goes on from a checkpoint.
type Verdict struct {
	Next       Round // empty if the point stops
	Spared     int64 // the realizations that it then does not need
	SparedCost float64
}

// Judge decides on a point from the totals of its cells at a checkpoint.
func (p *Planner) Judge(ctx context.Context, c Checkpoint, totals *compute.Totals) (v Verdict, err error) {
	results, err := totals.Results(ctx, precisionRule(p.Spec.Cell(c.First)))
	if err != nil {
		return v, err
	}
	if v.Next = nextRound(results); !v.Next.Empty() {
		return v, ctx.Err()
	}
	rest := make([]method.Range, c.Cells())
	for i := range rest {
		rest[i] = method.Range{Cell: c.First + i, First: c.Goal, Count: p.Spec.RealizationsOf(c.First) - c.Goal}
		v.Spared += int64(rest[i].Count)
	}
	v.SparedCost, err = p.Costs.Of(ctx, rest...)
	return v, err
}
