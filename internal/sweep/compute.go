package sweep

import (
	"cmp"
	"context"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/ssa"
)

// Piece is the result of a range, in its stored form.
type Piece struct {
	Range
	Key              []byte // of the cell
	Tally, Histogram []byte
	Attractors       *measure.Attractors // only in a cell's first piece
	Reused           bool
}

// Compute returns pieces that cover the ranges, and the number of events that it
// simulated. It simulates only what the known pieces, of any sweep, leave out.
func Compute(ctx context.Context, s *spec.Spec, ranges []Range, known []Piece, kernel ssa.Kernel) (pieces []Piece, events uint64, err error) {
	byKey := map[string][]Piece{}
	for _, p := range known {
		byKey[string(p.Key)] = append(byKey[string(p.Key)], p)
	}
	var ensemble *measure.Ensemble
	for i, r := range ranges {
		cell := s.Cell(r.Cell)
		key := Key(cell)
		if i > 0 && ranges[i-1].Cell != r.Cell {
			ensemble = nil
		}
		reused, gaps := cover(r, byKey[string(key)])
		pieces = append(pieces, reused...)
		for _, gap := range gaps {
			if ensemble == nil {
				ensemble = measure.NewEnsemble(Process(cell), Settings(s), cell.Best(), s.Seed, kernel)
			}
			before := ensemble.Events()
			tally, histogram, err := ensemble.Run(ctx, gap.First, gap.Count)
			if events += ensemble.Events() - before; err != nil {
				return nil, events, err
			}
			piece := Piece{Range: gap, Key: key, Tally: tally.Encode(), Histogram: histogram.Encode()}
			if gap.First == 0 {
				piece.Attractors = attractorsOf(cell)
			}
			pieces, byKey[string(key)] = append(pieces, piece), append(byKey[string(key)], piece)
		}
	}
	return pieces, events, nil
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
			gaps = append(gaps, Range{r.Cell, next, p.First - next})
		}
		p.Cell, p.Reused = r.Cell, true
		reused, next = append(reused, p), p.End()
	}
	if next < r.End() {
		gaps = append(gaps, Range{r.Cell, next, r.End() - next})
	}
	return reused, gaps
}

// Total is the sum of a cell's finished pieces.
type Total struct {
	Tally      measure.Tally
	attractors *measure.Attractors
}

// Add includes a piece. Its histogram is not needed.
func (t *Total) Add(p Piece) error {
	tally, err := measure.DecodeTally(p.Tally)
	if err != nil {
		return err
	}
	t.Tally.Add(tally)
	t.attractors = cmp.Or(t.attractors, p.Attractors)
	return nil
}
