package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Piece is the result of a range, in its stored form.
type Piece struct {
	Range
	Key              []byte // of the cell
	Tally, Histogram []byte
	Attractors       *measure.Attractors // only in a cell's first piece
	Reused           bool
}

// Computer computes batches. Several goroutines may share one.
type Computer struct {
	Kernel mixed.Kernel
	Memory int64 // the most bytes that one cell may take, or 0 for no limit

	pilots pilotCache
}

// Computed is what came of a batch.
type Computed struct {
	Pieces []Piece
	Left   []Range // what the pieces do not cover
	Events uint64  // that were simulated
}

// Compute gives pieces for the ranges. It computes only what the known pieces, of any sweep, leave out.
//
// Once enough holds, it finishes the realizations in hand and leaves the rest. It always computes something, and with
// a nil enough everything. An *sim.EventLimitError among its errors will come again at every attempt.
//
// A cell that needs more than c.Memory is left too. If that leaves no piece at all, the error is a *MemoryError.
func (c *Computer) Compute(
	ctx context.Context, s *design.Sweep, ranges []Range, known []Piece, enough func() bool,
) (out Computed, err error) {
	byKey := map[string][]Piece{}
	for _, p := range known {
		byKey[string(p.Key)] = append(byKey[string(p.Key)], p)
	}
	computedAny := false
	var unfit error
	for _, run := range consecutive(ranges) {
		if err := ctx.Err(); err != nil {
			return out, err
		}
		cell := s.Cell(run[0].Cell)
		key := Key(cell)
		var gaps []Range
		for _, r := range run {
			reused, missing := cover(r, byKey[string(key)])
			out.Pieces, gaps = append(out.Pieces, reused...), append(gaps, missing...)
		}
		for _, gaps := range consecutive(gaps) {
			left := Range{Cell: cell.Index, First: gaps[0].First, Count: gaps[len(gaps)-1].End() - gaps[0].First}
			if !computedAny || enough == nil || !enough() {
				pieces, err := c.computeCell(ctx, cell, key, gaps, enough, &out.Events)
				if _, tooLarge := errors.AsType[*MemoryError](err); tooLarge {
					unfit = cmp.Or(unfit, err)
				} else if err != nil {
					return out, fmt.Errorf("cell %d: %w", cell.Index, err)
				} else {
					out.Pieces, byKey[string(key)] = append(out.Pieces, pieces...), append(byKey[string(key)], pieces...)
					left, computedAny = left.from(pieces[len(pieces)-1].End()), true
				}
			}
			if left.Count > 0 {
				out.Left = append(out.Left, left)
			}
		}
	}
	if len(out.Pieces) == 0 {
		return out, unfit
	}
	return out, nil
}

// consecutive groups ranges into runs of one cell with no gap, which can share their lanes.
func consecutive(ranges []Range) (runs [][]Range) {
	for start, end := 0, 1; start < len(ranges); end++ {
		if end == len(ranges) || ranges[end].Cell != ranges[start].Cell || ranges[end].First != ranges[end-1].End() {
			runs, start = append(runs, ranges[start:end]), end
		}
	}
	return runs
}

// computeCell gives pieces for a run of ranges, or for its beginning. It adds to events, also if it fails.
func (c *Computer) computeCell(
	ctx context.Context, cell design.Cell, key []byte, run []Range, enough func() bool, events *uint64,
) (pieces []Piece, err error) {
	if err := checkMemory(ctx, cell, c.Memory); err != nil {
		return nil, err
	}
	if cell.Method == spec.Exact {
		pieces = []Piece{{Range: run[0], Key: key}}
		pieces[0].Tally, pieces[0].Histogram, err = solveExact(ctx, cell)
	} else {
		runs := newEnsemble(cell, c.Kernel, c.pilots.of(key))
		parts := make([]ensemble.Part, len(run))
		for i, r := range run {
			parts[i] = ensemble.Part{First: r.First, Count: r.Count}
		}
		parts, err = runs.Run(ctx, parts, enough)
		*events += runs.Events()
		for _, p := range parts {
			r := Range{Cell: cell.Index, First: p.First, Count: p.Count}
			pieces = append(pieces, Piece{Range: r, Key: key, Tally: p.Tally.Encode(), Histogram: p.Histogram.Encode()})
		}
	}
	if err == nil && run[0].First == 0 {
		pieces[0].Attractors, err = findAttractors(ctx, cell)
	}
	return pieces, err
}

// cover picks known pieces that lie inside a range and do not overlap, and returns what is left.
func cover(r Range, known []Piece) (reused []Piece, gaps []Range) {
	slices.SortFunc(known, func(a, b Piece) int { return cmp.Or(a.First-b.First, b.Count-a.Count) })
	next := r.First
	for _, p := range known {
		if p.First < next || p.End() > r.End() {
			continue
		}
		if p.First > next {
			gaps = append(gaps, Range{Cell: r.Cell, First: next, Count: p.First - next})
		}
		p.Cell, p.Reused = r.Cell, true
		reused, next = append(reused, p), p.End()
	}
	if next < r.End() {
		gaps = append(gaps, r.from(next))
	}
	return reused, gaps
}
