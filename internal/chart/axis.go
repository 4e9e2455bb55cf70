package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Axis says what a direction of a figure shows. Its range is fitted to the data of all panels.
type Axis struct {
	Label          string
	Log            bool
	Whole          bool       // only whole numbers get a tick
	Categories     []string   // name the positions 0, 1, …, in place of numbers
	Fraction       bool       // error bars do not stretch the axis beyond 0 and 1
	RoomForMissing bool       // leaves a strip below the data for the crosses of missing points
	Covers         [2]float64 // a range that is shown whatever the data, unless both ends are 0
	Limits         Limits     // override the data and Covers, and clip. On a log axis they must be positive
}

// Extent is the range of some finite numbers. Start from EmptyExtent.
type Extent struct {
	Least, Most   float64
	leastPositive float64 // where a log scale begins
}

// EmptyExtent holds no number yet.
func EmptyExtent() Extent {
	return Extent{Least: math.Inf(1), Most: math.Inf(-1), leastPositive: math.Inf(1)}
}

// Include widens the extent to hold the values. It passes over NaN and the infinities.
func (e *Extent) Include(values ...float64) {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			continue
		}
		e.Least = min(e.Least, v)
		e.Most = max(e.Most, v)
		if v > 0 {
			e.leastPositive = min(e.leastPositive, v)
		}
	}
}

// extents covers the figure's points with their errors, and its rasters. The limits of x choose the points that y covers,
// unless they lie between two points.
func (f *Figure) extents() (xs, ys Extent) {
	xs, ys = EmptyExtent(), EmptyExtent()
	beyond := EmptyExtent()
	for _, panel := range f.Panels {
		if r := panel.Raster; r != nil {
			xs.Include(r.x.edges...)
			ys.Include(r.y.edges...)
		}
		for _, s := range panel.Series {
			for _, p := range s.Points {
				xs.includeWithError(p.X, p.XError, f.X)
				if f.X.Limits.Hold(p.X) {
					ys.includeWithError(p.Y, p.YError, f.Y)
				} else {
					beyond.includeWithError(p.Y, p.YError, f.Y)
				}
			}
		}
	}
	if ys == EmptyExtent() {
		ys = beyond
	}
	if f.Reference != 0 {
		ys.Include(f.Reference)
	}
	return xs, ys
}

// includeWithError lets an error bar stretch a log axis by a decade at most, since it may reach down to 0.
func (e *Extent) includeWithError(value, standardError float64, a Axis) {
	lower, upper := value-standardError, value+standardError
	if a.Log {
		lower = max(lower, value/10)
	}
	if a.Fraction {
		lower, upper = max(lower, 0), min(upper, 1)
	}
	e.Include(value, lower, upper)
}

// scales fits the axes to the data. A raster fills its panel, and curves get room around them.
func (f *Figure) scales() (x, y scale) {
	if s := f.Panels[0].Scene; s != nil {
		both := Extent{Least: -s.extent(), Most: s.extent()}
		return Axis{}.scale(both, 0), Axis{}.scale(both, 0)
	}
	xs, ys := f.extents()
	if r := f.Panels[0].Raster; r != nil {
		along, up := f.X, f.Y
		along.Log, up.Log = r.x.log, r.y.log
		return along.scale(xs, 0), up.scale(ys, 0)
	}
	return f.X.scale(xs, 0.03), f.Y.scale(ys, 0.06)
}

// scale places values along an axis. The ends of a log scale are kept as logarithms,
// because the room around hundreds of decades may reach beyond float64.
type scale struct {
	log, whole bool
	unticked   float64 // the share at the low end that holds crosses, which a tick would seem to give a value
	low, high  float64
	ticks      []tick
}

// scale covers an extent, with a share of it free at each end. A single value gets a tenth of itself to each side.
func (a Axis) scale(e Extent, free float64) scale {
	if a.Categories != nil {
		return scale{low: -0.5, high: float64(len(a.Categories)) - 0.5, ticks: categoryTicks(a.Categories)}
	}
	if a.Covers != [2]float64{} {
		e.Include(a.Covers[:]...)
	}
	if e.Least > e.Most {
		e.Include(0, 1)
	}
	s := scale{low: e.Least, high: e.Most}
	if a.Log && e.Most > 0 {
		s = scale{log: true, low: log10(e.leastPositive), high: log10(e.Most)}
	}
	room := free*s.high - free*s.low
	if s.high-s.low <= 1e-9*math.Abs(s.high) {
		room = roomAround(s.high)
	}
	s.low -= room
	s.high = min(s.high+room, math.MaxFloat64)
	foot := s.low
	if a.RoomForMissing {
		s.low -= 1.5 * room
	}
	if s.fix(a.Limits); a.RoomForMissing && !a.Limits.HasLow {
		s.unticked = s.shareOfPosition(foot)
	}
	s.whole = a.Whole
	s.ticks = s.ticksIn(mostSteps)
	return s
}

// ticksIn cuts the scale into at most so many labelled steps.
func (s scale) ticksIn(steps float64) []tick {
	cut := roundTicks
	if s.log {
		cut = logTicks
	}
	ticks := cut(s.low, s.high, steps)
	if s.unticked > 0 {
		ticks = slices.DeleteFunc(ticks, func(t tick) bool { return s.shareOfPosition(t.position) < s.unticked })
	}
	if whole := wholeTicks(ticks); s.whole && len(whole) > 0 {
		return whole
	}
	return ticks
}

// log10 is also right below 10⁻³⁰⁸, where the logarithm of some CPUs is not.
func log10(x float64) float64 { return math.Log2(x) * (math.Ln2 / math.Ln10) }

// shows reports whether a value has a place on the scale.
func (s scale) shows(value float64) bool {
	return !math.IsNaN(value) && !math.IsInf(value, 0) && (value > 0 || !s.log)
}

// position is a value or, on a log scale, its logarithm.
func (s scale) position(value float64) float64 {
	if s.log {
		return log10(max(value, 0))
	}
	return value
}

// share is how far along the scale a value lies: from 0 to 1 if it is within the ends.
func (s scale) share(value float64) float64 { return s.shareOfPosition(s.position(value)) }

// shareOfPosition is (position − low)/(high − low), but not so far beyond the ends that clipping would lose its
// precision. All terms are halved, so that their differences cannot overflow.
func (s scale) shareOfPosition(position float64) float64 {
	const far = 1e6
	return min(far, max(-far, (position/2-s.low/2)/(s.high/2-s.low/2)))
}

// reaches reports whether a value lies between the ends.
func (s scale) reaches(value float64) bool { return math.Abs(s.share(value)-0.5) <= 0.5+1e-9 }

func (s scale) widestLabel() (width vg.Length) {
	for _, t := range s.ticks {
		width = max(width, textWidth(t.label, smallSize))
	}
	return width
}

// fitTicks takes longer steps until the labels have room along a length. breadth is what one needs of it.
func (s *scale) fitTicks(length vg.Length, breadth func(tick) vg.Length) {
	for steps := mostSteps - 1.0; s.crowded(length, breadth) != nil && steps >= 2; steps-- {
		if fewer := s.ticksIn(steps); countLabels(fewer) >= 2 {
			s.ticks = fewer
		}
	}
	s.dropCrowdedLabels(length, breadth)
}

// crowded finds the ticks whose labels would run into one before them.
func (s scale) crowded(length vg.Length, breadth func(tick) vg.Length) (indices []int) {
	taken := vg.Length(math.Inf(-1))
	for i, t := range s.ticks {
		centre, half := vg.Length(s.shareOfPosition(t.position))*length, breadth(t)/2
		if t.label != "" && centre-half < taken {
			indices = append(indices, i)
		} else if t.label != "" {
			taken = centre + half
		}
	}
	return indices
}

func (s *scale) dropCrowdedLabels(length vg.Length, breadth func(tick) vg.Length) {
	s.ticks = slices.Clone(s.ticks)
	for _, i := range s.crowded(length, breadth) {
		s.ticks[i].label = ""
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
		x := area.X(s.shareOfPosition(t.position))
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
		y := area.Y(s.shareOfPosition(t.position))
		area.StrokeLine2(axisLine, left, y, left-t.length(), y)
		write(area, t.label, smallSize, vg.Point{X: left - tickLength - 2, Y: y - smallSize/3}, 1)
	}
}
