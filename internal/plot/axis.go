package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// axis says what a direction of a figure shows.
type axis struct {
	label      string
	log        bool
	categories []string   // name the positions 0, 1, …
	footnotes  bool       // leaves a strip below the data for the marks of missing values
	covers     [2]float64 // at least, unless both are 0
}

// extent is the least and the greatest of some finite numbers, and the least that is positive.
type extent struct{ least, most, leastPositive float64 }

func emptyExtent() extent {
	return extent{least: math.Inf(1), most: math.Inf(-1), leastPositive: math.Inf(1)}
}

func (e *extent) include(values ...float64) {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			continue
		}
		e.least = min(e.least, v)
		e.most = max(e.most, v)
		if v > 0 {
			e.leastPositive = min(e.leastPositive, v)
		}
	}
}

// extents covers the figure's points with their errors, and its rasters.
func (f *Figure) extents() (xs, ys extent) {
	xs, ys = emptyExtent(), emptyExtent()
	if f.reference != 0 {
		ys.include(f.reference)
	}
	for _, panel := range f.panels {
		if r := panel.raster; r != nil {
			xs.include(r.x.edges...)
			ys.include(r.y.edges...)
		}
		for _, s := range panel.series {
			for _, p := range s.points {
				xs.includeWithError(p.x, p.xError, f.x.log)
				ys.includeWithError(p.y, p.error, f.y.log)
			}
		}
	}
	return xs, ys
}

// includeWithError lets an error bar stretch a log axis by a decade at most, since it may reach down to 0.
func (e *extent) includeWithError(value, standardError float64, log bool) {
	lower := value - standardError
	if log {
		lower = max(lower, value/10)
	}
	e.include(value, lower, value+standardError)
}

// scales fits the axes to the data. A raster fills its panel, and curves get room around them.
func (f *Figure) scales() (x, y scale) {
	xs, ys := f.extents()
	if r := f.panels[0].raster; r != nil {
		return axis{log: r.x.log}.scale(xs, 0), axis{log: r.y.log}.scale(ys, 0)
	}
	return f.x.scale(xs, 0.03), f.y.scale(ys, 0.06)
}

// scale places values along an axis. The ends of a log scale are kept as logarithms,
// because the room around hundreds of decades may reach beyond float64.
type scale struct {
	log       bool
	low, high float64
	ticks     []tick
}

// scale covers an extent, with a share of it free at each end.
func (a axis) scale(e extent, free float64) scale {
	if a.categories != nil {
		return scale{low: -0.5, high: float64(len(a.categories)) - 0.5, ticks: categoryTicks(a.categories)}
	}
	if a.covers != [2]float64{} {
		e.include(a.covers[:]...)
	}
	if e.least > e.most {
		e.include(0, 1)
	}
	s := scale{low: e.least, high: e.most}
	if a.log && e.most > 0 {
		s = scale{log: true, low: log10(e.leastPositive), high: log10(e.most)}
	}
	room := free*s.high - free*s.low
	if s.high-s.low <= 1e-9*math.Abs(s.high) {
		room = max(0.1*math.Abs(s.high), 1e-3)
	}
	s.low -= room
	s.high = min(s.high+room, math.MaxFloat64)
	if a.footnotes {
		s.low -= room
	}
	if s.log {
		s.ticks = logTicks(s.low, s.high)
	} else {
		s.ticks = roundTicks(s.low, s.high)
	}
	return s
}

// log10 is also right below 10⁻³⁰⁸, where the logarithm of some CPUs is not.
func log10(x float64) float64 { return math.Log2(x) * (math.Ln2 / math.Ln10) }

// shows reports whether a value has a place on the scale.
func (s scale) shows(value float64) bool {
	return !math.IsNaN(value) && !math.IsInf(value, 0) && (value > 0 || !s.log)
}

// share is how far along the scale a value lies, from 0 to 1. What lies beyond an end is put at that end.
func (s scale) share(value float64) float64 {
	if s.log {
		value = log10(max(value, 0))
	}
	return s.shareAt(value)
}

// shareAt works in halves, whose differences cannot overflow.
func (s scale) shareAt(position float64) float64 {
	return min(1, max(0, (position/2-s.low/2)/(s.high/2-s.low/2)))
}

func (s scale) widestLabel() (width vg.Length) {
	for _, t := range s.ticks {
		width = max(width, textWidth(t.label, smallSize))
	}
	return width
}

// thin takes the labels off the ticks that would run into their neighbours along a length.
func (s *scale) thin(length vg.Length) {
	s.ticks = slices.Clone(s.ticks)
	taken := vg.Length(math.Inf(-1))
	for i, t := range s.ticks {
		centre := vg.Length(s.shareAt(t.position)) * length
		half := textWidth(t.label, smallSize)/2 + 2
		if t.label != "" && centre-half < taken {
			s.ticks[i].label = ""
		} else if t.label != "" {
			taken = centre + half
		}
	}
}

const (
	tickLength vg.Length = 4
	slant                = math.Pi / 4 // of labels that do not fit side by side
)

var axisLine = draw.LineStyle{Color: color.Black, Width: 0.5}

// drawBelow draws the scale along the foot of an area.
func (s scale) drawBelow(area draw.Canvas, slanted bool) {
	foot := area.Min.Y
	area.StrokeLine2(axisLine, area.Min.X, foot, area.Max.X, foot)
	for _, t := range s.ticks {
		x := area.X(s.shareAt(t.position))
		area.StrokeLine2(axisLine, x, foot, x, foot-t.length())
		if slanted {
			writeTurned(area, t.label, smallSize, vg.Point{X: x + 3, Y: foot - tickLength - 6}, 1, slant)
		} else {
			write(area, t.label, smallSize, vg.Point{X: x, Y: foot - tickLength - smallSize}, 0.5)
		}
	}
}

// drawBeside draws the scale up the left of an area.
func (s scale) drawBeside(area draw.Canvas) {
	left := area.Min.X
	area.StrokeLine2(axisLine, left, area.Min.Y, left, area.Max.Y)
	for _, t := range s.ticks {
		y := area.Y(s.shareAt(t.position))
		area.StrokeLine2(axisLine, left, y, left-t.length(), y)
		write(area, t.label, smallSize, vg.Point{X: left - tickLength - 2, Y: y - smallSize/3}, 1)
	}
}
