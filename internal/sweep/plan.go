package sweep

import (
	"math"
	"math/bits"

	"waggle/internal/measure"
	"waggle/internal/spec"
)

// Range is Count realizations of one cell, from index First.
type Range struct {
	Cell  int `json:"cell"`
	First int `json:"first"`
	Count int `json:"count"`
}

// End is the index after the range's last realization.
func (r Range) End() int { return r.First + r.Count }

// Round is work not yet given out: realizations First to Goal−1 of the cells from
// Cell to EndCell−1. Those of Cell itself are given out up to Next.
type Round struct {
	Cell, EndCell     int
	First, Next, Goal int
}

// Empty reports whether all of the round is given out.
func (r Round) Empty() bool { return r.Cell >= r.EndCell }

// Batch is the work of one job.
type Batch struct {
	Ranges []Range
	Cost   float64
}

const (
	// smallestRung is also the first round under a precision: enough realizations
	// for a standard error to be trusted.
	smallestRung = 512
	rangeCost    = 1 << 28
	maxRanges    = 256 // of a batch, whose results go into one transaction
)

// nextRung is the first number above n on the ladder 512, 1024, …, 4096, 5120, …,
// which has four rungs to each doubling. Ranges and rounds end on rungs, so that
// sweeps of different sizes cut a cell alike and can share its stored pieces.
func nextRung(n int) int {
	step := max(smallestRung, floorPowerOfTwo(n)/4)
	return (n/step + 1) * step
}

func floorPowerOfTwo(n int) int { return 1 << bits.Len(uint(n)) >> 1 }

// FirstRound covers every cell.
func FirstRound(s *spec.Spec) Round {
	goal := s.Realizations
	if len(s.Precision) > 0 {
		goal = min(goal, smallestRung)
	}
	return Round{EndCell: s.Cells(), Goal: goal}
}

// Fill moves ranges from a round to a batch, and reports whether the batch is
// full: near the target cost, or past it with its first range.
func Fill(s *spec.Spec, b *Batch, r *Round, target float64) (full bool) {
	for !r.Empty() {
		k := costOf(s.Cell(r.Cell))
		chunk := floorPowerOfTwo(max(k.lanes, int(rangeCost/k.each)))
		end := min(r.Goal, nextRung(r.Next), (r.Next/chunk+1)*chunk)
		next := Range{r.Cell, r.Next, end - r.Next}
		if len(b.Ranges) == maxRanges || len(b.Ranges) > 0 && b.Cost+k.of(next) > target {
			return true
		}
		b.Ranges, b.Cost = append(b.Ranges, next), b.Cost+k.of(next)
		if r.Next = end; end == r.Goal {
			r.Cell, r.Next = r.Cell+1, r.First
		}
	}
	return false
}

// maxGrowth limits a round, because an error from few realizations is itself rough.
const maxGrowth = 16

// NextRound decides, from the totals of a point's finished round, how it goes on
// under a precision. The round is empty if the point stops.
func NextRound(s *spec.Spec, point int, totals []Total) Round {
	done, worst := totals[0].Tally.Count(), 0.0
	for _, result := range Summarize(s, point, totals, measure.Fluctuation) {
		// A χ that does not exist gives NaN, and so asks for nothing more.
		if relative := result.Chi.Error / result.Chi.Value; relative > worst {
			worst = relative
		}
	}
	wanted := chiPrecision(s)
	if worst <= wanted || done >= s.Realizations {
		return Round{}
	}
	growth := math.Min(maxGrowth, (worst/wanted)*(worst/wanted))
	goal := min(s.Realizations, nextRung(int(float64(done)*growth)))
	first := point * len(s.Responses)
	return Round{Cell: first, EndCell: first + len(s.Responses), First: done, Next: done, Goal: goal}
}
