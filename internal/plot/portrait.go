package plot

import (
	"context"
	"errors"

	"waggle/internal/meanfield"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/sweep"
)

const (
	portraitPaths  = 6
	arrowsToAnEdge = 18
)

var (
	runStyle   = style{colour: rgb(0x4477aa), width: 0.6}
	pointStyle = style{colour: rgb(0), marker: polygon(20, 3.4, 0)}
)

// portrait draws the plane of two options at a cell's point, in a panel for each response.
func portrait(ctx context.Context, s *spec.Spec, cell int, kernel mixed.Kernel) (*Figure, error) {
	if cell < 0 || cell >= s.Cells() {
		return nil, refuse("cell is %d, and the spec's cells count from 0 to %d", cell, s.Cells()-1)
	}
	f, err := newPortrait(s)
	if err != nil {
		return nil, err
	}
	first := cell - s.Cell(cell).Curve()
	for index := first; index < first+len(s.Responses); index++ {
		runs, err := sweep.RecomputeTrajectories(ctx, s.Cell(index), 0, portraitPaths, kernel)
		if _, refused := errors.AsType[spec.Faults](err); refused {
			runs = &sweep.Trajectories{Cell: s.Cell(index)} // the flow and the points are still worth seeing
		} else if err != nil {
			return nil, err
		}
		if err := f.addPortrait(ctx, runs); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// portraitOf is trajectoryPortrait for a caller that has no context.
func portraitOf(runs *sweep.Trajectories) (*Figure, error) {
	return trajectoryPortrait(context.Background(), runs)
}

// trajectoryPortrait draws some realizations of a cell over its flow.
func trajectoryPortrait(ctx context.Context, runs *sweep.Trajectories) (*Figure, error) {
	f, err := newPortrait(runs.Cell.Spec)
	if err == nil {
		err = f.addPortrait(ctx, runs)
	}
	return f, err
}

func newPortrait(s *spec.Spec) (*Figure, error) {
	if s.Options != 2 {
		return nil, refuse("a portrait is the plane of two options, and the spec has %d", s.Options)
	}
	unstable := pointStyle
	unstable.hollow = true
	return &Figure{
		x:      axis{label: "fraction on option 1, f₁", covers: [2]float64{0, 1}},
		y:      axis{label: "fraction on option 2, f₂", covers: [2]float64{0, 1}},
		square: true,
		legend: []series{
			{label: "realizations", style: runStyle},
			{label: "stable", style: pointStyle},
			{label: "not stable", style: unstable},
		},
	}, nil
}

func (f *Figure) addPortrait(ctx context.Context, runs *sweep.Trajectories) error {
	network := runs.Cell.Network().WithoutEmptyCastes()
	p := panel{title: runs.Cell.Describe()}
	if plane := meanfield.PlaneOf(ctx, network); plane != nil {
		for i := range arrowsToAnEdge * arrowsToAnEdge {
			if err := ctx.Err(); err != nil {
				return err
			}
			x, y := (float64(i%arrowsToAnEdge)+0.4)/arrowsToAnEdge, (float64(i/arrowsToAnEdge)+0.4)/arrowsToAnEdge
			if dx, dy, possible := plane(x, y); possible {
				p.arrows = append(p.arrows, arrow{x: x, y: y, dx: dx, dy: dy})
			}
		}
	} else if len(f.panels) == 0 {
		f.addNote("There are no arrows, as this model has no one flow over the plane of f₁ and f₂.")
	}
	for _, path := range runs.Simulated[:min(len(runs.Simulated), maxPaths)] {
		line := series{style: runStyle}
		line.style.colour.A = 170
		for _, edge := range evenly(len(runs.Times), maxPathPoints) {
			line.points = append(line.points, point{x: path[1][edge], y: path[2][edge]})
		}
		p.series = append(p.series, line)
	}
	if !network.DependsOnTime() {
		set, err := sweep.FixedPointsOf(ctx, runs.Cell)
		if err != nil {
			return err
		}
		marks := series{style: pointStyle}
		for _, at := range set.Points {
			marks.points = append(marks.points, point{x: at.F[0], y: at.F[1], flagged: !at.Stable()})
		}
		if p.series = append(p.series, marks); set.Gap != "" {
			p.title += " (points may be missing)"
		}
	}
	f.panels = append(f.panels, p)
	return ctx.Err()
}
