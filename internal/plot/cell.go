package plot

import (
	"fmt"

	"waggle/internal/spec"
	"waggle/internal/sweep"
)

const (
	maxPaths      = 20
	maxPathPoints = 1500
)

// Trajectories draws each population's realizations thin, and its mean field dashed.
func Trajectories(t *sweep.Trajectories, _ Options) (*Figure, error) {
	f := &Figure{x: axis{label: "time t"}, y: axis{label: "fraction of the swarm f", covers: [2]float64{0, 1}}}
	p, edges := panel{title: t.Cell.Describe()}, evenly(len(t.Times), maxPathPoints)
	add := func(path sweep.Path, restyle func(style) style) {
		for population, fractions := range path {
			line := series{style: restyle(populationStyle(population))}
			for _, edge := range edges {
				line.points = append(line.points, point{x: t.Times[edge], y: fractions[edge]})
			}
			p.series = append(p.series, line)
		}
	}
	simulated := func(s style) style {
		s.width, s.colour.A = 0.6, 150
		return s
	}
	meanField := func(s style) style {
		s.width, s.dashes = 1.6, dashed
		return s
	}
	for _, path := range t.Simulated[:min(len(t.Simulated), maxPaths)] {
		add(path, simulated)
	}
	add(t.MeanField, meanField)
	if len(t.Simulated) > maxPaths {
		f.note = fmt.Sprintf("%d of %d realizations are shown.", maxPaths, len(t.Simulated))
	}
	f.panels = []panel{p}
	f.legend = append(populations(t.Cell),
		series{label: "simulation", style: simulated(style{colour: rgb(0)})},
		series{label: "mean field", style: meanField(style{colour: rgb(0)})})
	return f, nil
}

func populations(c spec.Cell) (all []series) {
	for population := range c.Populations() {
		all = append(all, series{label: populationLabel(population), style: populationStyle(population)})
	}
	return all
}

// Distribution draws each population's distribution on the plateau.
func Distribution(d sweep.Distribution, _ Options) (*Figure, error) {
	f := &Figure{x: axis{label: "fraction of the swarm f"}, y: axis{label: "probability on the plateau"}, legend: populations(d.Cell)}
	p := panel{title: d.Cell.Describe(), series: populations(d.Cell)}
	for population := range p.series {
		fractions, probabilities := d.Distribution(population)
		if fractions == nil {
			return nil, refuse("there is nothing to draw: no realization of this cell has finished")
		}
		curve := &p.series[population]
		if len(fractions) <= maxMarkedPoints {
			curve.style.marker = dot
		}
		for i, x := range fractions {
			curve.points = append(curve.points, point{x: x, y: probabilities[i]})
		}
	}
	f.panels = []panel{p}
	return f, nil
}
