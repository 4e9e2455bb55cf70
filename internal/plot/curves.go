package plot

import (
	"cmp"
	"math"
	"slices"

	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/spec"
)

const (
	maxMarkedPoints = 40 // longer curves get a band for their errors, and no markers
	maxCurvePoints  = 600
	maxAxisCurves   = 10

	byResponse = "response"
)

// drawCurves draws the measure along an axis, with a curve for each variant, response or value of another axis.
func (p *resultsPlot) drawCurves() error {
	p.addPanels(p.chooseCurveAxes())
	x, err := p.chooseX()
	if err != nil {
		return err
	}
	f, g := &p.figure, p.grid
	f.Y = p.valueAxis()
	if p.isRatio() {
		f.Reference = 1
	}
	places, curves := risingPlaces(p.spec, g.along, maxCurvePoints), risingPlaces(p.spec, g.up, maxAxisCurves)
	if p.runsAlongList() {
		places = evenly(g.length, maxScatterPoints)
		values := p.listedX().Values
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	}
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
		if g.up < 0 {
			curve = r.series
		}
		added := p.pointOf(r, x)
		if !math.IsNaN(added.X) {
			p.noteValue(added.Y, added.Flagged)
			if p.options.Along.Limits.Hold(added.X) {
				values.Include(added.Y)
			}
		}
		f.Panels[r.panel].Series[curve].Points[place] = added
	})
	f.Y.Log = p.options.logarithmic(values, p.options.Up.Limits)
	f.Y.RoomForMissing = p.hasMissing
	if x != nil && g.along >= 0 && !p.runsAlongList() {
		p.labelEnds()
	}
	return err
}

// chooseCurveAxes gives the curves to a second axis if that is asked for, or if only one curve would be drawn. Else
// they go to the variants, if there are some, or to the responses.
func (p *resultsPlot) chooseCurveAxes() spread {
	s, o := p.spec, p.options
	along, by := axisNamed(s, o.X), axisNamed(s, o.By)
	if along < 0 && s.Listed() != nil && by != 0 {
		along = 0
	} else if along < 0 {
		along = longestAxis(s, by)
	}
	if o.By == "" && len(arrange(s, overNothing, p.shows).titles) == 1 {
		by = longestAxis(s, along)
	}
	p.grid = gridOver(s, along, by)
	switch {
	case by >= 0:
		return overNothing
	case s.HasVariants() && o.By != byResponse:
		return overVariants
	}
	return overResponses
}

func (p *resultsPlot) runsAlongList() bool { return p.grid.along == 0 && p.spec.Listed() != nil }

// listedX is the parameter of the list of points that x names, or else the first.
func (p *resultsPlot) listedX() spec.Axis {
	return p.spec.Listed()[max(0, listedNamed(p.spec, p.options.X))]
}

// chooseX returns the column along the figure, or nil if the grid's own axis lies there.
func (p *resultsPlot) chooseX() (*column, error) {
	s, name := p.spec, p.options.X
	if p.options.showsTradeOff(s) && p.measure.name == "p_correct" {
		name = "t_quorum"
	}
	if p.runsAlongList() && (name == "" || listedNamed(s, name) >= 0 || axisNamed(s, name) == 0) {
		p.figure.X = listedAxis(p.listedX())
		return nil, nil
	}
	if name != "" && axisNamed(s, name) < 0 {
		x, err := p.findColumn("x", name)
		p.figure.X = p.measureAxis(name)
		return &x, err
	}
	if p.grid.along >= 0 {
		p.figure.X = alongAxis(s.Axes[p.grid.along])
		return nil, nil
	}
	if !s.HasResponse && !s.HasVariants() && !p.statesAreCurves {
		p.figure.X.Categories = []string{"cell 0"}
		p.figure.AddNote("Nothing is varied, so there is one point. The cell's own figures show more.")
		return nil, nil
	}
	if p.figure.X.Label = byResponse; p.statesAreCurves {
		p.figure.X.Label = "state"
	} else if s.HasVariants() && p.options.By != byResponse {
		p.figure.X.Label = "variant"
	}
	for _, series := range p.curves.series {
		p.figure.X.Categories = append(p.figure.X.Categories, series.Label)
	}
	return nil, nil
}

// addCurves makes the legend, and gives each panel its curves with every point missing.
func (p *resultsPlot) addCurves(places []int, points int) {
	s, f := p.spec, &p.figure
	curves := slices.Clone(p.curves.series)
	if p.grid.up >= 0 {
		by := s.Axes[p.grid.up]
		for i, look := range chart.OrderedStyles(len(places)) {
			curves = append(curves, chart.Series{Label: by.Describe(by.Values[places[i]]), Style: look})
		}
	}
	for i := range curves {
		switch style := &curves[i].Style; {
		case p.runsAlongList() && len(s.Listed()) > 1: // neighbours differ in other parameters too
			if style.Width = 0; points > manyScatterPoints {
				style.Marker = chart.Dot
			}
		case points > maxMarkedPoints:
			style.Marker = nil
		}
	}
	for i := range f.Panels {
		for _, curve := range curves {
			curve.Points = slices.Repeat([]chart.Point{{X: math.NaN(), Y: math.NaN()}}, points)
			f.Panels[i].Series = append(f.Panels[i].Series, curve)
		}
	}
	if reference := s.Responses[0].Name(); !p.shows(design.Curve{}) {
		if p.dividesByVariant() {
			reference = s.Variants[0].Label
		}
		f.Legend = []chart.Series{{Label: reference, Style: chart.ReferenceStyle}}
	}
	if f.X.Categories == nil && (s.HasResponse || s.HasVariants() || p.grid.up >= 0 || p.statesAreCurves) {
		f.Legend = append(f.Legend, curves...)
	}
}

func (p *resultsPlot) pointOf(r reading, x *column) chart.Point {
	at := chart.Point{X: float64(r.series), Flagged: r.flagged}
	at.Y, at.YError = r.measure.read(r.row)
	along := p.grid.along
	if along >= 0 {
		at.X = r.cell.Coordinates[along]
	}
	if p.runsAlongList() {
		at.X = p.listedX().Values[r.along]
	} else if x != nil && along >= 0 {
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
