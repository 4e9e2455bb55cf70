package plot

import (
	"cmp"
	"strings"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report"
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
	if o.Z != "" || o.wantsMap(s) && axisNamed(s, o.Y) >= 0 {
		return o.Z
	}
	return o.Y
}

// measureOption names the option that chooses the measure.
func (o Options) measureOption(s *design.Sweep) string {
	if o.wantsMap(s) {
		return "z"
	}
	return "y"
}

func (o Options) wantsMap(s *design.Sweep) bool {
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
func (o Options) showsTradeOff(s *design.Sweep) bool {
	along := longestAxis(s, -1)
	return along >= 0 && s.Axes[along].Name == "quorum" && o.X == "" && o.Y == "" && !o.wantsMap(s)
}

func defaultMeasure(s *design.Sweep, o Options, rule measure.Rule) string {
	if o.showsTradeOff(s) && rule != measure.Quorum {
		return "p_correct"
	}
	return report.MainMeasure(s, rule)
}

func checkResultOptions(s *design.Sweep, o Options) error {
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

func axisNames(s *design.Sweep, more ...string) string {
	var names []string
	for _, a := range s.Axes {
		names = append(names, a.Name)
	}
	return strings.Join(append(names, more...), ", ")
}
