package compute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
)

// Computer computes batches. Several goroutines may share one.
type Computer struct {
	Kernel mixed.Kernel
	Memory int64 // the most bytes that one cell may take, or 0 for no limit

	once    sync.Once
	methods methods // its own, since they remember work
}

// Computed is what came of a batch.
type Computed struct {
	Pieces []method.Piece
	Left   []method.Range // what the pieces do not cover
	Events uint64         // that were simulated
}

// Compute gives pieces for the ranges. It computes only what the known pieces, of any sweep, leave out.
//
// Once enough holds, it finishes the realizations in hand and leaves the rest. It always computes something, and with
// a nil enough everything. A *sim.EventLimitError among its errors will come again at every attempt.
//
// A cell that needs more than c.Memory is left too. If that leaves no piece at all, the error is a *MemoryError.
func (c *Computer) Compute(
	ctx context.Context, s *design.Sweep, ranges []method.Range, known []method.Piece, enough func() bool,
) (out Computed, err error) {
	byKey := map[string][]method.Piece{}
	for _, p := range known {
		byKey[string(p.Key)] = append(byKey[string(p.Key)], p)
	}
	computedAny := false
	var lackOfMemory error
	for _, run := range consecutive(ranges) {
		if err := ctx.Err(); err != nil {
			return out, err
		}
		cell := s.Cell(run[0].Cell)
		if err := cell.CheckLength(); err != nil {
			return out, err
		}
		key := Key(cell)
		var gaps []method.Range
		for _, r := range run {
			reused, missing := cover(r, byKey[string(key)])
			out.Pieces, gaps = append(out.Pieces, reused...), append(gaps, missing...)
		}
		for _, gaps := range consecutive(gaps) {
			left := method.Range{Cell: cell.Index, First: gaps[0].First, Count: gaps[len(gaps)-1].End() - gaps[0].First}
			if !computedAny || enough == nil || !enough() {
				pieces, err := c.computeCell(ctx, cell, key, gaps, enough, &out.Events)
				if _, noRoom := errors.AsType[*MemoryError](err); noRoom {
					lackOfMemory = cmp.Or(lackOfMemory, err)
				} else if err != nil {
					return out, fmt.Errorf("cell %d: %w", cell.Index, err)
				} else {
					out.Pieces, byKey[string(key)] = append(out.Pieces, pieces...), append(byKey[string(key)], pieces...)
					left, computedAny = left.From(pieces[len(pieces)-1].End()), true
				}
			}
			if left.Count > 0 {
				out.Left = append(out.Left, left)
			}
		}
	}
	if len(out.Pieces) == 0 {
		return out, lackOfMemory
	}
	return out, nil
}

// consecutive groups ranges into runs of one cell with no gap, which can share their lanes.
func consecutive(ranges []method.Range) (runs [][]method.Range) {
	for start, end := 0, 1; start < len(ranges); end++ {
		if end == len(ranges) || ranges[end].Cell != ranges[start].Cell || ranges[end].First != ranges[end-1].End() {
			runs, start = append(runs, ranges[start:end]), end
		}
	}
	return runs
}

// computeCell gives pieces for a run of ranges, or for its beginning. It adds to events, also if it fails.
func (c *Computer) computeCell(
	ctx context.Context, cell design.Cell, key []byte, run []method.Range, enough func() bool, events *uint64,
) (pieces []method.Piece, err error) {
	if err := checkMemory(ctx, cell, c.Memory); err != nil {
		return nil, err
	}
	c.once.Do(func() { c.methods = newMethods() })
	work := method.Work{Key: key, Ranges: run, Kernel: c.Kernel, Enough: enough}
	pieces, simulated, err := c.methods[cell.Method].Compute(ctx, cell, work)
	*events += simulated
	if err == nil && run[0].First == 0 {
		pieces[0].Attractors, err = findAttractors(ctx, cell)
	}
	return pieces, err
}

// cover picks known pieces that lie inside a range and do not overlap, and returns what is left.
func cover(r method.Range, known []method.Piece) (reused []method.Piece, gaps []method.Range) {
	slices.SortFunc(known, func(a, b method.Piece) int { return cmp.Or(a.First-b.First, b.Count-a.Count) })
	next := r.First
	for _, p := range known {
		if p.First < next || p.End() > r.End() {
			continue
		}
		if p.First > next {
			gaps = append(gaps, method.Range{Cell: r.Cell, First: next, Count: p.First - next})
		}
		p.Cell, p.Reused = r.Cell, true
		reused, next = append(reused, p), p.End()
	}
	if next < r.End() {
		gaps = append(gaps, r.From(next))
	}
	return reused, gaps
}
