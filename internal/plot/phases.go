package plot

import (
	"image/color"
	"slices"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/meanfield"
)

// regionLooks are in the order of the legend. The colours are from Paul Tol's light scheme, which suits areas.
var regionLooks = []struct {
	region meanfield.Region
	label  string
	colour uint32
}{
	{region: meanfield.Deadlock, label: "deadlock", colour: 0xeedd88},
	{region: meanfield.BestWins, label: "one winner", colour: 0x77aadd},
	{region: meanfield.OtherWins, label: "one winner, not the best", colour: 0xffaabb},
	{region: meanfield.DiesOut, label: "a state dies out", colour: 0xbbbbbb},
	{region: meanfield.Monostable, label: "one stable point", colour: 0x4477aa},
	{region: meanfield.Bistable, label: "bistable", colour: 0xee8866},
	{region: meanfield.Multistable, label: "multistable", colour: 0x44bb99},
	{region: meanfield.DeadlockOrWinner, label: "deadlock or a winner", colour: 0xbbcc33},
	{region: meanfield.Empty, label: "nobody commits", colour: 0x99ddff},
	{region: meanfield.NoStablePoint, label: "no stable point", colour: 0xaaaa00},
	{region: meanfield.Unknown, label: "not known", colour: 0xdddddd},
}

func planPhases(s *design.Sweep, o Options) (FixedPointPlan, error) {
	o.Z = "region" // so that y must be an axis
	if len(s.Listed()) > 1 && axisNamed(s, o.X) < 0 && axisNamed(s, o.Y) < 0 {
		g := gridOver(s, 0, -1)
		g.makeRoomFor(len(s.Curves()))
		return FixedPointPlan{Kind: PhasesKind, grid: g, options: o}, checkScatterOptions(s, o)
	}
	if len(s.Axes) < 2 {
		return FixedPointPlan{}, refuse("phases need two axes under \"vary\"; with fewer, ask for branches or a portrait")
	}
	if err := checkMapOptions(s, o); err != nil {
		return FixedPointPlan{}, err
	}
	g := newMapGrid(s, o.X, o.Y)
	g.makeRoomFor(len(s.Curves()))
	return FixedPointPlan{Kind: PhasesKind, grid: g}, nil
}

// Phases colours the plane of two axes, or the listed points, by the phase of each cell, in a panel for each curve.
func (plan FixedPointPlan) Phases(phases []analysis.Phase) *chart.Figure {
	g, curves := plan.grid, plan.grid.spec.Curves()
	f := &chart.Figure{Note: g.note()}
	for _, shown := range g.shown {
		for _, curve := range curves {
			f.Panels = append(f.Panels, chart.Panel{Title: joinTitle(curveTitle(g.spec, curve), g.title(shown))})
		}
	}
	paint := plan.painter(f)

	colours, used := map[meanfield.Region]color.NRGBA{}, map[meanfield.Region]bool{}
	for _, look := range regionLooks {
		colours[look.region] = chart.RGB(look.colour)
	}
	for point := range g.spec.Points() {
		shown := slices.Index(g.shown, g.panelOf(point))
		for i, curve := range curves {
			phase := phases[g.spec.IndexOf(curve, point)]
			if shown >= 0 && paint(shown*len(curves)+i, point, colours[phase.Region], phase.Incomplete) {
				used[phase.Region] = true
			}
		}
	}
	for _, look := range regionLooks {
		if used[look.region] {
			swatch := chart.Style{Colour: colours[look.region], Swatch: true}
			f.Legend = append(f.Legend, chart.Series{Label: look.label, Style: swatch})
		}
	}
	if slices.ContainsFunc(phases, func(phase analysis.Phase) bool { return phase.Incomplete }) {
		f.Legend = append(f.Legend, chart.Series{Label: "points may be missing", Style: chart.FlaggedStyle})
	}
	if used[meanfield.Deadlock] && (used[meanfield.BestWins] || used[meanfield.OtherWins]) {
		f.AddNote("A lone stable point is a deadlock if no option leads by more than %v.", meanfield.ClearLead)
	}
	return f
}

// painter gives the function that colours a point in a panel, and reports whether the figure has room for it.
func (plan FixedPointPlan) painter(f *chart.Figure) func(panel, point int, colour color.NRGBA, flagged bool) bool {
	g := plan.grid
	if g.up < 0 {
		marks := newScatter(f, g.spec, plan.options)
		return func(panel, point int, colour color.NRGBA, flagged bool) bool {
			if point = g.placeOn(g.along, point); marks.shows(point) {
				marks.add(scatterLook{panel: panel, colour: colour}, point, flagged)
			}
			return marks.shows(point)
		}
	}
	tileOf := addRasters(f, g)
	return func(panel, point int, colour color.NRGBA, flagged bool) bool {
		column, row, shown := tileOf(g.placeOn(g.along, point), g.placeOn(g.up, point))
		if shown {
			f.Panels[panel].Raster.Set(column, row, chart.Tile{Colour: colour, Flagged: flagged})
		}
		return shown
	}
}
