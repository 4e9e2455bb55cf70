package plot

import (
	"slices"

	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/sweep"
)

const (
	maxPaths      = 20
	maxPathPoints = 1500
)

// timePlot draws some groups of a cell through time, in one panel.
type timePlot struct {
	*Figure
	groups []group
	times  []float64
}

func newTimePlot(c spec.Cell, times []float64, o Options) (timePlot, error) {
	groups, err := chooseGroups(c, o.Y, len(sweep.Groups(c)))
	f := &Figure{
		x:      axis{label: "time t"},
		y:      fractionsAxis,
		panels: []panel{{title: c.Describe()}},
		legend: groupLegend(groups),
	}
	if o.Y != "" || len(groups) > 0 && groups[0].index > 0 {
		f.y.covers = [2]float64{} // what is picked out may be a small part of the swarm
	}
	return timePlot{Figure: f, groups: groups, times: times}, err
}

func (p timePlot) points(fractions []float64) (points []point) {
	for _, edge := range evenly(len(p.times), maxPathPoints) {
		points = append(points, point{x: p.times[edge], y: fractions[edge]})
	}
	return points
}

func (p timePlot) add(s series) { p.panels[0].series = append(p.panels[0].series, s) }

// addPath draws a line for each group, in a variant of the group's style.
func (p timePlot) addPath(path sweep.Path, restyle func(style) style) {
	for _, g := range p.groups {
		p.add(series{style: restyle(g.style), points: p.points(path[g.index])})
	}
}

func (p timePlot) explain(label string, restyle func(style) style) {
	p.legend = append(p.legend, series{label: label, style: restyle(style{colour: rgb(0)})})
}

func (p timePlot) addMeanField(m sweep.MeanField) {
	restyle := func(s style) style { return style{colour: s.colour, width: 1.4, dashes: dashed} }
	p.addPath(m.Path, restyle)
	p.explain("mean field", restyle)
	p.addNote("%s", m.Stopped)
}

// Trajectories draws each population's realizations thin, and its mean field dashed.
func Trajectories(t *sweep.Trajectories, o Options) (*Figure, error) {
	if err := checkChoice("figure", o.Figure, portraitKind); err != nil {
		return nil, err
	}
	if o.Figure == portraitKind {
		return portraitOf(t)
	}
	p, err := newTimePlot(t.Cell, t.Times, o)
	if err != nil {
		return nil, err
	}
	thin := func(s style) style {
		s.width = 0.6
		s.colour.A = 150
		return s
	}
	for _, path := range t.Simulated[:min(len(t.Simulated), maxPaths)] {
		p.addPath(path, thin)
	}
	if len(t.Simulated) > maxPaths {
		p.addNote("%d of %d realizations are shown.", maxPaths, len(t.Simulated))
	}
	p.explain("simulation", thin)
	p.addMeanField(t.MeanField)
	return p.Figure, nil
}

// TimeCourse draws each population's mean within its band from 10 to 90%, and its mean field dashed.
func TimeCourse(t *sweep.TimeCourse, o Options) (*Figure, error) {
	p, err := newTimePlot(t.Cell, t.Times, o)
	if err != nil {
		return nil, err
	}
	if t.Size == 0 {
		return nil, nothingFinished()
	}
	band := func(s style) style { return style{colour: s.colour, filled: true} }
	for _, g := range p.groups {
		lower := p.points(t.Q10[g.index])
		slices.Reverse(lower)
		p.add(series{style: band(g.style), points: append(p.points(t.Q90[g.index]), lower...)})
	}
	solid := func(s style) style { return style{colour: s.colour, width: 1.4} }
	p.addPath(t.Mean, solid)
	p.explain("mean", solid)
	p.explain("10 to 90%", band)
	p.addNote("%s", report.DescribeSample(t.Size, t.Counted))
	p.addMeanField(t.MeanField)
	return p.Figure, nil
}
