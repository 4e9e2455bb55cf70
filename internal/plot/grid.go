package plot

import (
	"fmt"
	"slices"
	"strings"

	"waggle/internal/spec"
)

const maxPanels = 12

// grid lays a sweep's points out: one axis runs along the curves, and the others make the panels.
type grid struct {
	spec   *spec.Spec
	along  int // −1 if nothing is varied
	length int // of that axis
	stride int // points between its neighbouring values
	shown  []int
}

// axisNamed finds an axis by its name or by a column that it sets, or returns −1.
func axisNamed(s *spec.Spec, name string) int {
	return slices.IndexFunc(s.Axes, func(a spec.Axis) bool { return a.Name == name || s.Sets(a, name) })
}

// newGrid runs along the named axis or, failing that, the one with the most values.
func newGrid(s *spec.Spec, name string) grid {
	g := grid{spec: s, along: axisNamed(s, name), length: 1, stride: 1}
	for i, a := range s.Axes {
		if named := axisNamed(s, name); i == named || named < 0 && len(a.Values) >= g.length {
			g.along, g.length, g.stride = i, len(a.Values), 1
		} else if g.along >= 0 && i > g.along {
			g.stride *= len(a.Values)
		}
	}
	g.shown = evenly(g.panels(), maxPanels)
	return g
}

// evenly picks at most so many of 0 to n−1, both ends among them.
func evenly(n, most int) []int {
	picked := make([]int, min(n, most))
	for i := range picked {
		picked[i] = i * (n - 1) / max(len(picked)-1, 1)
	}
	return picked
}

func (g grid) panels() int { return g.spec.Points() / g.length }

// locate returns the panel of a point among all panels, and its place along the axis.
func (g grid) locate(point int) (panel, place int) {
	return point/(g.stride*g.length)*g.stride + point%g.stride, point / g.stride % g.length
}

// corner is the first cell of a panel.
func (g grid) corner(panel int) spec.Cell {
	return g.spec.Cell((panel/g.stride*g.stride*g.length + panel%g.stride) * len(g.spec.Responses))
}

func (g grid) title(panel int) string {
	var parts []string
	for i, x := range g.corner(panel).Coordinates {
		if i != g.along {
			parts = append(parts, g.spec.Axes[i].Describe(x))
		}
	}
	return strings.Join(parts, ", ")
}

// columns gives each value of the last of several panel axes a column, if they fit. It is 0 if not.
func (g grid) columns() int {
	last := len(g.spec.Axes) - 1
	if last == g.along {
		last--
	}
	if len(g.spec.Axes) < 3 || len(g.shown) < g.panels() || !slices.Contains([]int{2, 3, 4}, len(g.spec.Axes[last].Values)) {
		return 0
	}
	return len(g.spec.Axes[last].Values)
}

func (g grid) note() string {
	if len(g.shown) == g.panels() {
		return ""
	}
	return fmt.Sprintf("%d of %d panels are shown. ", len(g.shown), g.panels())
}
