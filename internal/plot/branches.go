package plot

import (
	"math"
	"slices"
	"strings"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/spec"
)

// planBranches runs along the axis x and shows the fraction y. The defaults are the longest axis, and the best
// option or, with none, the first state.
func planBranches(s *design.Sweep, o Options) (FixedPointPlan, error) {
	group, err := chooseGroup(s, o.Y)
	plan := FixedPointPlan{Kind: BranchesKind, grid: newGrid(s, o.X), options: o, group: group}
	if listedNamed(s, o.X) >= 0 {
		plan.grid = gridOver(s, 0, -1)
	}
	plan.grid.makeRoomFor(len(s.Variants))
	for _, panel := range plan.grid.shown {
		for i, v := range s.Variants {
			plan.Lines = append(plan.Lines, s.Along(plan.grid.firstCell(i, panel), plan.grid.along))
			plan.titles = append(plan.titles, joinTitle(v.Label, plan.grid.title(panel)))
		}
	}
	return plan, err
}

// Branches draws what was found along each of the plan's Lines, with stable branches solid and unstable ones dashed.
// With no axis it draws the points in the plane of two options.
func (plan FixedPointPlan) Branches(lines []analysis.Branches) *chart.Figure {
	g, s := plan.grid, plan.grid.spec
	f := &chart.Figure{Y: fractionAxis(s, plan.group), Columns: g.columns(), Note: g.note()}
	if len(s.Variants) > 1 {
		f.Columns = fittingColumns(len(s.Variants))
	}
	for curve, look := range responseStyles(s.Responses) {
		f.Legend = append(f.Legend, chart.Series{Label: s.Responses[curve].Name(), Style: look})
	}
	explain := explainPoints
	for i, found := range lines {
		if found.ByResponse == nil {
			plan.addPoints(f, found, plan.titles[i])
		} else {
			addBranches(f, found, plan.titles[i], plan.group)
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

func chooseGroup(s *design.Sweep, y string) (string, error) {
	groups := analysis.GroupsOf(s)
	if first := s.Cell(0); y == "" && !first.HasOptions() {
		return first.Template.States[0], nil
	} else if y == "" {
		return groups[1+slices.Index(s.Cell(0).Best(), true)], nil
	}
	group := max(slices.Index(groups, y), slices.Index(groups, "f_"+y))
	if group < 0 {
		return "", refuse("y is %.40q, and can be %s", y, strings.Join(groups, ", "))
	}
	return groups[group], nil
}

// fractionAxis takes a population, or a state of a typed model.
func fractionAxis(s *design.Sweep, group string) chart.Axis {
	index := slices.Index(analysis.GroupsOf(s), group)
	name := "f" + spec.Subscript(index)
	if slices.Contains(s.TypedStates(), group) {
		name = groupLabel(s.Cell(0), s.Cell(0).Populations(), group)
	}
	return chart.Axis{Label: "fixed point " + name + "*", Covers: [2]float64{0, 1}}
}

// fraction takes the place of a group among those of the point's cell. It is NaN for −1.
func fraction(p meanfield.Point, group int) float64 {
	if group < 0 {
		return math.NaN()
	}
	return p.Fractions()[group]
}

func addBranches(f *chart.Figure, found analysis.Branches, title, group string) {
	curves, population := found.Line.Curves(), slices.Index(analysis.Groups(found.Line.Cell(0)), group)
	f.X = alongAxis(found.Line.Axes[0])
	p := chart.Panel{Title: title}
	for curve, branches := range found.ByResponse {
		for _, branch := range branches {
			line := chart.Series{Style: chart.Style{Colour: f.Legend[curves[curve].Response].Style.Colour, Width: 1.4}}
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
func (plan FixedPointPlan) addPoints(f *chart.Figure, found analysis.Branches, title string) {
	s, other := found.Line, 1
	if plan.group == "f_1" {
		other = 2
	} else if plan.group == analysis.GroupsOf(s)[other] { // the second state of a model with no options
		other = 0
	}
	var along spec.Axis
	if f.X = fractionAxis(s, analysis.GroupsOf(s)[other]); len(s.Axes) > 0 {
		if along = s.Axes[0]; along.Listed != nil {
			along = along.Listed[max(0, listedNamed(s, plan.options.X))]
		}
		f.X = alongAxis(along)
	}
	p, curves := chart.Panel{Title: title, Series: slices.Clone(f.Legend)}, s.Curves()
	for index, set := range found.Sets {
		cell := s.Cell(index)
		curve, group := &p.Series[curves[cell.Curve].Response], slices.Index(analysis.Groups(cell), plan.group)
		curve.Style.Width = 0
		for _, at := range set.Points {
			x := fraction(at, other)
			if len(s.Axes) > 0 {
				x = along.Values[cell.Point]
			}
			curve.Points = append(curve.Points, chart.Point{X: x, Y: fraction(at, group), Flagged: group >= 0 && !at.Stable()})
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
