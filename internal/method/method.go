// Package method says what a way of computing a cell must do. Each method is a package below this one, and package
// compute chooses between them.
//
// The words used here:
//
//   - A range is consecutive realizations of one cell. A cell that is solved has one range, of one realization.
//   - A piece is the result of a range, in the form in which it is stored.
//   - A key is a hash of all that a cell's pieces depend on. Cells with one key share their pieces, in any sweep.
package method

import (
	"context"
	"iter"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
)

// Method is a way to find a cell's measures. Several goroutines may share one. Each call that takes a context returns
// the context's error soon after that ends.
type Method interface {
	Key(design.Cell) []byte

	// Admit returns spec.Faults if one of some cells is past a limit that their Cost does not show.
	Admit(context.Context, *design.Sweep, design.Span) error
	// CostingWork is about how many operations Cost takes, or 0 if it is too quick to matter.
	CostingWork(design.Cell) float64
	Cost(context.Context, design.Cell) (Cost, error)
	// Estimate predicts the events of all of a cell's realizations, and their nanoseconds on one core.
	Estimate(context.Context, design.Cell, Cost, mixed.Kernel) (events, nanoseconds float64)
	// Bytes is the most memory that Compute holds. If a first estimate is above a limit other than 0, it may take
	// longer to find a better one.
	Bytes(ctx context.Context, c design.Cell, limit int64) (int64, error)

	// Compute gives the tally and the histogram of each range, or of their beginning, and the events that it took.
	Compute(context.Context, design.Cell, Work) (pieces []Piece, events uint64, err error)

	// NewTotal returns the sum of no piece.
	NewTotal() Total
	// Distribution adds up the histograms of a cell's pieces. Its error may be spec.Faults.
	Distribution(design.Cell, Pieces) (Distribution, error)
}

// Work is what to compute of one cell.
type Work struct {
	Key    []byte
	Ranges []Range // which follow each other with no gap
	Kernel mixed.Kernel
	// Enough, unless it is nil, says when to finish the realizations in hand and leave the rest.
	Enough func() bool
}

// Total is the sum of a cell's tallies.
type Total interface {
	Add(tally []byte) error
	// Summarize gives every measure but χ.
	Summarize(design.Cell, measure.Reading) measure.Summary
}

// Range is Count realizations of one cell, from index First.
type Range struct {
	Cell  int `json:"cell"`
	First int `json:"first"`
	Count int `json:"count"`
}

// End is the index after the range's last realization.
func (r Range) End() int { return r.First + r.Count }

// From is the rest of the range from an index on.
func (r Range) From(first int) Range {
	return Range{Cell: r.Cell, First: first, Count: r.End() - first}
}

// Piece is the result of a range.
type Piece struct {
	Range
	Key              []byte // of the cell
	Tally, Histogram []byte
	Attractors       *measure.Attractors // only in a cell's first piece
	Reused           bool
}

// Pieces yields stored pieces, and stops after an error. Those of one cell come in the order of their realizations.
type Pieces = iter.Seq2[Piece, error]

// Distribution says how probable each size of each population is.
type Distribution struct {
	// Stationary says that it is the distribution after unlimited time. Otherwise it is that of the ends of the
	// plateau's bins, which is not stationary while realizations keep the choice that they made first.
	Stationary    bool
	Fractions     []float64   // the middle of each class; none before a piece has finished
	Probabilities [][]float64 // by population, then by class
}
