package validation

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/schedule"
	"waggle/internal/sim/mixed"
)

// each calls work for 0 to n−1 on all cores.
func each(n int, work func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error { return work(i) })
	}
	return group.Wait()
}

// Run computes a sweep in memory, with the rounds and ranges that the service uses.
func Run(ctx context.Context, s *design.Sweep) ([]compute.Result, error) {
	planner, all := schedule.New(s), make([]compute.Result, 0, s.Cells())
	for len(all) < s.Cells() {
		point, round := s.PointOf(len(all)), schedule.FirstRound(s)
		totals := compute.NewTotals(s, point)
		for round.Cell, round.EndCell = point.First, point.End; !round.Empty(); {
			if err := runRound(ctx, planner, round, totals); err != nil {
				return nil, err
			}
			verdict, err := planner.Judge(ctx, schedule.Checkpoint{Span: point, Goal: round.Goal}, totals)
			if err != nil {
				return nil, err
			}
			round = verdict.Next
		}
		results, err := totals.Results(ctx, measure.Fluctuation)
		if err != nil {
			return nil, err
		}
		all = append(all, results...)
	}
	return all, nil
}

func runRound(ctx context.Context, planner *schedule.Planner, round schedule.Round, totals *compute.Totals) error {
	const batchCost = 4e8
	var batches []schedule.Batch
	for !round.Empty() {
		var batch schedule.Batch
		if _, err := planner.Costs.Fill(ctx, &batch, &round, batchCost); err != nil {
			return err
		}
		batches = append(batches, batch)
	}
	var adding sync.Mutex
	return each(len(batches), func(i int) error {
		computed, err := computer.Compute(ctx, planner.Spec, batches[i].Ranges, nil, nil)
		adding.Lock()
		defer adding.Unlock()
		for _, piece := range computed.Pieces {
			err = errors.Join(err, totals.Add(piece))
		}
		return err
	})
}

var computer = compute.Computer{Kernel: mixed.Kernels()[0]}

func computeRange(ctx context.Context, s *design.Sweep, r method.Range) (method.Piece, error) {
	computed, err := computer.Compute(ctx, s, []method.Range{r}, nil, nil)
	if err != nil {
		return method.Piece{}, err
	}
	return computed.Pieces[0], nil
}

// resultOf gives the measures of some pieces of one cell.
func resultOf(ctx context.Context, s *design.Sweep, rule measure.Rule, pieces ...method.Piece) (compute.Result, error) {
	point := s.PointOf(pieces[0].Cell)
	totals := compute.NewTotals(s, point)
	for _, piece := range pieces {
		if err := totals.Add(piece); err != nil {
			return compute.Result{}, err
		}
	}
	results, err := totals.Results(ctx, rule)
	if err != nil {
		return compute.Result{}, err
	}
	return results[pieces[0].Cell-point.First], nil
}

func processOf(c design.Cell) mixed.Process {
	return mixed.NewProcess(c.Network(), c.Settings().BinWidth())
}
