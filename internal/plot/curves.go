package plot

import (
	"math"
	"slices"
)

const (
	maxMarkedPoints = 40 // longer curves get a band for their errors, and no markers
	maxCurvePoints  = 600
	maxAxisCurves   = 10

	byResponse = "response"
)

// drawCurves draws the measure along an axis, with a curve for each response or for each value of another axis.
func (p *resultsPlot) drawCurves() error {
	p.chooseCurveAxes()
	x, err := p.chooseX()
	if err != nil {
		return err
	}
	f, g := &p.figure, p.grid
	f.y.label = columnLabel(p.spec, p.measure.name)
	if p.isRatio() {
		f.reference = 1
	}
	places, curves := risingPlaces(p.spec, g.along, maxCurvePoints), risingPlaces(p.spec, g.up, maxAxisCurves)
	p.addPanels()
	p.addCurves(curves, len(places))
	if len(places) < g.length {
		f.addNote("%d of each curve's %d points are shown.", len(places), g.length)
	}
	if len(curves) < g.valuesOn(g.up) {
		f.addNote("%d of %d curves are shown.", len(curves), g.valuesOn(g.up))
	}

	placeRank, curveRank, values := ranks(places), ranks(curves), emptyExtent()
	err = p.read(func(r reading) {
		place, placeShown := placeRank[r.along]
		curve, curveShown := curveRank[r.up]
		if !placeShown || !curveShown {
			return
		}
		if !p.responsePanels {
			curve = r.response
		}
		added := p.pointOf(r, x)
		if !math.IsNaN(added.x) {
			p.count(added.y, added.flagged)
			values.include(added.y)
		}
		f.panels[r.panel].series[curve].points[place] = added
	})
	f.y.log = p.options.logarithmic(values)
	f.y.footnotes = p.absent
	if f.y.log && values.least <= 0 {
		f.addNote("Values that are not positive have no place on a log scale.")
	}
	if x != nil && g.along >= 0 {
		p.labelEnds()
	}
	return err
}

// chooseCurveAxes gives the curves to a second axis if that is asked for, or if only one response is drawn.
func (p *resultsPlot) chooseCurveAxes() {
	s, o := p.spec, p.options
	along, by := axisNamed(s, o.X), axisNamed(s, o.By)
	if along < 0 {
		along = longestAxis(s, by)
	}
	if o.By == "" && len(p.responses) == 1 {
		by = longestAxis(s, along)
	}
	p.grid = gridOver(s, along, by)
	p.responsePanels = by >= 0
}

// chooseX returns the column along the figure, or nil if the grid's own axis lies there.
func (p *resultsPlot) chooseX() (*column, error) {
	s, name := p.spec, p.options.X
	if p.options.showsTradeOff(s) && p.measure.name == "p_correct" {
		name = "t_quorum"
	}
	if name != "" && axisNamed(s, name) < 0 {
		x, err := findColumn(s, "x", name)
		p.figure.x.label = columnLabel(s, name)
		return &x, err
	}
	if p.grid.along >= 0 {
		p.figure.x = alongAxis(s.Axes[p.grid.along])
		return nil, nil
	}
	if !s.HasResponse() {
		p.figure.x.categories = []string{"cell 0"}
		p.figure.addNote("Nothing is varied, so there is one point. The cell's own figures show more.")
		return nil, nil
	}
	p.figure.x.label = byResponse
	for _, response := range p.responses {
		p.figure.x.categories = append(p.figure.x.categories, s.Responses[response].Name())
	}
	return nil, nil
}

// addCurves makes the legend, and gives each panel its curves with every point missing.
func (p *resultsPlot) addCurves(places []int, points int) {
	s, f := p.spec, &p.figure
	var curves []series
	if p.responsePanels {
		by := s.Axes[p.grid.up]
		for i, look := range orderedStyles(len(places)) {
			curves = append(curves, series{label: by.Describe(by.Values[places[i]]), style: look})
		}
	} else {
		looks := responseStyles(s.Responses)
		for _, response := range p.responses {
			curves = append(curves, series{label: s.Responses[response].Name(), style: looks[response]})
		}
	}
	for i := range curves {
		if points > maxMarkedPoints {
			curves[i].style.marker = nil
		}
	}
	for i := range f.panels {
		for _, curve := range curves {
			curve.points = slices.Repeat([]point{{x: math.NaN(), y: math.NaN()}}, points)
			f.panels[i].series = append(f.panels[i].series, curve)
		}
	}
	if p.responses[0] > 0 {
		f.legend = []series{{label: s.Responses[0].Name(), style: referenceStyle}}
	}
	if f.x.categories == nil && (s.HasResponse() || p.responsePanels) {
		f.legend = append(f.legend, curves...)
	}
}

func (p *resultsPlot) pointOf(r reading, x *column) point {
	at := point{x: float64(r.response), flagged: r.flagged}
	at.y, at.error = p.measure.read(r.row)
	along := p.grid.along
	if along >= 0 {
		at.x = r.cell.Coordinates[along]
	}
	if x != nil && along >= 0 {
		at.label = p.spec.Axes[along].Describe(at.x)
	}
	if x != nil {
		at.x, at.xError = x.read(r.row)
	}
	return at
}

// labelEnds says which way the axis runs when it is not along the figure. In each
// panel, the curve that reaches farthest keeps the labels of its two ends.
func (p *resultsPlot) labelEnds() {
	for _, panel := range p.figure.panels {
		var first, last *point
		for _, curve := range panel.series {
			var drawn []*point
			for i := range curve.points {
				if at := &curve.points[i]; !at.missing() && !math.IsNaN(at.x) {
					drawn = append(drawn, at)
				}
			}
			if n := len(drawn); n > 0 && (first == nil || math.Abs(drawn[n-1].x-drawn[0].x) > math.Abs(last.x-first.x)) {
				first, last = drawn[0], drawn[n-1]
			}
		}
		for _, curve := range panel.series {
			for i := range curve.points {
				if at := &curve.points[i]; at != first && at != last {
					at.label = ""
				}
			}
		}
	}
}
