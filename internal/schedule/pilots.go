package schedule

import (
	"context"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/method"
)

// A point whose length is "auto" begins in a round of pilots, which has the goal 0. A batch of pilots has an empty range
// at the first cell of each of its points. Choosing a length gives the point its first round of realizations.

// pilotRealizations is what the trials of a cell cost in all, as a rule, in realizations of the length that they choose.
const pilotRealizations = 3 * compute.Pilots / 2

// IsPilots reports whether the batch chooses lengths.
func (b Batch) IsPilots() bool { return len(b.Goals) > 0 && b.Goals[0] == 0 }

// firstRounds cover every cell, with pilots where they are needed.
func firstRounds(s *design.Sweep) (rounds []Round) {
	for _, v := range s.Variants {
		r := FirstRound(s)
		if v.HasAuto() {
			r = Round{}
		}
		r.Cell, r.EndCell = v.First, v.End
		rounds = appendRound(rounds, r)
	}
	return rounds
}

// appendRound joins a round that is not begun to the last, if that ends where it starts and has the same goal.
func appendRound(rounds []Round, r Round) []Round {
	if last := len(rounds) - 1; last >= 0 && rounds[last].EndCell == r.Cell && rounds[last].Goal == r.Goal {
		rounds[last].EndCell = r.EndCell
		return rounds
	}
	return append(rounds, r)
}

// fillPilots is Fill for a round of pilots.
func (c *Costs) fillPilots(ctx context.Context, b *Batch, r *Round, target float64) (full bool, err error) {
	for !r.Empty() {
		point := c.sweep.PointOf(r.Cell)
		cost, err := c.ofPoint(ctx, point, pilotRealizations, c.guessed)
		if err != nil {
			return false, err
		}
		if len(b.Ranges) == maxRanges || len(b.Ranges) > 0 && b.Cost+cost > target {
			return true, nil
		}
		b.Ranges, b.Goals, b.Cost = append(b.Ranges, method.Range{Cell: r.Cell}), append(b.Goals, 0), b.Cost+cost
		r.Cell = point.End
	}
	return false, nil
}

// ofPoint is the cost of so many realizations of each cell of a point.
func (c *Costs) ofPoint(
	ctx context.Context, point design.Span, realizations int, costOf func(context.Context, int) (method.Cost, error),
) (sum float64, err error) {
	for cell := point.First; cell < point.End; cell++ {
		cost, err := costOf(ctx, cell)
		if err != nil {
			return 0, err
		}
		sum += cost.Each*float64(realizations) + cost.SetUp
	}
	return sum, nil
}

// Piloted is what came of a batch of pilots.
type Piloted struct {
	Chosen []compute.Chosen
	Next   []Round // the pilots that are left, and the first realizations of the chosen points
	// Cost is that of the pilots that were run, and Correction is what the choices add to the sweep's cost.
	Cost, Correction float64
}

// AfterPilots says how a sweep goes on once the first points of a batch have their lengths.
func (p *Planner) AfterPilots(ctx context.Context, b Batch, chosen []compute.Chosen) (Piloted, error) {
	out := Piloted{Chosen: chosen, Cost: b.Cost * float64(len(chosen)) / float64(len(b.Ranges))}
	for _, left := range b.Ranges[len(chosen):] {
		out.Next = appendRound(out.Next, Round{Cell: left.Cell, EndCell: p.Spec.PointOf(left.Cell).End})
	}
	first := FirstRound(p.Spec)
	for _, choice := range chosen {
		point, realizations := p.Spec.PointOf(choice.Cell), p.Spec.RealizationsOf(choice.Cell)
		first.Cell, first.EndCell = point.First, point.End
		out.Next = appendRound(out.Next, first)
		before, err := p.Costs.ofPoint(ctx, point, realizations, p.Costs.guessed)
		if err != nil {
			return out, err
		}
		after, err := p.Costs.ofPoint(ctx, point, realizations, func(ctx context.Context, cell int) (method.Cost, error) {
			return p.Costs.remembered(ctx, costKey{cell: p.Costs.standIn(cell), length: choice.Length})
		})
		if err != nil {
			return out, err
		}
		out.Correction += after - before
	}
	return out, nil
}
