package plot

import (
	"context"
	"slices"
	"strings"

	"waggle/internal/meanfield"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/sweep"
)

// The kinds of figure that fixed points have.
const (
	branchesKind = "branches"
	phasesKind   = "phases"
	portraitKind = "portrait"
)

// FixedPoints draws the mean field of a spec: as branches along an axis, as regions over two, or as the phase portrait
// of one point. docs/mean-field.md gives the defaults.
func FixedPoints(ctx context.Context, s *spec.Spec, o Options, kernel mixed.Kernel) (*Figure, error) {
	if o.Figure == mapKind { // as results call theirs
		o.Figure = phasesKind
	}
	if err := checkChoice("figure", o.Figure, branchesKind, phasesKind, portraitKind); err != nil {
		return nil, err
	}
	if o.X != "" && axisNamed(s, o.X) < 0 {
		return nil, refuse("x is %.40q, which the spec does not vary", o.X)
	}
	switch {
	case o.Figure == portraitKind, o.Figure == "" && o.Y == "" && len(s.Axes) == 0 && s.Options == 2:
		return portrait(ctx, s, o.Cell, kernel)
	case o.Figure == phasesKind, o.Figure == "" && (o.Y == "" || axisNamed(s, o.Y) >= 0) && o.wantsMap(s):
		return phases(ctx, s, o)
	}
	return branches(ctx, s, o.X, o.Y)
}

// branches draws the fraction y along the axis x, with stable branches solid and unstable ones dashed. The defaults
// are the longest axis and the best option. With no axis it draws the points in the plane of two options.
func branches(ctx context.Context, s *spec.Spec, x, y string) (*Figure, error) {
	population, err := choosePopulation(s, y)
	if err != nil {
		return nil, err
	}
	if err := sweep.CheckFixedPoints(ctx, s); err != nil {
		return nil, err
	}
	g := newGrid(s, x)
	f := &Figure{y: fractionAxis(s, population), columns: g.columns(), note: g.note()}
	for curve, look := range responseStyles(s.Responses) {
		f.legend = append(f.legend, series{label: s.Responses[curve].Name(), style: look})
	}
	incomplete, withBranches := false, false
	for _, i := range g.shown {
		found, err := sweep.FindFixedPoints(ctx, g.corner(i).Along(g.along))
		if err != nil {
			return nil, err
		}
		incomplete = incomplete || len(found.Gaps) > 0
		if g.length == 1 || found.Diagrams == nil {
			f.addPoints(found, g.title(i), population)
		} else {
			f.addBranches(found, g.title(i), population)
			withBranches = true
		}
	}
	if incomplete {
		f.note += "Some fixed points may be missing."
	}
	responses := len(f.legend)
	if withBranches {
		f.explainBranches()
	} else {
		f.explainPoints()
	}
	if !s.HasResponse() {
		f.legend = f.legend[responses:]
	}
	return f, nil
}

func choosePopulation(s *spec.Spec, y string) (int, error) {
	if y == "" {
		return 1 + slices.Index(s.Cell(0).Best(), true), nil
	}
	groups := sweep.Groups(s.Cell(0))
	population := max(slices.Index(groups, y), slices.Index(groups, "f_"+y))
	if population < 0 {
		return 0, refuse("y is %.40q, and can be %s", y, strings.Join(groups, ", "))
	}
	return population, nil
}

// fractionAxis takes a population, or after those a state of a typed model.
func fractionAxis(s *spec.Spec, population int) axis {
	name := "f" + spec.Subscript(population)
	if population > s.Options {
		name = groupLabel(s.Cell(0), population, s.States()[population-s.Options-1])
	}
	return axis{label: "fixed point " + name + "*", covers: [2]float64{0, 1}}
}

func fraction(p meanfield.Point, population int) float64 {
	return slices.Concat([]float64{p.Uncommitted()}, p.F, p.States)[population]
}

func (f *Figure) addBranches(found *sweep.FixedPoints, title string, population int) {
	f.x = alongAxis(found.Spec.Axes[0])
	p := panel{title: title}
	for curve, diagram := range found.Diagrams {
		for _, branch := range diagram.Branches() {
			line := series{style: style{colour: f.legend[curve].style.colour, width: 1.4}}
			if !branch.Points[0].Stable() {
				line.style.width, line.style.dashes = 1, dashed
			}
			for i, at := range branch.Points {
				line.points = append(line.points, point{x: branch.Values[i], y: fraction(at, population)})
			}
			p.series = append(p.series, line)
		}
	}
	f.panels = append(f.panels, p)
}

func (f *Figure) explainBranches() {
	for i := range f.legend {
		f.legend[i].style.width, f.legend[i].style.marker = 1.4, nil
	}
	f.legend = append(f.legend,
		series{label: "stable", style: style{colour: grey, width: 1.4}},
		series{label: "unstable", style: style{colour: grey, width: 1, dashes: dashed}})
}

// addPoints draws points that have no branches: along the axis if there is one, else against another option.
func (f *Figure) addPoints(found *sweep.FixedPoints, title string, population int) {
	s, other := found.Spec, 1
	if population == 1 {
		other = 2
	}
	if f.x = fractionAxis(s, other); len(s.Axes) > 0 {
		f.x = alongAxis(s.Axes[0])
	}
	p := panel{title: title, series: slices.Clone(f.legend)}
	for index, set := range found.Sets {
		cell := s.Cell(index)
		curve := &p.series[cell.Curve()]
		curve.style.width = 0
		for _, at := range set.Points {
			x := fraction(at, other)
			if len(s.Axes) > 0 {
				x = cell.Coordinates[0]
			}
			curve.points = append(curve.points, point{x: x, y: fraction(at, population), flagged: !at.Stable()})
		}
	}
	f.panels = append(f.panels, p)
}

func (f *Figure) explainPoints() {
	for i := range f.legend {
		f.legend[i].style.width = 0
	}
	f.legend = append(f.legend, series{label: "unstable", style: style{colour: grey, marker: circle, hollow: true}})
}
