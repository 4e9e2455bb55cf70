package plot

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/report/table"
	"waggle/internal/space"
)

const (
	// maxDrawnLinks is where links have become a grey wash that says nothing.
	maxDrawnLinks = 20_000
	// maxDrawnDots is a few for each pixel. More would only hide each other.
	maxDrawnDots   = 1_000_000
	maxNamedAgents = 40

	defaultFramesPerSecond = 10
)

// Snapshots draws a panel for each time, with the agents coloured by their states.
func Snapshots(s *analysis.Snapshots, _ Options) (*chart.Figure, error) {
	f := swarmFigure(s)
	for now, err := range s.All {
		if err != nil {
			return nil, err
		}
		f.Panels = append(f.Panels, swarmPanel(s.Cell, now, strconv.FormatFloat(now.Time, 'g', 12, 64)))
	}
	return &f, nil
}

// Animation draws a frame for each time. The frames per second may be nil.
func Animation(s *analysis.Snapshots, perSecond *float64) (*chart.Animation, error) {
	a := &chart.Animation{Figure: swarmFigure(s), FramesPerSecond: *cmp.Or(perSecond, new(float64(defaultFramesPerSecond)))}
	if !(a.FramesPerSecond >= 0.1 && a.FramesPerSecond <= 50) {
		return nil, refuse("fps is %v, but a GIF shows from 0.1 to 50 frames a second", a.FramesPerSecond)
	}
	// All times get the same decimals: enough for two digits of the step, but for those that are 0 in all of them.
	decimals := int(min(15, max(0, 1-math.Floor(math.Log10(s.Times[1]-s.Times[0])))))
	format := func(t float64) string { return strconv.FormatFloat(t, 'f', decimals, 64) }
	needsLast := func(t float64) bool { return format(t)[len(format(t))-1] != '0' }
	for decimals > 0 && !slices.ContainsFunc(s.Times, needsLast) {
		decimals--
	}
	a.Frames = func(yield func(chart.Panel, error) bool) {
		for now, err := range s.All {
			if err != nil {
				yield(chart.Panel{}, err)
				return
			}
			if !yield(swarmPanel(s.Cell, now, format(now.Time)), nil) {
				return
			}
		}
	}
	return a, nil
}

// swarmFigure has all but the panels.
func swarmFigure(s *analysis.Snapshots) chart.Figure {
	where := s.Cell.Space
	f := chart.Figure{Square: true, NoAxes: where.Type != space.Arena}
	if !f.NoAxes {
		f.X.Label, f.Y.Label = "x", "y"
	}
	for state, colour := range stateColours(s.Cell) {
		label := groupLabel(s.Cell, s.Cell.Populations()+state, s.Cell.Network().States[state])
		f.Legend = append(f.Legend, chart.Series{Label: label, Style: chart.Style{Colour: colour, Swatch: true}})
	}
	f.AddNote("Realization %d, %s.", s.Realization, joinTitle(table.Counted(where.Agents, "agent"), s.Cell.Describe()))
	switch {
	case where.Type == space.Lattice || where.Shape == space.Torus:
		f.AddNote("Opposite sides are joined.")
	case analysis.IsDirected(where) && drawsLinks(where):
		f.AddNote("An arrow points at the agent that hears.")
	}
	if where.Type != space.Lattice && !drawsLinks(where) {
		f.AddNote("The links, about %s, are too many to draw.", table.Grouped(int64(analysis.ExpectedLinks(where))))
	}
	if where.Type != space.Lattice && where.Agents > maxDrawnDots {
		f.AddNote("%s agents are shown.", table.Grouped(maxDrawnDots))
	}
	return f
}

func drawsLinks(s *space.Space) bool { return analysis.ExpectedLinks(s) <= maxDrawnLinks }

// stateColours gives a population's colour to its first state. The other states of an option get shades of it, and
// the other uncommitted ones the colours that are left. With no options, states are coloured as in a time course.
func stateColours(c design.Cell) (colours []color.NRGBA) {
	shades := []float64{1, 0.45, 1.55, 0.7, 1.3, 0.2}
	seen, spare := make([]int, c.Populations()), c.Populations()
	if !c.HasOptions() {
		seen, spare = []int{1}, 1
	}
	for _, population := range c.Network().Populations() {
		colour := chart.Tint(populationStyle(population).Colour, shades[seen[population]%len(shades)])
		if population == 0 && seen[0] > 0 {
			colour = chart.Tint(populationStyle(spare).Colour, shades[(spare-1)/len(optionColours)%len(shades)])
			spare++
		}
		colours = append(colours, colour)
		seen[population]++
	}
	return colours
}

func swarmPanel(c design.Cell, now analysis.Snapshot, time string) chart.Panel {
	where := c.Space
	scene := &chart.Scene{Reach: 1, Colours: stateColours(c), Kinds: slices.Clone(now.States)}
	panel, agents := chart.Panel{Title: "t = " + time, Scene: scene}, float64(where.Agents)
	if where.Type == space.Lattice {
		scene.Columns = int(math.Round(math.Sqrt(agents)))
		return panel
	}
	if where.Type == space.Arena {
		scene.Reach, scene.Outline = where.Size/2, outlines[where.Shape]
	}
	// The dots cover about a tenth of the scene, and more of it where no links lie between them.
	if scene.Radius = scene.Reach * min(0.045, 0.33/math.Sqrt(agents)); !drawsLinks(where) {
		scene.Radius = scene.Reach * min(0.045, 0.7/math.Sqrt(agents))
	}
	if analysis.IsOnCircle(where) {
		scene.Radius = max(0.015, min(0.045, 2.2/agents))
	}
	scene.Dots = make([]chart.XY, min(where.Agents, maxDrawnDots))
	for i := range scene.Dots {
		agent := i * where.Agents / len(scene.Dots)
		scene.Dots[i], scene.Kinds[i] = chart.XY(now.Places[agent]), now.States[agent]
	}
	if where.Given != nil && where.Agents <= maxNamedAgents {
		scene.Labels = where.Given.Names
	}
	if scene.Arrows = analysis.IsDirected(where); drawsLinks(where) {
		now.EachLink(func(a, b int) {
			from, to := chart.XY(now.Places[a]), chart.XY(now.Places[b])
			if apart := max(a-b, b-a); analysis.IsOnCircle(where) && apart > 1 && apart < where.Agents-1 {
				scene.Links = appendChord(scene.Links, from, to)
			} else {
				scene.Links = appendLink(scene.Links, from, to, where.Period())
			}
		})
	}
	return panel
}

var outlines = map[space.Shape]chart.Outline{
	space.Torus: chart.DashedOutline, space.Square: chart.SquareOutline, space.Disc: chart.RoundOutline,
}

// appendLink joins two places by the shortest way. On a floor that repeats after a period, that may leave by one side
// and come back by the opposite one, and is then cut into its parts on the floor.
func appendLink(links []chart.Link, from, to chart.XY, period float64) []chart.Link {
	if period == 0 {
		return append(links, chart.Link{From: from, To: to})
	}
	dx, dy := math.Remainder(to.X-from.X, period), math.Remainder(to.Y-from.Y, period)
	// leaves is the share of the way at which a coordinate passes a side, or 1.
	leaves := func(start, change float64) float64 {
		if math.Abs(start+change) <= period/2 {
			return 1
		}
		return (math.Copysign(period/2, change) - start) / change
	}
	cuts := []float64{0, leaves(from.X, dx), leaves(from.Y, dy), 1}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i := range len(cuts) - 1 {
		middle, half := (cuts[i]+cuts[i+1])/2, (cuts[i+1]-cuts[i])/2
		x, y := math.Remainder(from.X+middle*dx, period), math.Remainder(from.Y+middle*dy, period)
		links = append(links, chart.Link{
			From: chart.XY{X: x - half*dx, Y: y - half*dy}, To: chart.XY{X: x + half*dx, Y: y + half*dy},
		})
	}
	return links
}

// appendChord joins two places on the unit circle. A short chord would be hidden by the agents that it passes, so it
// bends inwards, as a parabola.
func appendChord(links []chart.Link, from, to chart.XY) []chart.Link {
	const parts, shortest, longest = 6, 0.03, 0.7
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	if length < shortest || length > longest {
		return append(links, chart.Link{From: from, To: to})
	}
	at := func(part int) chart.XY {
		share := float64(part) / parts
		radius := 1 - 4*share*(1-share)*(0.03+length/4)
		return chart.XY{X: radius * (from.X + share*(to.X-from.X)), Y: radius * (from.Y + share*(to.Y-from.Y))}
	}
	for part := range parts {
		links = append(links, chart.Link{From: at(part), To: at(part + 1)})
	}
	return links
}
