package plot

import (
	"math"
	"slices"
	"strconv"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/report"
)

const (
	maxPaths      = 20
	maxPathPoints = 1500
)

// timePlot draws some groups of a cell through time, in one panel.
type timePlot struct {
	*chart.Figure
	groups []group
	times  []float64
	edges  []int // those of the times that are drawn
}

func newTimePlot(c design.Cell, times []float64, o Options) (timePlot, error) {
	groups, err := chooseGroups(c, o.Y, len(analysis.Groups(c)))
	f := &chart.Figure{
		X:      chart.Axis{Label: "time t"},
		Y:      fractionsAxis,
		Panels: []chart.Panel{{Title: c.Describe()}},
		Legend: groupLegend(groups),
	}
	if o.Y != "" || len(groups) > 0 && groups[0].index > 0 {
		f.Y.Covers = [2]float64{} // what is picked out may be a small part of the swarm
	}
	return timePlot{Figure: f, groups: groups, times: times, edges: edgesWithin(times, o.Along)}, err
}

// edgesWithin picks times evenly along an axis, up to one beyond each of its limits. A log axis begins after t = 0.
func edgesWithin(times []float64, a AxisOptions) (edges []int) {
	first, last := 0, len(times)-1
	if a.Limits.Overlap(chart.Extent{Least: times[first], Most: times[last]}) { // else the refusal gives the whole range
		for first+1 < last && a.Limits.HasLow && times[first+1] <= a.Limits.Low {
			first++
		}
		for last-1 > first && a.Limits.HasHigh && times[last-1] >= a.Limits.High {
			last--
		}
	}
	if a.Scale != logScale {
		for _, step := range evenly(last-first+1, maxPathPoints) {
			edges = append(edges, first+step)
		}
		return edges
	}
	first = max(first, 1)
	for step := range maxPathPoints {
		share := float64(step) / (maxPathPoints - 1)
		edges = append(edges, int(math.Round(float64(first)*math.Pow(float64(last)/float64(first), share))))
	}
	return slices.Compact(edges)
}

func (p timePlot) points(fractions []float64) (points []chart.Point) {
	for _, edge := range p.edges {
		points = append(points, chart.Point{X: p.times[edge], Y: fractions[edge]})
	}
	return points
}

func (p timePlot) add(s chart.Series) { p.Panels[0].Series = append(p.Panels[0].Series, s) }

// addPath draws a line for each group, in a variant of the group's style.
func (p timePlot) addPath(path analysis.Path, restyle func(chart.Style) chart.Style) {
	for _, g := range p.groups {
		p.add(chart.Series{Style: restyle(g.style), Points: p.points(path[g.index])})
	}
}

// explain adds a variant of the styles to the legend, in black.
func (p timePlot) explain(label string, restyle func(chart.Style) chart.Style) {
	p.Legend = append(p.Legend, chart.Series{Label: label, Style: restyle(chart.Style{Colour: chart.RGB(0)})})
}

func (p timePlot) addMeanField(m analysis.MeanField) {
	restyle := func(s chart.Style) chart.Style {
		return chart.Style{Colour: s.Colour, Width: 1.4, Dashes: chart.Dashed}
	}
	if p.AddNote("%s", m.Stopped); m.Reached == 0 {
		return
	}
	if p.addPath(m.Path, restyle); m.IsWellMixed {
		p.explain("mean field, well mixed", restyle)
	} else {
		p.explain("mean field", restyle)
	}
}

// realizationStyle is thin and translucent for one of several realizations, so that they show through each other.
// A lone one is drawn in full.
func realizationStyle(s chart.Style, realizations int, opacity uint8) chart.Style {
	if s.Width = 1.1; realizations > 1 {
		s.Width, s.Colour.A = 0.6, opacity
	}
	return s
}

// Trajectories draws each population's realizations, and its mean field dashed.
// If the options ask for a portrait, the caller draws Portraits instead.
func Trajectories(t *analysis.Trajectories, o Options) (*chart.Figure, error) {
	if err := checkChoice("figure", o.Figure, PortraitKind); err != nil {
		return nil, err
	}
	p, err := newTimePlot(t.Cell, t.Times, o)
	if err != nil {
		return nil, err
	}
	restyle := func(s chart.Style) chart.Style { return realizationStyle(s, len(t.Simulated), 150) }
	for _, path := range t.Simulated[:min(len(t.Simulated), maxPaths)] {
		p.addPath(path, restyle)
	}
	if len(t.Simulated) > maxPaths {
		p.AddNote("%d of %d realizations are shown.", maxPaths, len(t.Simulated))
	}
	p.explain("simulation", restyle)
	p.addMeanField(t.MeanField)
	return p.Figure, nil
}

// TimeCourse draws each population's mean within its band from 10 to 90%, and its mean field dashed.
// Unless the options say how far, it stops soon after the plateau begins.
func TimeCourse(t *analysis.TimeCourse, o Options) (*chart.Figure, error) {
	p, err := newTimePlot(t.Cell, t.Times, o)
	if err != nil {
		return nil, err
	}
	if t.Empty() {
		return nil, nothingFinished()
	}
	last := t.Times[len(t.Times)-1]
	end := last
	if o.Along.Limits == (chart.Limits{}) && o.Along.Scale != logScale {
		end = endOfInterest(t, p.groups)
		p.edges = edgesWithin(t.Times, AxisOptions{Limits: chart.Limits{High: end, HasHigh: true}})
	}
	band := func(s chart.Style) chart.Style { return chart.Style{Colour: s.Colour, Filled: true} }
	for _, g := range p.groups {
		lower := p.points(t.Q10[g.index])
		slices.Reverse(lower)
		p.add(chart.Series{Style: band(g.style), Points: append(p.points(t.Q90[g.index]), lower...)})
	}
	solid := func(s chart.Style) chart.Style { return chart.Style{Colour: s.Colour, Width: 1.4} }
	p.addPath(t.Mean, solid)
	p.explain("mean", solid)
	p.explain("10 to 90%", band)
	p.AddNote("%s", report.DescribeTimeCourse(t))
	if end < last {
		p.AddNote("Little changes from here to t = %s; xlim=0,%[1]s shows it all.", strconv.FormatFloat(last, 'g', 10, 64))
	}
	p.addMeanField(t.MeanField)
	return p.Figure, nil
}
