package plot

import (
	"math"

	"waggle/internal/spec"
	"waggle/internal/table"
)

// maxMapValues of an axis keep a tile above a point in size, and an SVG within a few megabytes a panel.
const maxMapValues = 150

func checkMapOptions(s *spec.Spec, o Options) error {
	x, y := axisNamed(s, o.X), axisNamed(s, o.Y)
	switch {
	case len(s.Axes) < 2:
		return refuse("a map needs two axes, and the spec has %s; ask for curves, whose measure is y",
			table.Counted(len(s.Axes), "varied parameter"))
	case o.By != "" && o.By != byResponse:
		return refuse("by chooses the curves, and a map has none; give figure=curves, or name its axes as x and y")
	case o.X != "" && x < 0:
		return refuse("x is %.40q, which the spec does not vary; on a map it can be %s", o.X, axisNames(s))
	case o.Z != "" && o.Y != "" && y < 0:
		return refuse("y is %.40q, which the spec does not vary; on a map it can be %s", o.Y, axisNames(s))
	case x >= 0 && x == y:
		return refuse("x and y are the same axis; choose two from %s", axisNames(s))
	}
	return nil
}

// drawMap colours the plane of two axes by the measure, in a panel for each response.
func (p *resultsPlot) drawMap() error {
	s, f := p.spec, &p.figure
	p.grid = newMapGrid(s, p.options.X, p.options.Y)
	p.responsePanels = true
	p.addPanels()
	x, xRank := pickValues(s, p.grid.along)
	y, yRank := pickValues(s, p.grid.up)
	if len(x.Values) < p.grid.length || len(y.Values) < p.grid.valuesOn(p.grid.up) {
		f.addNote("%d × %d of %d × %d cells are shown.", len(x.Values), len(y.Values), p.grid.length, p.grid.valuesOn(p.grid.up))
	}
	f.x, f.y = alongAxis(x), alongAxis(y)
	f.square = true

	// The colours depend on all the values, so those are gathered first.
	type entry struct {
		panel, x, y int
		value       float64
		flagged     bool
	}
	var entries []entry
	values := emptyExtent()
	err := p.read(func(r reading) {
		column, columnShown := xRank[r.along]
		row, rowShown := yRank[r.up]
		if columnShown && rowShown {
			value, _ := p.measure.read(r.row)
			entries = append(entries, entry{panel: r.panel, x: column, y: row, value: value, flagged: r.flagged})
			values.include(value)
			p.count(value, r.flagged)
		}
	})
	if err != nil || !p.drawn {
		return err
	}
	f.colours = p.colourScale(values)
	for i := range f.panels {
		f.panels[i].raster = newRaster(x, y)
	}
	for _, e := range entries {
		t := tile{missing: e.flagged}
		if !math.IsNaN(e.value) {
			t = tile{colour: f.colours.colour(e.value), flagged: e.flagged}
		}
		f.panels[e.panel].raster.set(e.x, e.y, t)
	}
	return nil
}

// pickValues returns an axis cut down to the values that a map shows, and their new places by their old.
func pickValues(s *spec.Spec, index int) (spec.Axis, map[int]int) {
	a, places := s.Axes[index], risingPlaces(s, index, maxMapValues)
	a.Values = nil
	for _, place := range places {
		a.Values = append(a.Values, s.Axes[index].Values[place])
	}
	return a, ranks(places)
}

func (p *resultsPlot) colourScale(values extent) *colourScale {
	bar := axis{label: columnLabel(p.spec, p.measure.name), log: p.options.logarithmic(values)}
	if p.isRatio() {
		bar.log = p.options.Scale != linearScale
		return newRatioScale(bar, values)
	}
	return newColourScale(bar, values)
}
