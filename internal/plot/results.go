package plot

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"waggle/internal/chart"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/report/table"
)

// View is a sweep's results by one settling rule. Several views get panels side by side, under their titles.
type View struct {
	Title   string
	Rule    measure.Rule
	Results compute.Results
	Ratio   *compute.Ratio // that the results have, or nil. It is the same in all views
}

// Results draws a sweep's results as curves, a heat map or a scatter. docs/figures.md gives the defaults.
// A view's results are read again for each measure that is tried in place of one without values.
func Results(s *design.Sweep, o Options, views ...View) (*chart.Figure, error) {
	if err := checkResultOptions(s, o); err != nil {
		return nil, err
	}
	ratio := views[0].Ratio
	layout := report.NewLayout(s, ratio)
	asked := o.Measure(s)
	if ratio != nil {
		asked = cmp.Or(asked, ratio.Column())
	}
	draw := func(name string) (*resultsPlot, error) {
		p := &resultsPlot{spec: s, options: o, views: views, ratio: ratio, layout: layout, warnings: map[string]bool{}}
		return p, p.draw(name, asked == "")
	}
	p, err := draw(cmp.Or(asked, defaultMeasure(s, o, views[len(views)-1].Rule)))
	if time, isCertain := p.timeOfCertainCondition(); err == nil && asked == "" && isCertain {
		p, err = draw(time)
	}
	if err != nil || p.hasValue {
		return &p.figure, err
	}
	warnings := strings.Join(slices.Sorted(maps.Keys(p.warnings)), ", ")
	missing := "there is no " + p.measure.name + " to draw"
	if warnings != "" {
		missing += ": the rows have the warnings [" + warnings + "]"
	}
	// Only a measure that has been drawn is offered, or shown in place of the default one.
	for _, name := range []string{"p_decided", "p_best"} {
		if name == p.measure.name || !slices.Contains(layout.Columns(), name) {
			continue
		}
		other, err := draw(name)
		switch {
		case err != nil:
			return nil, err
		case other.hasValue && asked != "":
			return nil, refuse("%s; another %s, such as %s, has values", missing, o.measureOption(s), name)
		case other.hasValue:
			other.figure.AddNote("No row has %s. The warnings: %s.", p.measure.name, warnings)
			return &other.figure, nil
		}
	}
	return nil, refuse("%s", missing)
}

// timeOfCertainCondition names the time of the condition whose chance was drawn, if that is 1 in every row and so
// shows nothing.
func (p *resultsPlot) timeOfCertainCondition() (column string, isCertain bool) {
	for _, condition := range measure.Union(p.spec.AllTraits()...).Reached {
		if p.measure.name == measure.ShareColumn(condition) {
			return measure.TimeColumn(condition), p.hasValue && !p.hasBelowOne
		}
	}
	return "", false
}

// resultsPlot gathers results into a figure. Each panel of its grid is drawn once
// for each layer, which is a view and perhaps a variant or a response.
type resultsPlot struct {
	spec    *design.Sweep
	options Options
	views   []View
	ratio   *compute.Ratio
	layout  report.Layout

	figure  chart.Figure
	grid    grid
	measure column
	curves  arrangement

	states          []column // that are drawn in place of the measure, or nil
	statesAreCurves bool     // and not panels

	warnings    map[string]bool // of all rows
	hasValue    bool            // some value is drawn
	hasBelowOne bool            // some value is under 1, by more than an exact answer's rounding
	hasFlagged  bool            // some value is drawn with a warning
	hasMissing  bool            // some row has a warning and no value
}

func (p *resultsPlot) draw(name string, isDefault bool) (err error) {
	gather := p.drawCurves
	if p.options.wantsScatter(p.spec) {
		gather = p.drawScatter
	} else if p.options.wantsMap(p.spec) {
		gather = p.drawMap
	}
	if p.measure, err = p.findColumn(p.options.measureOption(p.spec), name); err != nil {
		return err
	}
	if isDefault {
		if err := p.findStates(); err != nil {
			return err
		}
	}
	if err := gather(); err != nil {
		return err
	}
	// The axis that t_max follows has a name of its own.
	if p.options.X == runLength {
		p.figure.X.Label = p.label(runLength)
	}
	if p.options.Y == runLength {
		p.figure.Y.Label = p.label(runLength)
	}
	if p.hasFlagged {
		p.figure.Legend = append(p.figure.Legend, chart.Series{Label: "has a warning", Style: chart.FlaggedStyle})
	}
	if p.hasMissing {
		p.figure.Legend = append(p.figure.Legend, chart.Series{Label: "has a warning and no value", Style: chart.MissingStyle})
	}
	return nil
}

func (p *resultsPlot) isRatio() bool {
	return p.measure.name == "chi" || p.isAskedRatio(p.measure.name)
}

func (p *resultsPlot) isAskedRatio(name string) bool {
	return p.ratio != nil && name == p.ratio.Column()
}

// dividesByVariant reports whether the measure is a ratio to the first variant, and not to the linear response.
func (p *resultsPlot) dividesByVariant() bool {
	return p.isAskedRatio(p.measure.name) && p.spec.HasVariants()
}

// shows leaves out the curves that a ratio divides by, which are 1, unless there are no others. A ratio of χ between
// variants has two kinds of them: the first variant's, and every variant's linear response.
func (p *resultsPlot) shows(c design.Curve) bool {
	if !p.dividesByVariant() {
		return !p.isRatio() || c.Place > 0 || len(p.spec.Curves()) == len(p.spec.Variants)
	}
	isCompared := func(c design.Curve) bool { return c.Variant > 0 || len(p.spec.Variants) == 1 }
	varies := func(c design.Curve) bool { return isCompared(c) && c.Place > 0 }
	if p.ratio.Measure() == "chi" && slices.ContainsFunc(p.spec.Curves(), varies) {
		return varies(c)
	}
	return isCompared(c)
}

// measureAxis shows a column. The measures whose names begin with p_ are probabilities.
func (p *resultsPlot) measureAxis(name string) chart.Axis {
	_, isMeasure := measure.Lookup(name)
	return chart.Axis{Label: p.label(name), Fraction: isMeasure && strings.HasPrefix(name, "p_")}
}

// label names a column on an axis.
func (p *resultsPlot) label(name string) string {
	if p.isAskedRatio(name) {
		return "ratio of " + columnLabel(p.spec.Columns, p.ratio.Measure())
	}
	if slices.Contains(observedStates(p.spec), name) {
		return "mean fraction in " + name
	}
	return columnLabel(p.spec.Columns, name)
}

func (p *resultsPlot) layers() int { return len(p.curves.titles) * len(p.views) }

// addPanels gives the figure its empty panels, and their titles.
func (p *resultsPlot) addPanels(by spread) {
	p.curves = arrange(p.spec, by, p.shows)
	if p.states != nil {
		p.arrangeStates(by != overNothing)
	}
	g, layers := &p.grid, p.layers()
	g.makeRoomFor(layers)
	if len(g.shown) < g.panels() {
		p.figure.AddNote("%d of %d panels are shown.", len(g.shown)*layers, g.panels()*layers)
	}
	switch {
	case len(p.views) > 1:
		p.figure.Columns = len(p.views)
	case layers == 1:
		p.figure.Columns = g.columns()
	case len(g.shown) > 1:
		p.figure.Columns = fittingColumns(layers)
	}
	for _, shown := range g.shown {
		for layer := range layers {
			title := joinTitle(p.curves.titles[layer/len(p.views)], g.title(shown), p.views[layer%len(p.views)].Title)
			p.figure.Panels = append(p.figure.Panels, chart.Panel{Title: title})
		}
	}
}

// reading is a result with its place in the figure.
type reading struct {
	panel     int
	along, up int // its places in the grid's axes
	series    int // of its panel, unless an axis gives those
	measure   column
	cell      design.Cell
	row       table.Row
	flagged   bool
}

// read visits the results that belong to the figure's panels.
func (p *resultsPlot) read(visit func(reading)) error {
	g := p.grid
	for view := range p.views {
		for result, err := range p.views[view].Results {
			if err != nil {
				return err
			}
			for _, w := range result.Warnings {
				p.warnings[string(w)] = true
			}
			point := result.Cell.Point
			shown := slices.Index(g.shown, g.panelOf(point))
			if shown < 0 {
				continue
			}
			for _, at := range p.curves.slots[p.spec.CurveOf(result.Cell)] {
				visit(reading{
					panel:   shown*p.layers() + at.layer*len(p.views) + view,
					along:   g.placeOn(g.along, point),
					up:      g.placeOn(g.up, point),
					series:  at.series,
					measure: p.measureIn(at),
					cell:    result.Cell,
					row:     p.layout.Row(result),
					flagged: slices.ContainsFunc(result.Warnings, deservesMark),
				})
			}
		}
	}
	return nil
}

// deservesMark leaves a cell that has not run yet blank, and casts no doubt on a model for having no fixed points,
// nor on a ratio for a cautious error.
func deservesMark(w measure.Warning) bool {
	return w != measure.NotRun && w != measure.RatesDependOnTime && w != measure.RatioErrorIsBound
}

// noteValue records what the legend must explain about a value, and whether it is worth drawing.
func (p *resultsPlot) noteValue(value float64, flagged bool) {
	missing := math.IsNaN(value)
	p.hasValue = p.hasValue || !missing
	p.hasBelowOne = p.hasBelowOne || value < 1-1e-9
	p.hasFlagged = p.hasFlagged || flagged && !missing
	p.hasMissing = p.hasMissing || flagged && missing
}
