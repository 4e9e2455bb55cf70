package plot

import "waggle/internal/sweep"

// Distribution draws how probable each size of each population is.
func Distribution(d sweep.Distribution, o Options) (*Figure, error) {
	if err := checkChoice("scale", o.Scale, linearScale, logScale); err != nil {
		return nil, err
	}
	groups, err := chooseGroups(d.Cell, o.Y, d.Cell.Populations())
	if err != nil {
		return nil, err
	}
	if len(d.Fractions) == 0 {
		return nil, nothingFinished()
	}
	p := panel{title: d.Cell.Describe()}
	for _, g := range groups {
		curve := series{style: g.style}
		if len(d.Fractions) <= maxMarkedPoints {
			curve.style.marker = dot
		}
		for class, fraction := range d.Fractions {
			curve.points = append(curve.points, point{x: fraction, y: d.Probabilities[g.index][class]})
		}
		p.series = append(p.series, curve)
	}
	f := &Figure{
		x:      fractionsAxis,
		y:      axis{label: "stationary probability", log: o.Scale == logScale},
		panels: []panel{p},
		legend: groupLegend(groups),
	}
	if !d.Stationary {
		f.y.label = "probability on the plateau"
		f.addNote("Swarms that keep their first choice make this differ from the stationary distribution.")
	}
	return f, nil
}
