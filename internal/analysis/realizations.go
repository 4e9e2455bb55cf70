package analysis

import (
	"context"
	"iter"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/method/simulated"
	"waggle/internal/sim/mixed"
)

// Realizations is the measures of single realizations of a cell.
type Realizations struct {
	Cell    design.Cell
	Size    int // how many All yields
	Counted int // how many the cell's results count
	// All simulates them again, in their order, and stops after an error.
	All iter.Seq2[measure.Realization, error]
}

// realizationsAtOnce bounds what is held in memory.
const realizationsAtOnce = 1 << 14

// RecomputeRealizations gives the chosen realizations of a cell's finished pieces, with t_ss by a rule.
func RecomputeRealizations(
	ctx context.Context, c design.Cell, pieces method.Pieces, choice Choice, rule measure.Rule, kernel mixed.Kernel,
) (*Realizations, error) {
	if err := checkSimulated(c, "table of them"); err != nil {
		return nil, err
	}
	share, err := simulatedShare(c, pieces)
	if err != nil {
		return nil, err
	}
	most, err := affordable(ctx, c, share, kernel)
	if err != nil {
		return nil, err
	}
	s, err := takeSample(pieces, choice, most)
	if err != nil {
		return nil, err
	}
	all := func(yield func(measure.Realization, error) bool) {
		ensemble := simulated.NewEnsemble(c, kernel)
		for _, r := range s.ranges {
			for first := r.First; first < r.End(); first += realizationsAtOnce {
				some, err := ensemble.Realizations(ctx, first, min(realizationsAtOnce, r.End()-first), rule)
				if err != nil {
					yield(measure.Realization{}, explainStop(err))
					return
				}
				for _, realization := range some {
					if !yield(realization, nil) {
						return
					}
				}
			}
		}
	}
	return &Realizations{Cell: c, Size: s.size, Counted: s.counted, All: all}, nil
}

// simulatedShare is about how much of t_max a realization of the cell has run for. One that stops at its quorum is
// often given a t_max far beyond its needs.
func simulatedShare(c design.Cell, pieces method.Pieces) (float64, error) {
	if c.Traits.HasPlateau {
		return 1, nil
	}
	total := compute.MethodOf(c).NewTotal()
	for p, err := range pieces {
		if err == nil {
			err = total.Add(p.Tally)
		}
		if err != nil {
			return 0, err
		}
	}
	summary := total.Summarize(c, compute.ReadingOf(c, measure.Fluctuation))
	if c.Stops != nil {
		return shareUntilStop(c, &summary), nil
	}
	q := summary.Quorum
	if !(q.PDecided.Value > 0) {
		return 1, nil
	}
	deciding := (c.Quorum().After + q.Time.Value + c.BinWidth) / c.TMax
	return min(1, deciding+1-q.PDecided.Value), nil
}
