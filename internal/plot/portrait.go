package plot

import (
	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
)

var (
	runStyle        = chart.Style{Colour: chart.RGB(0x4477aa)}
	fixedPointStyle = chart.Style{Colour: chart.RGB(0), Marker: chart.Polygon(20, 3.4, 0)}
)

func planPortrait(s *design.Sweep, o Options) (FixedPointPlan, error) {
	if o.Cell < 0 || o.Cell >= s.Cells() {
		return FixedPointPlan{}, refuse("cell is %d, and the spec's cells count from 0 to %d", o.Cell, s.Cells()-1)
	}
	return FixedPointPlan{Kind: PortraitKind, Cell: s.Cell(o.Cell)}, nil
}

// Portraits draws each portrait in a panel: its realizations and fixed points over the arrows of its flow.
// It needs at least one.
func Portraits(portraits ...analysis.Portrait) *chart.Figure {
	unstable := fixedPointStyle
	unstable.Hollow = true
	f := &chart.Figure{
		X:      chart.Axis{Label: "fraction on option 1, f₁", Covers: [2]float64{0, 1}},
		Y:      chart.Axis{Label: "fraction on option 2, f₂", Covers: [2]float64{0, 1}},
		Square: true,
		Legend: []chart.Series{
			{Label: "realizations", Style: realizationStyle(runStyle, len(portraits[0].Runs.Simulated), 255)},
			{Label: "stable", Style: fixedPointStyle},
			{Label: "not stable", Style: unstable},
		},
	}
	plane := "f₁ and f₂"
	if c := portraits[0].Runs.Cell; !c.HasOptions() {
		x, y := groupLabel(c, 1, c.Template.States[1]), groupLabel(c, 2, c.Template.States[2])
		f.X.Label, f.Y.Label, plane = "fraction in "+x, "fraction in "+y, x+" and "+y
	}
	if portraits[0].Flow == nil {
		f.AddNote("There are no arrows, as this model has no one flow over the plane of %s.", plane)
	}
	for _, portrait := range portraits {
		f.Panels = append(f.Panels, portraitPanel(portrait))
	}
	return f
}

func portraitPanel(portrait analysis.Portrait) chart.Panel {
	runs := portrait.Runs
	p := chart.Panel{Title: runs.Cell.Describe()}
	if portrait.FixedPoints.Gap != "" {
		p.Title += " (points may be missing)"
	}
	for _, at := range portrait.Flow {
		p.Arrows = append(p.Arrows, chart.Arrow{X: at.F1, Y: at.F2, DX: at.V1, DY: at.V2})
	}
	for _, path := range runs.Simulated[:min(len(runs.Simulated), maxPaths)] {
		line := chart.Series{Style: realizationStyle(runStyle, len(runs.Simulated), 170)}
		for _, edge := range evenly(len(runs.Times), maxPathPoints) {
			line.Points = append(line.Points, chart.Point{X: path[1][edge], Y: path[2][edge]})
		}
		p.Series = append(p.Series, line)
	}
	marks := chart.Series{Style: fixedPointStyle}
	for _, at := range portrait.FixedPoints.Points {
		marks.Points = append(marks.Points, chart.Point{X: fraction(at, 1), Y: fraction(at, 2), Flagged: !at.Stable()})
	}
	p.Series = append(p.Series, marks)
	return p
}
