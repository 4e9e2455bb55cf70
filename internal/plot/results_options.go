package plot

import (
	"cmp"
	"slices"
	"strings"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/spec"
)

// The kinds of figure that results have.
const (
	curvesKind = "curves"
	mapKind    = "map"
)

// manyValues is the least length of two axes that makes a map the default.
const manyValues = 8

// Measure is the column of the results that the user has asked to see, if any.
// A y that is not one of a map's axes names it too, so that one y serves both kinds of figure.
func (o Options) Measure(s *design.Sweep) string {
	if o.Z != "" || o.wantsMap(s) && axisNamed(s, o.Y) >= 0 || o.wantsScatter(s) && listedNamed(s, o.Y) >= 0 {
		return o.Z
	}
	return o.Y
}

// measureOption names the option that chooses the measure.
func (o Options) measureOption(s *design.Sweep) string {
	if o.wantsMap(s) || o.wantsScatter(s) {
		return "z"
	}
	return "y"
}

func (o Options) wantsMap(s *design.Sweep) bool {
	switch {
	case o.Figure != "":
		return o.Figure == mapKind
	case o.wantsScatter(s):
		return false
	case o.Z != "":
		return true
	case len(s.Axes) < 2 || s.Listed() != nil && axisNamed(s, o.Y) < 0 || o.By != "" || o.X != "" && axisNamed(s, o.X) < 0:
		return false
	case axisNamed(s, o.Y) >= 0:
		return true
	}
	g := newMapGrid(s, o.X, "")
	return min(g.valuesOn(g.along), g.valuesOn(g.up)) >= manyValues
}

// showsTradeOff reports whether the figure is speed against accuracy, as it is
// by default when the quorum is the longest axis.
func (o Options) showsTradeOff(s *design.Sweep) bool {
	along := longestAxis(s, -1)
	return along >= 0 && s.Axes[along].Name == "quorum" && o.X == "" && o.Y == "" && !o.wantsMap(s) && !o.wantsScatter(s)
}

func defaultMeasure(s *design.Sweep, o Options, rule measure.Rule) string {
	if o.showsTradeOff(s) && rule != measure.Quorum {
		return "p_correct"
	}
	return report.MainMeasure(s, rule)
}

func checkResultOptions(s *design.Sweep, o Options) error {
	kinds, others := []string{curvesKind, mapKind}, []string{byResponse}
	if s.Listed() != nil {
		kinds = append(kinds, scatterKind)
	}
	if s.HasVariants() {
		others = append(others, report.VariantColumn(s))
	}
	err := cmp.Or(checkChoice("figure", o.Figure, kinds...), checkChoice("scale", o.Scale, linearScale, logScale))
	switch {
	case err != nil:
		return err
	case o.wantsScatter(s):
		return checkScatterOptions(s, o)
	case o.wantsMap(s):
		return checkMapOptions(s, o)
	case o.Z != "":
		return refuse("z colours a map, and curves have none; give y instead, or figure=map")
	case o.By == "" || slices.Contains(others, o.By):
		return nil
	case axisNamed(s, o.By) < 0:
		return refuse("by is %.40q, which the spec does not vary; choose from %s", o.By, axisNames(s, others...))
	case len(s.Axes) == 1 || axisNamed(s, o.By) == axisNamed(s, o.X):
		return refuse("by is %.40q, which runs along the curves; it must name another axis, or response", o.By)
	}
	return nil
}

// byVariant reports whether a curve for each variant is asked for by name.
func (o Options) byVariant(s *design.Sweep) bool {
	return s.HasVariants() && o.By == report.VariantColumn(s)
}

func axisNames(s *design.Sweep, more ...string) string { return namesOf(s.Axes, more...) }

func namesOf(axes []spec.Axis, more ...string) string {
	var names []string
	for _, a := range axes {
		names = append(names, a.Name)
	}
	return strings.Join(append(names, more...), ", ")
}
