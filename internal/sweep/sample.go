package sweep

import (
	"context"
	"iter"
	"math"

	"waggle/internal/design"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Pieces yields the stored pieces of one cell in the order of their realizations, and stops after an error.
type Pieces = iter.Seq2[Piece, error]

// Choice says which of the realizations that a cell's results count are wanted.
type Choice struct {
	First int // the lowest index
	Count int // at most so many, or all for 0
	// AsManyAsFit settles for fewer, where so many would take too long for one request.
	AsManyAsFit bool
}

// sample is the chosen ones of the realizations that a cell's results count. While a
// sweep runs, or once it is cancelled, those need not be consecutive.
type sample struct {
	ranges  []Range
	size    int
	counted int // by the results
}

// takeSample chooses from a cell's pieces, if no more than most are wanted.
func takeSample(pieces Pieces, choice Choice, most int) (s sample, err error) {
	wanted := choice.Count
	if choice.AsManyAsFit && most > 0 && (wanted == 0 || wanted > most) {
		wanted = most
	}
	for p, err := range pieces {
		if err != nil {
			return s, err
		}
		s.counted += p.Count
		first := max(p.First, choice.First)
		count := p.End() - first
		if wanted > 0 {
			count = min(count, wanted-s.size)
		}
		if count > 0 {
			s.add(Range{Cell: p.Cell, First: first, Count: count})
		}
	}
	return s, checkAffordable(s.size, most)
}

// add joins a range to the one before if it can, so that they fill the lanes together.
func (s *sample) add(r Range) {
	s.size += r.Count
	if last := len(s.ranges) - 1; last >= 0 && s.ranges[last].End() == r.First {
		s.ranges[last].Count += r.Count
	} else {
		s.ranges = append(s.ranges, r)
	}
}

const (
	maxReplayCost = 1e11 // nanoseconds, at the bound on events
	maxReplayed   = 1_000_000
)

// affordable is countAffordable for a caller that has no context.
func affordable(c design.Cell, share float64, kernel mixed.Kernel) int {
	most, _ := countAffordable(context.Background(), c, share, kernel) // this context never ends
	return most
}

// countAffordable is how many realizations of a cell one request may simulate again, if each runs for a share of
// t_max. Its only error is the context's.
func countAffordable(ctx context.Context, c design.Cell, share float64, kernel mixed.Kernel) (int, error) {
	k, err := costOf(ctx, c)
	if err != nil {
		return 0, err
	}
	together := 1.0
	if kernel != mixed.Portable {
		together = mixed.Lanes // empty lanes take as long as full ones
	}
	each := share * k.bound * k.event * kernel.EventNanoseconds()
	if Process(c).NeedsFloat64() {
		each = share * k.bound * k.event * max(float64Cost, kernel.EventNanoseconds())
	}
	return int(min(maxReplayed, math.Floor(maxReplayCost/each/together)*together)), nil
}

func checkAffordable(count, most int) error {
	switch {
	case count <= most:
		return nil
	case most == 0:
		return spec.Refuse("", "a realization of this cell takes too long to recompute in one request; "+
			"run the cell with a shorter t_max")
	}
	return spec.Refuse("", "%d realizations of this cell take too long to recompute in one request; "+
		"give a count of at most %d", count, most)
}
