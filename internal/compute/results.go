package compute

import (
	"cmp"
	"context"
	"iter"

	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/measure"
	"waggle/internal/method"
)

// Result is the measures of a cell.
type Result struct {
	Cell design.Cell
	measure.Summary
	Ratio measure.Estimate // set only by Ratio.Over
}

// Results yields results in the order of the cells, and stops after an error.
type Results = iter.Seq2[Result, error]

// Totals is the sums of the finished pieces of some whole points.
type Totals struct {
	sweep *design.Sweep
	span  design.Span
	cells []total
}

type total struct {
	method.Total
	cell       design.Cell
	attractors *measure.Attractors
	hasPiece   bool
}

// NewTotals has no piece yet.
func NewTotals(s *design.Sweep, span design.Span) *Totals {
	t := &Totals{sweep: s, span: span, cells: make([]total, span.Cells())}
	for i := range t.cells {
		cell := s.Cell(span.First + i)
		t.cells[i] = total{Total: MethodOf(cell).NewTotal(), cell: cell}
	}
	return t
}

// Add includes a piece of one of the cells. Its histogram is not needed.
func (t *Totals) Add(p method.Piece) error {
	sum := &t.cells[p.Cell-t.span.First]
	if sum.cell.AwaitsLength { // its length was chosen after these totals began, so they show it as not run
		return nil
	}
	sum.attractors, sum.hasPiece = cmp.Or(sum.attractors, p.Attractors), true
	return sum.Add(p.Tally)
}

// AddAll includes pieces, and stops at the first error.
func (t *Totals) AddAll(pieces method.Pieces) error {
	for p, err := range pieces {
		if err == nil {
			err = t.Add(p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Results gives each cell's measures by a rule. Its only error is the context's.
func (t *Totals) Results(ctx context.Context, rule measure.Rule) ([]Result, error) {
	summaries := make([]measure.Summary, len(t.cells))
	for i := range t.cells {
		sum := &t.cells[i]
		reading := ReadingOf(sum.cell, rule)
		if sum.attractors == nil && sum.hasPiece { // a later piece finished before the first
			var err error
			if sum.attractors, err = findAttractors(ctx, sum.cell); err != nil {
				return nil, err
			}
		}
		if sum.attractors != nil {
			reading.Attractors = *sum.attractors
		}
		summaries[i] = sum.Summarize(sum.cell, reading)
	}
	for first := 0; first < len(t.cells); {
		end := t.sweep.PointOf(t.span.First+first).End - t.span.First
		if traits := t.cells[first].cell.Traits; traits.HasPsi(rule) && traits.HasResponse {
			measure.Compare(summaries[first:end], rule)
		}
		first = end
	}
	results := make([]Result, len(t.cells))
	for i := range results {
		r := &results[i]
		r.Cell, r.Summary = t.cells[i].cell, summaries[i]
		r.Warn(engine.Gives(r.Cell.Rules(), measure.StartRoundsToNobody) && r.Cell.StartRoundsToNobody(),
			measure.StartRoundsToNobody)
		r.Warn(r.missesPrecision(), measure.PrecisionNotReached)
	}
	return results, nil
}

// ReadingOf is what a summary of a cell needs beside its tally and its attractors.
func ReadingOf(c design.Cell, rule measure.Rule) measure.Reading {
	reading := measure.Reading{
		Settings: c.Settings(), Rules: c.Rules(), Rule: rule, Network: c.Network,
		ObservesStates: c.Traits.ObservesStates,
		Options:        c.Traits.Options, Observables: len(c.Traits.Observed), Conditions: len(c.Traits.Reached),
	}
	if quorum := c.Quorum(); quorum != nil {
		reading.QuorumAfter = quorum.After
	}
	return reading
}
