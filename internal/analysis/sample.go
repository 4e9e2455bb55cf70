package analysis

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/method/simulated"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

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
	ranges  []method.Range
	size    int
	counted int // by the results
}

// takeSample chooses realizations from a cell's pieces. It refuses a choice of more than most.
func takeSample(pieces method.Pieces, choice Choice, most int) (s sample, err error) {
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
			s.add(method.Range{Cell: p.Cell, First: first, Count: count})
		}
	}
	return s, checkAffordable(s.size, most)
}

// add joins a range to the one before if it can, so that they fill the lanes together.
func (s *sample) add(r method.Range) {
	s.size += r.Count
	if last := len(s.ranges) - 1; last >= 0 && s.ranges[last].End() == r.First {
		s.ranges[last].Count += r.Count
	} else {
		s.ranges = append(s.ranges, r)
	}
}

const (
	maxReplayCost = 1e11 // nanoseconds, at the bound on events
	// The estimate of a realization in space is only about twice its time, and so gets a lower bound.
	maxSpatialCost   = 6e10
	quickSpatialCost = 5e9
	maxReplayed      = 1_000_000
)

// affordable is how many realizations of a cell one request may simulate again, if each runs for a share of t_max.
func affordable(ctx context.Context, c design.Cell, share float64, kernel mixed.Kernel) (int, error) {
	cost := maxReplayCost
	if c.Space != nil {
		cost = maxSpatialCost
	}
	most, err := simulated.Affordable(ctx, c, kernel, share, cost)
	return int(min(maxReplayed, most)), err
}

// QuickInSpace is how many realizations of a cell in space take a few seconds to simulate again, and at least one.
func QuickInSpace(ctx context.Context, c design.Cell) (int, error) {
	most, err := simulated.Affordable(ctx, c, mixed.Portable, 1, quickSpatialCost)
	return int(max(1, min(maxReplayed, most))), err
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
