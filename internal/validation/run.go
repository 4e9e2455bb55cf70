package validation

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
	"waggle/internal/sweep"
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
func Run(ctx context.Context, s *design.Sweep) ([]sweep.Result, error) {
	curves := len(s.Responses)
	totals, results := make([]sweep.Total, s.Cells()), make([]sweep.Result, 0, s.Cells())
	for point := range s.Points() {
		own, round := totals[point*curves:][:curves], sweep.FirstRound(s)
		for round.Cell, round.EndCell = point*curves, (point+1)*curves; !round.Empty(); round = sweep.NextRound(s, point, own) {
			if err := runRound(ctx, s, round, totals); err != nil {
				return nil, err
			}
		}
		results = append(results, sweep.Summarize(s, point, own, measure.Fluctuation)...)
	}
	return results, nil
}

func runRound(ctx context.Context, s *design.Sweep, round sweep.Round, totals []sweep.Total) error {
	const batchCost = 4e8
	var batches []sweep.Batch
	for !round.Empty() {
		var batch sweep.Batch
		sweep.Fill(s, &batch, &round, batchCost)
		batches = append(batches, batch)
	}
	var adding sync.Mutex
	return each(len(batches), func(i int) error {
		computed, err := computer.Compute(ctx, s, batches[i].Ranges, nil, nil)
		adding.Lock()
		defer adding.Unlock()
		for _, piece := range computed.Pieces {
			err = errors.Join(err, totals[piece.Cell].Add(piece))
		}
		return err
	})
}

var computer = sweep.Computer{Kernel: mixed.Kernels()[0]}

func compute(ctx context.Context, s *design.Sweep, r sweep.Range) (sweep.Piece, error) {
	computed, err := computer.Compute(ctx, s, []sweep.Range{r}, nil, nil)
	if err != nil {
		return sweep.Piece{}, err
	}
	return computed.Pieces[0], nil
}
