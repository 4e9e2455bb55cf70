package chart

import "math"

// Limits fix the ends of an axis. An end that is not fixed follows the data.
type Limits struct {
	Low, High       float64
	HasLow, HasHigh bool
}

// Hold reports whether a value is not beyond them.
func (l Limits) Hold(value float64) bool {
	return !(l.HasLow && value < l.Low || l.HasHigh && value > l.High)
}

// Overlap reports whether they leave some of an extent to show.
func (l Limits) Overlap(e Extent) bool {
	return !(l.HasLow && e.Most < l.Low || l.HasHigh && e.Least > l.High)
}

// Direction is one of a figure's two axes.
type Direction int

// The directions.
const (
	Along Direction = iota // x
	Up                     // y
)

// Axis is the figure's axis in a direction.
func (f *Figure) Axis(d Direction) *Axis { return [...]*Axis{Along: &f.X, Up: &f.Y}[d] }

func (r *Raster) tiling(d Direction) *tiling { return [...]*tiling{Along: &r.x, Up: &r.y}[d] }

// Values covers the places of the figure's points and tiles in a direction, without their errors.
func (f *Figure) Values(d Direction) Extent {
	e := EmptyExtent()
	for _, panel := range f.Panels {
		if panel.Raster != nil {
			e.Include(panel.Raster.tiling(d).values...)
		}
		for _, s := range panel.Series {
			for _, p := range s.Points {
				e.Include([...]float64{Along: p.X, Up: p.Y}[d])
			}
		}
	}
	return e
}

// IsLog reports whether the axis in a direction is logarithmic, as that of a raster may be by itself.
func (f *Figure) IsLog(d Direction) bool {
	if r := f.Panels[0].Raster; r != nil {
		return r.tiling(d).log
	}
	return f.Axis(d).Log
}

// SetLog makes the axis in a direction logarithmic or linear. What is not positive has no place on the first.
func (f *Figure) SetLog(d Direction, log bool) {
	f.Axis(d).Log = log
	for _, panel := range f.Panels {
		if panel.Raster != nil {
			panel.Raster.tiling(d).cut(log)
		}
	}
}

// fix moves the ends of a scale to the limits. A free end that would then be too near the other gives way.
func (s *scale) fix(l Limits) {
	if l.HasLow {
		s.low = s.position(l.Low)
	}
	if l.HasHigh {
		s.high = s.position(l.High)
	}
	switch isShort := s.high-s.low <= 1e-9*math.Abs(s.high); {
	case isShort && l.HasLow && !l.HasHigh:
		s.high = s.low + roomAround(s.low)
	case isShort && l.HasHigh && !l.HasLow:
		s.low = s.high - roomAround(s.high)
	}
}

// roomAround is how far an axis reaches to each side of a lone position.
func roomAround(position float64) float64 { return max(0.1*math.Abs(position), 1e-3) }
