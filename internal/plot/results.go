package plot

import (
	"cmp"
	"fmt"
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

const (
	maxMarkedPoints = 40 // longer curves get a band for their errors, and no markers
	maxCurvePoints  = 600
)

// resultsPlot gathers results into a figure.
type resultsPlot struct {
	Figure
	grid
	xColumn, yColumn, errorColumn int // −1 for none
	warnings                      map[string]bool
}

// Results draws column y against column x, with a curve for each response and a
// panel for each value of the other axes. The defaults are χ and the longest axis.
func Results(s *spec.Spec, results sweep.Results, x, y string) (*Figure, error) {
	p := resultsPlot{grid: newGrid(s, x), warnings: map[string]bool{}}
	y = cmp.Or(y, report.MainMeasure(s))
	if err := p.chooseColumns(x, y); err != nil {
		return nil, err
	}
	if y == "chi" {
		p.reference = 1
	}
	p.prepare()
	places := evenly(p.length, maxCurvePoints)
	for result, err := range results {
		if err != nil {
			return nil, err
		}
		panel, place := p.locate(result.Cell.Index / len(s.Responses))
		if _, kept := slices.BinarySearch(places, place); kept && slices.Contains(p.shown, panel) {
			p.add(slices.Index(p.shown, panel), result)
		}
	}
	if p.Figure.note = p.grid.note(); len(places) < p.length {
		p.Figure.note += fmt.Sprintf("%d of each curve's %d points are shown.", len(places), p.length)
	}
	return &p.Figure, p.finish(y)
}

func (p *resultsPlot) chooseColumns(x, y string) error {
	s, columns := p.spec, report.ResultColumns(p.spec)
	example := report.ResultRow(sweep.Summarize(s, 0, make([]sweep.Total, len(s.Responses)), measure.Fluctuation)[0])
	var numeric []string
	for i, value := range example {
		if _, ok := value.Float(); ok {
			numeric = append(numeric, columns[i])
		}
	}
	switch {
	case p.along >= 0 && (x == "" || axisNamed(s, x) >= 0):
		x, p.x = s.AxisColumn(p.along), alongAxis(s.Axes[p.along])
	case x == "":
		x, p.x = "cell", axis{label: "response", categories: categories(s.Responses)}
	default:
		p.x.label = columnLabel(s, x)
	}
	for _, name := range []string{x, y} {
		if !slices.Contains(numeric, name) {
			return refuse("%.40q is no column of numbers; x and y can be %s", name, strings.Join(numeric, ", "))
		}
	}
	p.xColumn, p.yColumn, p.errorColumn = slices.Index(columns, x), slices.Index(columns, y), slices.Index(columns, y+"_sem")
	p.y.label = columnLabel(s, y)
	return nil
}

// categories names the responses along an axis. Names that do not fit are left to the legend.
func categories(responses []spec.Response) []string {
	const axisLength = 360
	names := make([]string, len(responses))
	for i, r := range responses {
		if names[i] = r.Name(); textWidth(names[i], smallSize).Points() > axisLength/float64(len(names)) {
			return make([]string, len(responses))
		}
	}
	return names
}

func (p *resultsPlot) prepare() {
	p.Figure.columns = p.grid.columns()
	for curve, look := range responseStyles(p.spec.Responses) {
		if p.length > maxMarkedPoints {
			look.marker = nil
		}
		if curve == 0 && p.reference != 0 {
			look = referenceStyle
		}
		p.legend = append(p.legend, series{label: p.spec.Responses[curve].Name(), style: look})
	}
	for _, i := range p.shown {
		p.Figure.panels = append(p.Figure.panels, panel{p.title(i), slices.Clone(p.legend)})
	}
}

func (p *resultsPlot) add(panel int, result sweep.Result) {
	for _, w := range result.Warnings {
		p.warnings[string(w)] = true
	}
	if result.Cell.Curve() == 0 && p.reference != 0 {
		return // the line χ = 1 stands for it
	}
	row := report.ResultRow(result)
	added := point{x: number(row, p.xColumn), y: number(row, p.yColumn), error: number(row, p.errorColumn)}
	added.flagged = len(result.Warnings) > 0 && result.Realizations > 0
	if curve := &p.Figure.panels[panel].series[result.Cell.Curve()]; !math.IsNaN(added.x) {
		curve.points = append(curve.points, added)
	}
}

func number(row table.Row, column int) float64 {
	if column < 0 {
		return math.NaN()
	}
	x, _ := row[column].Float()
	return x
}

// finish orders the curves, and explains the marks that they use.
func (p *resultsPlot) finish(y string) error {
	var drawn, flagged, lost bool
	for _, panel := range p.Figure.panels {
		for _, curve := range panel.series {
			if p.along >= 0 && report.ResultColumns(p.spec)[p.xColumn] == p.spec.AxisColumn(p.along) {
				slices.SortFunc(curve.points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
			}
			for _, at := range curve.points {
				drawn, flagged, lost = drawn || !at.missing(), flagged || at.flagged && !at.missing(), lost || at.flagged && at.missing()
			}
		}
	}
	if !drawn {
		return refuse("there is no %s to draw: the rows have the warnings [%s]; another y, such as p_best, may have values",
			y, strings.Join(slices.Sorted(maps.Keys(p.warnings)), ", "))
	}
	if flagged {
		p.legend = append(p.legend, series{label: "has a warning", style: style{colour: grey, marker: circle, hollow: true}})
	}
	if p.y.footnotes = lost; lost {
		p.legend = append(p.legend, series{label: "has a warning and no value", style: style{colour: grey, marker: cross}})
	}
	return nil
}
