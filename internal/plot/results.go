package plot

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// The kinds of figure that results have.
const (
	curvesKind = "curves"
	mapKind    = "map"
)

// manyValues is the least length of two axes that makes a map the default.
const manyValues = 8

// View is a sweep's results by one settling rule. Several views get panels side by side, under their titles.
type View struct {
	Title   string
	Results sweep.Results
}

// Results draws a sweep's results as curves or as a heat map. docs/figures.md gives the defaults.
// Each view's results may be read twice.
func Results(s *spec.Spec, o Options, views ...View) (*Figure, error) {
	if err := checkResultOptions(s, o); err != nil {
		return nil, err
	}
	draw := func(name string) (*resultsPlot, error) {
		p := &resultsPlot{spec: s, options: o, views: views, warnings: map[string]bool{}}
		return p, p.draw(name)
	}
	asked := o.Measure(s)
	p, err := draw(cmp.Or(asked, defaultMeasure(s, o)))
	if err != nil || p.drawn {
		return &p.figure, err
	}
	warnings := strings.Join(slices.Sorted(maps.Keys(p.warnings)), ", ")
	for _, name := range []string{"p_decided", "p_best"} {
		if asked != "" || !slices.Contains(report.ResultColumns(s), name) {
			continue
		}
		if other, err := draw(name); err != nil || other.drawn {
			other.figure.addNote("No row has %s. The warnings: %s.", p.measure.name, warnings)
			return &other.figure, err
		}
	}
	return nil, refuse("there is no %s to draw: the rows have the warnings [%s]; another y, such as p_best, may have values",
		p.measure.name, warnings)
}

// Measure is the column of the results that the user has asked to see, if any.
// A y that is not one of a map's axes names it too, so that one y serves both kinds of figure.
func (o Options) Measure(s *spec.Spec) string {
	if o.Z != "" || o.wantsMap(s) && axisNamed(s, o.Y) >= 0 {
		return o.Z
	}
	return o.Y
}

func (o Options) wantsMap(s *spec.Spec) bool {
	switch {
	case o.Figure != "":
		return o.Figure == mapKind
	case o.Z != "":
		return true
	case len(s.Axes) < 2 || o.By != "" || o.X != "" && axisNamed(s, o.X) < 0:
		return false
	case axisNamed(s, o.Y) >= 0:
		return true
	}
	g := newMapGrid(s, o.X, "")
	return min(g.valuesOn(g.along), g.valuesOn(g.up)) >= manyValues
}

// showsTradeOff reports whether the figure is speed against accuracy, as it is
// by default when the quorum is the longest axis.
func (o Options) showsTradeOff(s *spec.Spec) bool {
	along := longestAxis(s, -1)
	return along >= 0 && s.Axes[along].Name == "quorum" && o.X == "" && o.Y == "" && !o.wantsMap(s)
}

func defaultMeasure(s *spec.Spec, o Options) string {
	if o.showsTradeOff(s) {
		return "p_correct"
	}
	return report.MainMeasure(s)
}

func checkResultOptions(s *spec.Spec, o Options) error {
	err := cmp.Or(checkChoice("figure", o.Figure, curvesKind, mapKind), checkChoice("scale", o.Scale, linearScale, logScale))
	switch {
	case err != nil:
		return err
	case o.wantsMap(s):
		return checkMapOptions(s, o)
	case o.Z != "":
		return refuse("z colours a map, and curves have none; give y instead, or figure=map")
	case o.By == "" || o.By == byResponse:
		return nil
	case axisNamed(s, o.By) < 0:
		return refuse("by is %.40q, which the spec does not vary; choose from %s", o.By, axisNames(s, byResponse))
	case len(s.Axes) == 1 || axisNamed(s, o.By) == axisNamed(s, o.X):
		return refuse("by is %.40q, which runs along the curves; it must name another axis, or response", o.By)
	}
	return nil
}

func axisNames(s *spec.Spec, more ...string) string {
	var names []string
	for _, a := range s.Axes {
		names = append(names, a.Name)
	}
	return strings.Join(append(names, more...), ", ")
}

// resultsPlot gathers results into a figure. Each panel of its grid is drawn once
// for each layer, which is a view and perhaps a response.
type resultsPlot struct {
	spec    *spec.Spec
	options Options
	views   []View

	figure         Figure
	grid           grid
	measure        column
	responses      []int // those that are drawn
	responsePanels bool  // in place of a curve for each

	warnings               map[string]bool
	drawn, flagged, absent bool // some value is drawn; is drawn with a warning; is missing and marked
}

// column is the place of a measure in a row of results, and that of its error or −1.
type column struct {
	name         string
	value, error int
}

func findColumn(s *spec.Spec, option, name string) (column, error) {
	all := report.ResultColumns(s)
	numeric := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		return slices.Contains([]string{"response", "response_type", "warnings", "warning_detail"}, name)
	})
	if axis := axisNamed(s, name); axis >= 0 && !slices.Contains(numeric, name) {
		name = s.AxisColumn(axis)
	}
	if !slices.Contains(numeric, name) {
		return column{}, refuse("%.40q is no column of numbers; %s can be %s", name, option, strings.Join(numeric, ", "))
	}
	return column{name: name, value: slices.Index(all, name), error: slices.Index(all, name+"_sem")}, nil
}

func (c column) read(row table.Row) (value, standardError float64) {
	value, _ = row[c.value].Float()
	if c.error >= 0 {
		standardError, _ = row[c.error].Float()
	}
	if math.IsInf(value, 0) {
		value = math.NaN()
	}
	return value, zeroIfNaN(standardError)
}

func (p *resultsPlot) draw(name string) (err error) {
	option, gather := "y", p.drawCurves
	if p.options.wantsMap(p.spec) {
		option, gather = "z", p.drawMap
	}
	if p.measure, err = findColumn(p.spec, option, name); err != nil {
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
	if p.flagged {
		p.figure.legend = append(p.figure.legend, series{label: "has a warning", style: flaggedStyle})
	}
	if p.absent {
		p.figure.legend = append(p.figure.legend, series{label: "has a warning and no value", style: missingStyle})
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
	g.shown = evenly(g.panels(), max(1, maxPanels/layers))
	if len(g.shown) < g.panels() {
		p.figure.addNote("%d of %d panels are shown.", len(g.shown)*layers, g.panels()*layers)
	}
	switch {
	case len(p.views) > 1:
		p.figure.columns = len(p.views)
	case layers == 1:
		p.figure.columns = g.columns()
	case len(g.shown) > 1:
		p.figure.columns = fittingColumns(layers)
	}
	for _, shown := range g.shown {
		for layer := range layers {
			parts := []string{"", g.title(shown), p.views[layer%len(p.views)].Title}
			if p.responsePanels && len(p.spec.Responses) > 1 {
				parts[0] = p.spec.Responses[p.responses[layer/len(p.views)]].Name()
			}
			parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
			p.figure.panels = append(p.figure.panels, panel{title: strings.Join(parts, ", ")})
		}
	}
}

// reading is a result with its place in the figure.
type reading struct {
	panel     int
	along, up int // its places in the grid's axes
	response  int // its place among those that are drawn
	cell      spec.Cell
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
			shown, response := slices.Index(g.shown, g.panelOf(point)), slices.Index(p.responses, result.Cell.Curve())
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

// deservesMark leaves a cell that has not run yet blank.
func deservesMark(w measure.Warning) bool { return w != measure.NotRun }

// count notes what the legend must explain about a value.
func (p *resultsPlot) count(value float64, flagged bool) {
	missing := math.IsNaN(value)
	p.drawn = p.drawn || !missing
	p.flagged = p.flagged || flagged && !missing
	p.absent = p.absent || flagged && missing
}

// risingPlaces picks at most so many places of an axis, evenly and in the order of their values.
func risingPlaces(s *spec.Spec, axis, most int) []int {
	if axis < 0 {
		return []int{0}
	}
	values := s.Axes[axis].Values
	sorted := evenly(len(values), len(values))
	slices.SortFunc(sorted, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	places := evenly(len(values), most)
	for i, rank := range places {
		places[i] = sorted[rank]
	}
	return places
}

// ranks gives each picked place its position among them.
func ranks(places []int) map[int]int {
	rank := make(map[int]int, len(places))
	for i, place := range places {
		rank[place] = i
	}
	return rank
}
