package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"waggle/internal/design"
	"waggle/internal/spec"
)

const maxPanels = 12

// grid lays a sweep's points out. Up to two axes lie within each panel, and the others make the panels.
type grid struct {
	spec   *design.Sweep
	along  int   // the axis along a panel, or −1 if nothing is varied
	up     int   // the axis up a map or across the curves, or −1
	length int   // of the axis along
	shown  []int // the panels that are drawn
}

// axisNamed finds an axis by its name, by a column that it sets, or by its parameter's
// name if it alone varies that. t_max names an axis whose values it takes. It returns −1 if there is none.
func axisNamed(s *design.Sweep, name string) int {
	if i := slices.IndexFunc(s.Axes, func(a spec.Axis) bool { return a.Name == name || s.Sets(a, name) }); i >= 0 {
		return i
	}
	if name == runLength && s.LengthVaries() {
		return axisOfRunLength(s)
	}
	found := -1
	for i, a := range s.Axes {
		varies := slices.ContainsFunc(s.Columns, func(c spec.Column) bool {
			return c.Parameter.Name == name && s.Sets(a, c.Name)
		})
		if varies && found >= 0 {
			return -1
		} else if varies {
			found = i
		}
	}
	return found
}

const runLength = "t_max"

// axisOfRunLength finds an axis whose values are the t_max of the cells at both corners of the grid, and of those
// that differ from the first only on this axis. It returns −1 if there is none.
func axisOfRunLength(s *design.Sweep) int {
	for axis, a := range s.Axes {
		points := []int{s.Points() - 1}
		for _, place := range evenly(len(a.Values), maxMapValues) {
			points = append(points, place*grid{spec: s}.stride(axis))
		}
		if a.Listed == nil && !slices.ContainsFunc(points, func(point int) bool {
			c := s.Cell(s.IndexOf(design.Curve{}, point))
			return c.TMax != c.Coordinates[axis]
		}) {
			return axis
		}
	}
	return -1
}

// longestAxis is the last of the axes with the most values, leaving one out. It is −1 if there is none.
func longestAxis(s *design.Sweep, except int) int {
	longest := -1
	for i, a := range s.Axes {
		if i != except && (longest < 0 || len(a.Values) >= len(s.Axes[longest].Values)) {
			longest = i
		}
	}
	return longest
}

// newGrid runs along the named axis or, failing that, the one with the most values.
func newGrid(s *design.Sweep, name string) grid {
	along := axisNamed(s, name)
	if along < 0 {
		along = longestAxis(s, -1)
	}
	return gridOver(s, along, -1)
}

// newMapGrid runs along and up the named axes or, failing that, those with the most values.
// The spec must have two axes.
func newMapGrid(s *design.Sweep, x, y string) grid {
	along, up := axisNamed(s, x), axisNamed(s, y)
	if along < 0 {
		along = longestAxis(s, up)
	}
	if up < 0 || up == along {
		up = longestAxis(s, along)
	}
	return gridOver(s, along, up)
}

func gridOver(s *design.Sweep, along, up int) grid {
	g := grid{spec: s, along: along, up: up}
	g.length = g.valuesOn(along)
	g.makeRoomFor(1)
	return g
}

// makeRoomFor shows as many panels as fit in a figure if each is drawn so many times.
func (g *grid) makeRoomFor(copies int) { g.shown = evenly(g.panels(), max(1, maxPanels/copies)) }

// evenly picks at most so many of 0 to n−1, both ends among them.
func evenly(n, most int) []int {
	picked := make([]int, min(n, most))
	for i := range picked {
		picked[i] = i * (n - 1) / max(len(picked)-1, 1)
	}
	return picked
}

func (g grid) valuesOn(axis int) int {
	if axis < 0 {
		return 1
	}
	return len(g.spec.Axes[axis].Values)
}

// stride is the number of points between neighbouring values of an axis.
func (g grid) stride(axis int) int {
	stride := 1
	for _, a := range g.spec.Axes[axis+1:] {
		stride *= len(a.Values)
	}
	return stride
}

// placeOn is the place of a point's value in an axis, and 0 for the axis −1.
func (g grid) placeOn(axis, point int) int { return point / g.stride(axis) % g.valuesOn(axis) }

// panelAxes are those that make the panels.
func (g grid) panelAxes() (axes []int) {
	for i := range g.spec.Axes {
		if i != g.along && i != g.up {
			axes = append(axes, i)
		}
	}
	return axes
}

func (g grid) panels() int { return g.spec.Points() / g.length / g.valuesOn(g.up) }

// panelOf is the panel of a point, among all panels.
func (g grid) panelOf(point int) (panel int) {
	for _, axis := range g.panelAxes() {
		panel = panel*g.valuesOn(axis) + g.placeOn(axis, point)
	}
	return panel
}

// firstCell is the first cell that a variant has in a panel.
func (g grid) firstCell(variant, panel int) design.Cell {
	point := 0
	for _, axis := range slices.Backward(g.panelAxes()) {
		point += panel % g.valuesOn(axis) * g.stride(axis)
		panel /= g.valuesOn(axis)
	}
	return g.spec.Cell(g.spec.IndexOf(design.Curve{Variant: variant}, point))
}

// title gives the values that are fixed within a panel.
func (g grid) title(panel int) string {
	var parts []string
	corner := g.firstCell(0, panel)
	for _, axis := range g.panelAxes() {
		parts = append(parts, g.spec.Axes[axis].Describe(corner.Coordinates[axis]))
	}
	return strings.Join(parts, ", ")
}

// columns gives each value of the last of several panel axes a column, if they fit. It is 0 if not.
func (g grid) columns() int {
	axes := g.panelAxes()
	if len(axes) < 2 || len(g.shown) < g.panels() {
		return 0
	}
	return fittingColumns(g.valuesOn(axes[len(axes)-1]))
}

func fittingColumns(n int) int {
	if n < 2 || n > 4 {
		return 0
	}
	return n
}

// note tells the reader if panels are left out.
func (g grid) note() string {
	if len(g.shown) == g.panels() {
		return ""
	}
	return fmt.Sprintf("%d of %d panels are shown.", len(g.shown), g.panels())
}

// risingPlaces picks at most so many places of an axis, evenly and in the order of their values.
func risingPlaces(s *design.Sweep, axis, most int) []int {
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
