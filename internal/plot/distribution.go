package plot

import (
	"waggle/internal/analysis"
	"waggle/internal/chart"
)

// Distribution draws how probable each size of each population is.
func Distribution(d analysis.Distribution, o Options) (*chart.Figure, error) {
	if err := checkChoice("scale", o.Scale, linearScale, logScale); err != nil {
		return nil, err
	}
	groups, err := chooseGroups(d.Cell, o.Y, d.Cell.Parts())
	if err != nil {
		return nil, err
	}
	if len(d.Fractions) == 0 {
		return nil, nothingFinished()
	}
	p := chart.Panel{Title: d.Cell.Describe()}
	for _, g := range groups {
		curve := chart.Series{Style: g.style}
		if len(d.Fractions) <= maxMarkedPoints {
			curve.Style.Marker = chart.Dot
		}
		for class, fraction := range d.Fractions {
			curve.Points = append(curve.Points, chart.Point{X: fraction, Y: d.Probabilities[g.index][class]})
		}
		p.Series = append(p.Series, curve)
	}
	f := &chart.Figure{
		X:      fractionsAxis,
		Y:      chart.Axis{Label: "stationary probability", Log: o.Scale == logScale},
		Panels: []chart.Panel{p},
		Legend: groupLegend(groups),
	}
	if !d.Stationary {
		f.Y.Label = "probability on the plateau"
	}
	if !d.Stationary && d.Cell.HasOptions() {
		f.AddNote("Swarms that keep their first choice make this differ from the stationary distribution.")
	}
	return f, nil
}
