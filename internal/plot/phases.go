package plot

import (
	"context"
	"slices"

	"waggle/internal/meanfield"
	"waggle/internal/spec"
	"waggle/internal/sweep"
)

// regionLooks are in the order of the legend. The colours are from Paul Tol's light scheme, which suits areas.
var regionLooks = []struct {
	region meanfield.Region
	label  string
	colour uint32
}{
	{region: meanfield.Deadlock, label: "deadlock", colour: 0xeedd88},
	{region: meanfield.BestWins, label: "one winner", colour: 0x77aadd},
	{region: meanfield.OtherWins, label: "one winner, not the best", colour: 0xffaabb},
	{region: meanfield.Bistable, label: "bistable", colour: 0xee8866},
	{region: meanfield.Multistable, label: "multistable", colour: 0x44bb99},
	{region: meanfield.DeadlockOrWinner, label: "deadlock or a winner", colour: 0xbbcc33},
	{region: meanfield.Empty, label: "nobody commits", colour: 0x99ddff},
	{region: meanfield.NoStablePoint, label: "no stable point", colour: 0xaaaa00},
	{region: meanfield.Unknown, label: "not known", colour: 0xdddddd},
}

// phases colours the plane of two axes by what the stable points amount to, in a panel for each response.
func phases(ctx context.Context, s *spec.Spec, o Options) (*Figure, error) {
	if len(s.Axes) < 2 {
		return nil, refuse("phases need two axes under \"vary\"; with fewer, ask for branches or a portrait")
	}
	o.Z = "region" // so that y must be an axis
	if err := checkMapOptions(s, o); err != nil {
		return nil, err
	}
	found, err := sweep.FindFixedPoints(ctx, s)
	if err != nil {
		return nil, err
	}
	g, curves := newMapGrid(s, o.X, o.Y), len(s.Responses)
	x, xRank := pickValues(s, g.along)
	y, yRank := pickValues(s, g.up)
	f := &Figure{x: alongAxis(x), y: alongAxis(y), square: true}
	f.addRasters(&g, x, y)

	tiles, used := map[meanfield.Region]tile{}, map[meanfield.Region]bool{}
	for _, look := range regionLooks {
		tiles[look.region] = tile{colour: rgb(look.colour)}
	}
	for index, region := range found.Regions() {
		point := index / curves
		shown := slices.Index(g.shown, g.panelOf(point))
		column, columnShown := xRank[g.placeOn(g.along, point)]
		row, rowShown := yRank[g.placeOn(g.up, point)]
		if shown >= 0 && columnShown && rowShown {
			t := tiles[region]
			t.flagged = found.Sets[index].Gap != ""
			f.panels[shown*curves+index%curves].raster.set(column, row, t)
			used[region] = true
		}
	}
	for _, look := range regionLooks {
		if used[look.region] {
			f.legend = append(f.legend, series{label: look.label, style: style{colour: rgb(look.colour), swatch: true}})
		}
	}
	if len(found.Gaps) > 0 {
		f.legend = append(f.legend, series{label: "points may be missing", style: flaggedStyle})
	}
	if used[meanfield.Deadlock] && (used[meanfield.BestWins] || used[meanfield.OtherWins]) {
		f.addNote("A lone stable point is a deadlock if no option leads by more than %v.", meanfield.ClearLead)
	}
	return f, nil
}

// addRasters gives each of the grid's panels that fit a blank raster for each response.
func (f *Figure) addRasters(g *grid, x, y spec.Axis) {
	responses := g.spec.Responses
	g.shown = evenly(g.panels(), max(1, maxPanels/len(responses)))
	f.addNote("%s", g.note())
	if len(x.Values) < g.length || len(y.Values) < g.valuesOn(g.up) {
		f.addNote("%d × %d of %d × %d cells are shown.", len(x.Values), len(y.Values), g.length, g.valuesOn(g.up))
	}
	for _, shown := range g.shown {
		for _, response := range responses {
			title := g.title(shown)
			if len(responses) > 1 && title != "" {
				title = response.Name() + ", " + title
			} else if len(responses) > 1 {
				title = response.Name()
			}
			f.panels = append(f.panels, panel{title: title, raster: newRaster(x, y)})
		}
	}
}
