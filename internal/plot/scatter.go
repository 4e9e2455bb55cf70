package plot

import (
	"image/color"
	"slices"

	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/spec"
)

const (
	scatterKind = "scatter"
	// maxScatterPoints in a panel keep an SVG within a few megabytes.
	maxScatterPoints = 5000
	// manyScatterPoints get small markers.
	manyScatterPoints = 300
)

// listedNamed finds a parameter of the list of points. It returns −1 if there is none.
func listedNamed(s *design.Sweep, name string) int {
	return slices.IndexFunc(s.Listed(), func(a spec.Axis) bool { return a.Name == name || s.Sets(a, name) })
}

// wantsScatter reports whether the figure is the plane of two parameters of a list of points. An x with a y that is no
// such parameter asks for that measure against x.
func (o Options) wantsScatter(s *design.Sweep) bool {
	if o.Figure != "" {
		return o.Figure == scatterKind
	}
	return len(s.Listed()) > 1 && o.By == "" &&
		(o.X == "" || listedNamed(s, o.X) >= 0 && (o.Y == "" || listedNamed(s, o.Y) >= 0))
}

func checkScatterOptions(s *design.Sweep, o Options) error {
	x, y := listedNamed(s, o.X), listedNamed(s, o.Y)
	switch {
	case len(s.Listed()) < 2:
		return refuse(`a scatter needs "points" with two parameters; ask for curves, whose measure is y`)
	case o.By != "":
		return refuse("by chooses the curves, and a scatter has none; give figure=curves")
	case o.X != "" && x < 0:
		return refuse("x is %.40q, which the points do not give; in a scatter it can be %s", o.X, namesOf(s.Listed()))
	case o.Z != "" && o.Y != "" && y < 0:
		return refuse("y is %.40q, which the points do not give; in a scatter it can be %s", o.Y, namesOf(s.Listed()))
	case x >= 0 && x == y:
		return refuse("x and y are the same parameter; choose two from %s", namesOf(s.Listed()))
	}
	return nil
}

// scatter puts coloured marks at a sweep's listed points, in the plane of two of their parameters.
type scatter struct {
	figure *chart.Figure
	x, y   []float64   // by point of the list
	shown  map[int]int // the points that there is room for
	series map[scatterLook]int
}

type scatterLook struct {
	panel   int
	colour  color.NRGBA
	missing bool
}

// listedAxis is logarithmic only if a linear one would crowd half of the points into its first fifth. An even sample
// from 0 up spans decades too, by its least value alone.
func listedAxis(a spec.Axis) chart.Axis {
	axis, sorted := alongAxis(a), slices.Sorted(slices.Values(a.Values))
	axis.Log = a.Log && sorted[(len(sorted)-1)/2] < sorted[len(sorted)-1]/5
	return axis
}

// newScatter lays the named parameters along and up a figure or, failing that, the first ones.
func newScatter(f *chart.Figure, s *design.Sweep, o Options) *scatter {
	listed, x, y := s.Listed(), listedNamed(s, o.X), listedNamed(s, o.Y)
	firstBut := func(taken int) int {
		if taken == 0 {
			return 1
		}
		return 0
	}
	if x < 0 {
		x = firstBut(y)
	}
	if y < 0 {
		y = firstBut(x)
	}
	f.X, f.Y, f.Square = listedAxis(listed[x]), listedAxis(listed[y]), true
	points := len(listed[x].Values)
	if points > maxScatterPoints {
		f.AddNote("%d of %d points are shown.", maxScatterPoints, points)
	}
	return &scatter{
		figure: f, x: listed[x].Values, y: listed[y].Values,
		shown: ranks(evenly(points, maxScatterPoints)), series: map[scatterLook]int{},
	}
}

func (s *scatter) shows(point int) bool {
	_, shown := s.shown[point]
	return shown
}

// add marks a point of the list.
func (s *scatter) add(look scatterLook, point int, flagged bool) {
	panel := &s.figure.Panels[look.panel]
	if _, exists := s.series[look]; !exists {
		style := chart.Style{Colour: look.colour, Marker: chart.Polygon(16, 3, 0)}
		if look.missing {
			style = chart.MissingStyle
		} else if len(s.shown) > manyScatterPoints {
			style.Marker = chart.Dot
		}
		s.series[look], panel.Series = len(panel.Series), append(panel.Series, chart.Series{Style: style})
	}
	series := &panel.Series[s.series[look]]
	series.Points = append(series.Points, chart.Point{X: s.x[point], Y: s.y[point], Flagged: flagged})
}

// drawScatter colours the listed points by the measure, in a panel for each curve.
func (p *resultsPlot) drawScatter() error {
	f := &p.figure
	p.grid = gridOver(p.spec, 0, -1)
	p.addPanels(overNothing)
	marks := newScatter(f, p.spec, p.options)
	readings, err := p.colourReadings(func(along, _ int) bool { return marks.shows(along) })
	for _, r := range readings {
		if !r.isMissing() {
			marks.add(scatterLook{panel: r.panel, colour: r.colour}, r.along, r.flagged)
		} else if r.flagged {
			marks.add(scatterLook{panel: r.panel, missing: true}, r.along, false)
		}
	}
	return err
}
