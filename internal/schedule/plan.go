package schedule

import (
	"context"
	"slices"

	"waggle/internal/design"
	"waggle/internal/method"
)

// Round is work not yet given out: realizations First to Stop−1 of the cells from Cell to EndCell−1. Those of Cell
// itself are given out up to Next. A cell that has fewer realizations, as an exact one has, gives those that it has.
type Round struct {
	Cell, EndCell     int
	First, Next, Stop int
	// Goal is how many realizations each cell of a point has when its precision is next judged. It is Stop, except in
	// a round that a batch left over. It is 0 in a round of pilots.
	Goal int
}

// Empty reports whether all of the round is given out.
func (r Round) Empty() bool { return r.Cell >= r.EndCell }

// Batch is the work of one job.
type Batch struct {
	Ranges []method.Range
	Goals  []int // of each range's round
	Cost   float64
	Turn   Turn
}

const (
	// firstBoundary is also the first round under a precision: enough realizations for a standard error to be trusted.
	firstBoundary = 512
	rangeCost     = 1 << 28 // the most that a range may cost, unless one set of lanes costs more
	maxRanges     = 1024    // of a batch, whose results go into one transaction
)

// nextBoundary is the first index above n at which a range may end: 512, 1024, …, 4096, 5120, …, four to each doubling.
// They are the same in every sweep, so that sweeps of different sizes can share pieces.
func nextBoundary(n int) int {
	step := max(firstBoundary, method.FloorPowerOfTwo(n)/4)
	return (n/step + 1) * step
}

// FirstRound covers every cell.
func FirstRound(s *design.Sweep) Round {
	goal := s.Realizations
	if slices.ContainsFunc(s.Variants, func(v design.Variant) bool { return len(s.Cell(v.First).Precision) > 0 }) {
		goal = min(goal, firstBoundary)
	}
	return Round{EndCell: s.Cells(), Stop: goal, Goal: goal}
}

// Fill moves ranges from a round to a batch, and reports whether the batch is full: near the target cost, or past it
// with its first range.
func (c *Costs) Fill(ctx context.Context, b *Batch, r *Round, target float64) (full bool, err error) {
	if isPilots := r.Goal == 0; !r.Empty() && len(b.Ranges) > 0 && isPilots != b.IsPilots() {
		return true, nil
	} else if isPilots {
		return c.fillPilots(ctx, b, r, target)
	}
	for !r.Empty() {
		cost, err := c.ofCell(ctx, r.Cell)
		if err != nil {
			return false, err
		}
		chunk := method.FloorPowerOfTwo(max(cost.Lanes, int(rangeCost/cost.Each)))
		for stop := min(r.Stop, c.sweep.RealizationsOf(r.Cell)); r.Next < stop; {
			end := min(stop, nextBoundary(r.Next), (r.Next/chunk+1)*chunk)
			next := method.Range{Cell: r.Cell, First: r.Next, Count: end - r.Next}
			if len(b.Ranges) == maxRanges || len(b.Ranges) > 0 && b.Cost+cost.Of(next) > target {
				return true, nil
			}
			b.Ranges, b.Goals = append(b.Ranges, next), append(b.Goals, r.Goal)
			b.Cost += cost.Of(next)
			r.Next = end
		}
		r.Cell, r.Next = r.Cell+1, r.First
	}
	return false, nil
}

// Rounds turns what is left of the batch back into work to give out.
func (b Batch) Rounds(left []method.Range) (rounds []Round) {
	for _, rest := range left {
		for i, r := range b.Ranges {
			if r.Cell == rest.Cell && r.First <= rest.First && rest.First < r.End() {
				rounds = append(rounds, Round{
					Cell: r.Cell, EndCell: r.Cell + 1, First: rest.First, Next: rest.First, Stop: rest.End(), Goal: b.Goals[i],
				})
			}
		}
	}
	return rounds
}
