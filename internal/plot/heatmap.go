package plot

import (
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/report/table"
)

// maxMapValues of an axis keep a tile above a point in size, and an SVG within a few megabytes a panel.
const maxMapValues = 150

func checkMapOptions(s *design.Sweep, o Options) error {
	x, y := axisNamed(s, o.X), axisNamed(s, o.Y)
	switch {
	case len(s.Axes) < 2:
		return refuse("a map needs two axes, and the spec has %s; ask for curves, whose measure is y",
			table.Counted(len(s.Axes), "varied parameter"))
	case o.By != "" && o.By != byResponse && !o.byVariant(s):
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

// drawMap colours the plane of two axes by the measure, in a panel for each curve.
func (p *resultsPlot) drawMap() error {
	s, f := p.spec, &p.figure
	p.grid = newMapGrid(s, p.options.X, p.options.Y)
	p.addPanels(overNothing)
	tileOf := addRasters(f, p.grid)
	readings, err := p.colourReadings(func(along, up int) bool {
		_, _, shown := tileOf(along, up)
		return shown
	})
	for _, r := range readings {
		tile := chart.Tile{Colour: r.colour, Flagged: r.flagged}
		if r.isMissing() {
			tile = chart.Tile{Missing: r.flagged}
		}
		column, row, _ := tileOf(r.along, r.up)
		f.Panels[r.panel].Raster.Set(column, row, tile)
	}
	return err
}

// addRasters lays two axes of a grid along and up a figure, and gives each of its panels a blank raster.
// The function that it returns finds the tile of a pair of places, if they are among those shown.
func addRasters(f *chart.Figure, g grid) (tileOf func(along, up int) (column, row int, ok bool)) {
	x, columns := rasterAxis(g.spec, g.along)
	y, rows := rasterAxis(g.spec, g.up)
	f.X, f.Y, f.Square = alongAxis(g.spec.Axes[g.along]), alongAxis(g.spec.Axes[g.up]), true
	if len(columns) < g.length || len(rows) < g.valuesOn(g.up) {
		f.AddNote("%d × %d of %d × %d cells are shown.", len(columns), len(rows), g.length, g.valuesOn(g.up))
	}
	for i := range f.Panels {
		f.Panels[i].Raster = chart.NewRaster(x, y)
	}
	return func(along, up int) (int, int, bool) {
		column, columnShown := columns[along]
		row, rowShown := rows[up]
		return column, row, columnShown && rowShown
	}
}

// rasterAxis returns the values of an axis that a map has room for, and their ranks by their places.
func rasterAxis(s *design.Sweep, axis int) (chart.RasterAxis, map[int]int) {
	shown, places := chart.RasterAxis{Log: s.Axes[axis].Log}, risingPlaces(s, axis, maxMapValues)
	for _, place := range places {
		shown.Values = append(shown.Values, s.Axes[axis].Values[place])
	}
	return shown, ranks(places)
}
