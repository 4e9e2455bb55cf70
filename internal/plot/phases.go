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
	{region: meanfield.Bistable, label: "bistable", colour: 0xee8866},
	{region: meanfield.Multistable, label: "multistable", colour: 0x44bb99},
	{region: meanfield.DeadlockOrWinner, label: "deadlock or a winner", colour: 0xbbcc33},
	{region: meanfield.Empty, label: "nobody commits", colour: 0x99ddff},
	{region: meanfield.NoStablePoint, label: "no stable point", colour: 0xaaaa00},
	{region: meanfield.Unknown, label: "not known", colour: 0xdddddd},
}

func planPhases(s *design.Sweep, o Options) (FixedPointPlan, error) {
	if len(s.Axes) < 2 {
		return FixedPointPlan{}, refuse("phases need two axes under \"vary\"; with fewer, ask for branches or a portrait")
	}
	o.Z = "region" // so that y must be an axis
	if err := checkMapOptions(s, o); err != nil {
		return FixedPointPlan{}, err
	}
	g := newMapGrid(s, o.X, o.Y)
	g.makeRoomFor(len(s.Responses))
	return FixedPointPlan{Kind: PhasesKind, grid: g}, nil
}

// Phases colours the plane of two axes by the phase of each of the spec's cells, in a panel for each response.
func (plan FixedPointPlan) Phases(phases []analysis.Phase) *chart.Figure {
	g, responses := plan.grid, plan.grid.spec.Responses
	f := &chart.Figure{Note: g.note()}
	for _, shown := range g.shown {
		for response := range responses {
			f.Panels = append(f.Panels, chart.Panel{Title: joinTitle(responseTitle(g.spec, response), g.title(shown))})
		}
	}
	tileOf := addRasters(f, g)

	colours, used := map[meanfield.Region]color.NRGBA{}, map[meanfield.Region]bool{}
	for _, look := range regionLooks {
		colours[look.region] = chart.RGB(look.colour)
	}
	for cell, phase := range phases {
		point, response := cell/len(responses), cell%len(responses)
		shown := slices.Index(g.shown, g.panelOf(point))
		if column, row, ok := tileOf(g.placeOn(g.along, point), g.placeOn(g.up, point)); ok && shown >= 0 {
			tile := chart.Tile{Colour: colours[phase.Region], Flagged: phase.Incomplete}
			f.Panels[shown*len(responses)+response].Raster.Set(column, row, tile)
			used[phase.Region] = true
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
