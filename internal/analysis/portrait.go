package analysis

import (
	"context"
	"errors"

	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/model"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Portrait is the phase portrait of a cell with two options, in the plane of their fractions f₁ and f₂. A model with
// no options has one if it has three states, of which the last two take the options' place.
type Portrait struct {
	Runs        *Trajectories // which name the cell, and may hold no realization
	Flow        []Velocity    // nil if f₁ and f₂ do not determine the mean field's velocity
	FixedPoints meanfield.Set // empty if the rates depend on time
}

// Velocity is the mean field's (V1, V2) = d(f₁, f₂)/dt at the fractions (F1, F2).
type Velocity struct{ F1, F2, V1, V2 float64 }

// portraitRuns is how many realizations FindPortraits simulates for each cell.
const portraitRuns = 6

// FindPortraits gives the portrait of each response at a cell's point, with a few realizations in each.
func FindPortraits(ctx context.Context, s *design.Sweep, index int, kernel mixed.Kernel) ([]Portrait, error) {
	point := s.PointOf(index)
	if err := checkPlane(s.Cell(index)); err != nil {
		return nil, err
	}
	portraits := make([]Portrait, point.Cells())
	for response := range portraits {
		cell := s.Cell(point.First + response)
		runs, err := RecomputeTrajectories(ctx, cell, 0, portraitRuns, kernel)
		if _, refused := errors.AsType[spec.Faults](err); refused {
			runs = &Trajectories{Cell: cell} // the flow and the points are still worth seeing
		} else if err != nil {
			return nil, err
		}
		if portraits[response], err = FindPortrait(ctx, runs); err != nil {
			return nil, err
		}
	}
	return portraits, nil
}

// FindPortrait adds the flow and the fixed points of their cell to some realizations.
func FindPortrait(ctx context.Context, runs *Trajectories) (p Portrait, err error) {
	if err := checkPlane(runs.Cell); err != nil {
		return p, err
	}
	network := runs.Cell.Network().WithoutEmptyCastes()
	if !runs.Cell.HasOptions() {
		network = network.WithStatesAsOptions(1, 2)
	}
	p = Portrait{Runs: runs, Flow: sampleFlow(ctx, network)}
	if !network.DependsOnTime() {
		p.FixedPoints, err = FixedPointsOf(ctx, runs.Cell)
	}
	if err != nil {
		return p, err
	}
	return p, ctx.Err() // an ended context cuts the flow short, which must not pass for an answer
}

// HasPlane reports whether a cell has the two dimensions of a portrait.
func HasPlane(c design.Cell) bool { return c.Parts() == 3 }

func checkPlane(c design.Cell) error {
	if c.Space != nil {
		return errInSpace
	}
	if !HasPlane(c) && !c.HasOptions() {
		return spec.Refuse("", "with no options a portrait needs three states, and the model has %d; ask for branches", c.Parts())
	} else if !HasPlane(c) {
		return spec.Refuse("", "a portrait is the plane of two options, and the spec has %d", c.Options)
	}
	return nil
}

// sampleFlow gives the velocity on a square grid, wherever the swarm can be. The grid is offset by less than half a
// step, so that none of its points lies on an axis or on the edge f₁ + f₂ = 1.
func sampleFlow(ctx context.Context, network *model.Network) []Velocity {
	const side, offset = 18, 0.4
	plane := meanfield.PlaneOf(ctx, network)
	if plane == nil {
		return nil
	}
	flow := []Velocity{}
	for i := 0; i < side*side && ctx.Err() == nil; i++ {
		f1, f2 := (float64(i%side)+offset)/side, (float64(i/side)+offset)/side
		if v1, v2, possible := plane(f1, f2); possible {
			flow = append(flow, Velocity{F1: f1, F2: f2, V1: v1, V2: v2})
		}
	}
	return flow
}
