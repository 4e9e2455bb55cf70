package plot

import (
	"slices"
	"strings"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/spec"
)

// planBranches runs along the axis x and shows the fraction y. The defaults are the longest axis and the best option.
func planBranches(s *design.Sweep, o Options) (FixedPointPlan, error) {
	population, err := choosePopulation(s, o.Y)
	plan := FixedPointPlan{Kind: BranchesKind, grid: newGrid(s, o.X), population: population}
	for _, panel := range plan.grid.shown {
		plan.Lines = append(plan.Lines, s.Along(plan.grid.firstCell(panel), plan.grid.along))
	}
	return plan, err
}

// Branches draws what was found along each of the plan's Lines, with stable branches solid and unstable ones dashed.
// With no axis it draws the points in the plane of two options.
func (plan FixedPointPlan) Branches(lines []analysis.Branches) *chart.Figure {
	g, s := plan.grid, plan.grid.spec
	f := &chart.Figure{Y: fractionAxis(s, plan.population), Columns: g.columns(), Note: g.note()}
	for curve, look := range responseStyles(s.Responses) {
		f.Legend = append(f.Legend, chart.Series{Label: s.Responses[curve].Name(), Style: look})
	}
	explain := explainPoints
	for i, found := range lines {
		if title := g.title(g.shown[i]); found.ByResponse == nil {
			addPoints(f, found, title, plan.population)
		} else {
			addBranches(f, found, title, plan.population)
			explain = explainBranches
		}
	}
	if slices.ContainsFunc(lines, func(found analysis.Branches) bool { return found.Incomplete }) {
		f.AddNote("Some fixed points may be missing.")
	}
	explain(f)
	if !s.HasResponse {
		f.Legend = f.Legend[len(s.Responses):]
	}
	return f
}

func choosePopulation(s *design.Sweep, y string) (int, error) {
	if y == "" {
		return 1 + slices.Index(s.Cell(0).Best(), true), nil
	}
	groups := analysis.Groups(s.Cell(0))
	population := max(slices.Index(groups, y), slices.Index(groups, "f_"+y))
	if population < 0 {
		return 0, refuse("y is %.40q, and can be %s", y, strings.Join(groups, ", "))
	}
	return population, nil
}

// fractionAxis takes a population, or after those a state of a typed model.
func fractionAxis(s *design.Sweep, population int) chart.Axis {
	name := "f" + spec.Subscript(population)
	if population > s.Options {
		name = groupLabel(s.Cell(0), population, s.States()[population-s.Options-1])
	}
	return chart.Axis{Label: "fixed point " + name + "*", Covers: [2]float64{0, 1}}
}

func fraction(p meanfield.Point, population int) float64 {
	return slices.Concat([]float64{p.Uncommitted()}, p.F, p.States)[population]
}

func addBranches(f *chart.Figure, found analysis.Branches, title string, population int) {
	f.X = alongAxis(found.Line.Axes[0])
	p := chart.Panel{Title: title}
	for curve, branches := range found.ByResponse {
		for _, branch := range branches {
			line := chart.Series{Style: chart.Style{Colour: f.Legend[curve].Style.Colour, Width: 1.4}}
			if !branch.Points[0].Stable() {
				line.Style.Width, line.Style.Dashes = 1, chart.Dashed
			}
			for i, at := range branch.Points {
				line.Points = append(line.Points, chart.Point{X: branch.Values[i], Y: fraction(at, population)})
			}
			p.Series = append(p.Series, line)
		}
	}
	f.Panels = append(f.Panels, p)
}

func explainBranches(f *chart.Figure) {
	for i := range f.Legend {
		f.Legend[i].Style.Width, f.Legend[i].Style.Marker = 1.4, nil
	}
	f.Legend = append(f.Legend,
		chart.Series{Label: "stable", Style: chart.Style{Colour: chart.Grey, Width: 1.4}},
		chart.Series{Label: "unstable", Style: chart.Style{Colour: chart.Grey, Width: 1, Dashes: chart.Dashed}})
}

// addPoints draws points that have no branches: along the axis if there is one, else against another option.
func addPoints(f *chart.Figure, found analysis.Branches, title string, population int) {
	s, other := found.Line, 1
	if population == 1 {
		other = 2
	}
	if f.X = fractionAxis(s, other); len(s.Axes) > 0 {
		f.X = alongAxis(s.Axes[0])
	}
	p := chart.Panel{Title: title, Series: slices.Clone(f.Legend)}
	for index, set := range found.Sets {
		cell := s.Cell(index)
		curve := &p.Series[cell.Curve]
		curve.Style.Width = 0
		for _, at := range set.Points {
			x := fraction(at, other)
			if len(s.Axes) > 0 {
				x = cell.Coordinates[0]
			}
			curve.Points = append(curve.Points, chart.Point{X: x, Y: fraction(at, population), Flagged: !at.Stable()})
		}
	}
	f.Panels = append(f.Panels, p)
}

func explainPoints(f *chart.Figure) {
	for i := range f.Legend {
		f.Legend[i].Style.Width = 0
	}
	f.Legend = append(f.Legend, chart.Series{Label: "unstable", Style: chart.FlaggedStyle})
}
