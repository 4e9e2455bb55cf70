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
}

// Results draws a sweep's results as curves or as a heat map. docs/figures.md gives the defaults.
// A view's results are read again for each measure that is tried in place of one without values.
func Results(s *design.Sweep, o Options, views ...View) (*chart.Figure, error) {
	if err := checkResultOptions(s, o); err != nil {
		return nil, err
	}
	draw := func(name string) (*resultsPlot, error) {
		p := &resultsPlot{spec: s, options: o, views: views, warnings: map[string]bool{}}
		return p, p.draw(name)
	}
	asked := o.Measure(s)
	p, err := draw(cmp.Or(asked, defaultMeasure(s, o, views[len(views)-1].Rule)))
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
		if name == p.measure.name || !slices.Contains(report.ResultColumns(s), name) {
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

// resultsPlot gathers results into a figure. Each panel of its grid is drawn once
// for each layer, which is a view and perhaps a response.
type resultsPlot struct {
	spec    *design.Sweep
	options Options
	views   []View

	figure         chart.Figure
	grid           grid
	measure        column
	responses      []int // those that are drawn
	responsePanels bool  // in place of a curve for each

	warnings   map[string]bool // of all rows
	hasValue   bool            // some value is drawn
	hasFlagged bool            // some value is drawn with a warning
	hasMissing bool            // some row has a warning and no value
}

func (p *resultsPlot) draw(name string) (err error) {
	gather := p.drawCurves
	if p.options.wantsMap(p.spec) {
		gather = p.drawMap
	}
	if p.measure, err = findColumn(p.spec, p.options.measureOption(p.spec), name); err != nil {
		return err
	}
	for response := range p.spec.Responses {
		if response > 0 || !p.isRatio() || len(p.spec.Responses) == 1 { // the baseline's χ is 1
			p.responses = append(p.responses, response)
		}
	}
	if err := gather(); err != nil {
		return err
	}
	if p.hasFlagged {
		p.figure.Legend = append(p.figure.Legend, chart.Series{Label: "has a warning", Style: chart.FlaggedStyle})
	}
	if p.hasMissing {
		p.figure.Legend = append(p.figure.Legend, chart.Series{Label: "has a warning and no value", Style: chart.MissingStyle})
	}
	return nil
}

func (p *resultsPlot) isRatio() bool { return p.measure.name == "chi" }

func (p *resultsPlot) layers() int {
	if p.responsePanels {
		return len(p.responses) * len(p.views)
	}
	return len(p.views)
}

// addPanels gives the figure its empty panels, and their titles.
func (p *resultsPlot) addPanels() {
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
			title := joinTitle(g.title(shown), p.views[layer%len(p.views)].Title)
			if p.responsePanels {
				title = joinTitle(responseTitle(p.spec, p.responses[layer/len(p.views)]), title)
			}
			p.figure.Panels = append(p.figure.Panels, chart.Panel{Title: title})
		}
	}
}

// reading is a result with its place in the figure.
type reading struct {
	panel     int
	along, up int // its places in the grid's axes
	response  int // its place among those that are drawn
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
			point := result.Cell.Index / len(p.spec.Responses)
			shown, response := slices.Index(g.shown, g.panelOf(point)), slices.Index(p.responses, result.Cell.Curve)
			if shown < 0 || response < 0 {
				continue
			}
			layer := view
			if p.responsePanels {
				layer += response * len(p.views)
			}
			visit(reading{
				panel:    shown*p.layers() + layer,
				along:    g.placeOn(g.along, point),
				up:       g.placeOn(g.up, point),
				response: response,
				cell:     result.Cell,
				row:      report.ResultRow(result),
				flagged:  slices.ContainsFunc(result.Warnings, deservesMark),
			})
		}
	}
	return nil
}

// deservesMark leaves a cell that has not run yet blank, and casts no doubt on a model for having no fixed points.
func deservesMark(w measure.Warning) bool {
	return w != measure.NotRun && w != measure.RatesDependOnTime
}

// noteValue records what the legend must explain about a value.
func (p *resultsPlot) noteValue(value float64, flagged bool) {
	missing := math.IsNaN(value)
	p.hasValue = p.hasValue || !missing
	p.hasFlagged = p.hasFlagged || flagged && !missing
	p.hasMissing = p.hasMissing || flagged && missing
}
