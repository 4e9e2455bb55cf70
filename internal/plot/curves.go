package plot

import (
	"math"
	"slices"

	"waggle/internal/chart"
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
	f.Y.Label = columnLabel(p.spec.Columns, p.measure.name)
	if p.isRatio() {
		f.Reference = 1
	}
	places, curves := risingPlaces(p.spec, g.along, maxCurvePoints), risingPlaces(p.spec, g.up, maxAxisCurves)
	p.addPanels()
	p.addCurves(curves, len(places))
	if len(places) < g.length {
		f.AddNote("%d of each curve's %d points are shown.", len(places), g.length)
	}
	if len(curves) < g.valuesOn(g.up) {
		f.AddNote("%d of %d curves are shown.", len(curves), g.valuesOn(g.up))
	}

	placeRank, curveRank, values := ranks(places), ranks(curves), chart.EmptyExtent()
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
		if !math.IsNaN(added.X) {
			p.noteValue(added.Y, added.Flagged)
			values.Include(added.Y)
		}
		f.Panels[r.panel].Series[curve].Points[place] = added
	})
	f.Y.Log = p.options.logarithmic(values)
	f.Y.RoomForMissing = p.hasMissing
	if f.Y.Log && values.Least <= 0 {
		f.AddNote("Values that are not positive have no place on a log scale.")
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
		p.figure.X.Label = columnLabel(s.Columns, name)
		return &x, err
	}
	if p.grid.along >= 0 {
		p.figure.X = alongAxis(s.Axes[p.grid.along])
		return nil, nil
	}
	if !s.HasResponse {
		p.figure.X.Categories = []string{"cell 0"}
		p.figure.AddNote("Nothing is varied, so there is one point. The cell's own figures show more.")
		return nil, nil
	}
	p.figure.X.Label = byResponse
	for _, response := range p.responses {
		p.figure.X.Categories = append(p.figure.X.Categories, s.Responses[response].Name())
	}
	return nil, nil
}

// addCurves makes the legend, and gives each panel its curves with every point missing.
func (p *resultsPlot) addCurves(places []int, points int) {
	s, f := p.spec, &p.figure
	var curves []chart.Series
	if p.responsePanels {
		by := s.Axes[p.grid.up]
		for i, look := range chart.OrderedStyles(len(places)) {
			curves = append(curves, chart.Series{Label: by.Describe(by.Values[places[i]]), Style: look})
		}
	} else {
		looks := responseStyles(s.Responses)
		for _, response := range p.responses {
			curves = append(curves, chart.Series{Label: s.Responses[response].Name(), Style: looks[response]})
		}
	}
	for i := range curves {
		if points > maxMarkedPoints {
			curves[i].Style.Marker = nil
		}
	}
	for i := range f.Panels {
		for _, curve := range curves {
			curve.Points = slices.Repeat([]chart.Point{{X: math.NaN(), Y: math.NaN()}}, points)
			f.Panels[i].Series = append(f.Panels[i].Series, curve)
		}
	}
	if p.responses[0] > 0 {
		f.Legend = []chart.Series{{Label: s.Responses[0].Name(), Style: chart.ReferenceStyle}}
	}
	if f.X.Categories == nil && (s.HasResponse || p.responsePanels) {
		f.Legend = append(f.Legend, curves...)
	}
}

func (p *resultsPlot) pointOf(r reading, x *column) chart.Point {
	at := chart.Point{X: float64(r.response), Flagged: r.flagged}
	at.Y, at.YError = p.measure.read(r.row)
	along := p.grid.along
	if along >= 0 {
		at.X = r.cell.Coordinates[along]
	}
	if x != nil && along >= 0 {
		at.Label = p.spec.Axes[along].Describe(at.X)
	}
	if x != nil {
		at.X, at.XError = x.read(r.row)
	}
	return at
}

// labelEnds says which way the axis runs when it is not along the figure. In each
// panel, the curve that reaches farthest keeps the labels of its two ends.
func (p *resultsPlot) labelEnds() {
	for _, panel := range p.figure.Panels {
		var first, last *chart.Point
		for _, curve := range panel.Series {
			var drawn []*chart.Point
			for i := range curve.Points {
				if at := &curve.Points[i]; !at.Missing() && !math.IsNaN(at.X) {
					drawn = append(drawn, at)
				}
			}
			if n := len(drawn); n > 0 && (first == nil || math.Abs(drawn[n-1].X-drawn[0].X) > math.Abs(last.X-first.X)) {
				first, last = drawn[0], drawn[n-1]
			}
		}
		for _, curve := range panel.Series {
			for i := range curve.Points {
				if at := &curve.Points[i]; at != first && at != last {
					at.Label = ""
				}
			}
		}
	}
}
