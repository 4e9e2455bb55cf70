package sweep

import (
	"context"
	"math/bits"

	"waggle/internal/design"
)

// Range is Count realizations of one cell, from index First.
type Range struct {
	Cell  int `json:"cell"`
	First int `json:"first"`
	Count int `json:"count"`
}

// End is the index after the range's last realization.
func (r Range) End() int { return r.First + r.Count }

// from is the rest of the range from an index on.
func (r Range) from(first int) Range {
	return Range{Cell: r.Cell, First: first, Count: r.End() - first}
}

// Round is work not yet given out: realizations First to Stop−1 of the cells from Cell to EndCell−1. Those of Cell
// itself are given out up to Next.
type Round struct {
	Cell, EndCell     int
	First, Next, Stop int
	// Goal is how many realizations each cell of a point has when its precision is next judged. It is Stop, except in
	// a round that a batch left over.
	Goal int
}

// Empty reports whether all of the round is given out.
func (r Round) Empty() bool { return r.Cell >= r.EndCell }

// Batch is the work of one job.
type Batch struct {
	Ranges []Range
	Goals  []int // of each range's round
	Cost   float64
	Turn   Turn
}

const (
	// smallestRung is also the first round under a precision: enough realizations for a standard error to be trusted.
	smallestRung = 512
	rangeCost    = 1 << 28
	maxRanges    = 1024 // of a batch, whose results go into one transaction
)

// nextRung is the first number above n on the ladder 512, 1024, …, 4096, 5120, …, which has four rungs to each
// doubling.
func nextRung(n int) int {
	step := max(smallestRung, floorPowerOfTwo(n)/4)
	return (n/step + 1) * step
}

func floorPowerOfTwo(n int) int { return 1 << bits.Len(uint(n)) >> 1 }

// FirstRound covers every cell.
func FirstRound(s *design.Sweep) Round {
	goal := s.Realizations
	if len(s.Precision) > 0 {
		goal = min(goal, smallestRung)
	}
	return Round{EndCell: s.Cells(), Stop: goal, Goal: goal}
}

// Fill is Costs.Fill for a caller that has no context.
func Fill(s *design.Sweep, b *Batch, r *Round, target float64) (full bool) {
	full, _ = NewCosts(s).Fill(context.Background(), b, r, target) // this context never ends
	return full
}

// Fill moves ranges from a round to a batch, and reports whether the batch is full: near the target cost, or past it
// with its first range.
func (c *Costs) Fill(ctx context.Context, b *Batch, r *Round, target float64) (full bool, err error) {
	for !r.Empty() {
		k, err := c.ofCell(ctx, r.Cell)
		if err != nil {
			return false, err
		}
		chunk := floorPowerOfTwo(max(k.lanes, int(rangeCost/k.each)))
		for r.Next < r.Stop {
			end := min(r.Stop, nextRung(r.Next), (r.Next/chunk+1)*chunk)
			next := Range{Cell: r.Cell, First: r.Next, Count: end - r.Next}
			if len(b.Ranges) == maxRanges || len(b.Ranges) > 0 && b.Cost+k.of(next) > target {
				return true, nil
			}
			b.Ranges, b.Goals = append(b.Ranges, next), append(b.Goals, r.Goal)
			b.Cost += k.of(next)
			r.Next = end
		}
		r.Cell, r.Next = r.Cell+1, r.First
	}
	return false, nil
}

// Rounds turns what is left of the batch back into work to give out.
func (b Batch) Rounds(left []Range) (rounds []Round) {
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
