package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Raster is a tile for each pair of values of two axes.
type Raster struct {
	x, y  tiling
	Tiles []Tile // by row from the foot, then from the left
}

// RasterAxis is the values at which a raster has tiles along one direction. They must differ, and may be in any order.
type RasterAxis struct {
	Values []float64
	Log    bool // forces a log scale, which values that look geometric get anyway
}

// Tile is a rectangle of a raster. The zero Tile is blank.
type Tile struct {
	Colour  color.NRGBA
	Flagged bool // has a hollow circle on its colour
	Missing bool // has a cross in place of its colour
}

// tiling cuts a direction into a strip for each value of an axis.
type tiling struct {
	log    bool
	values []float64 // rising
	edges  []float64 // rising, halfway between the values
	strip  []int     // by the value's place in the axis, which need not be sorted
}

// NewRaster makes a raster of blank tiles.
func NewRaster(x, y RasterAxis) *Raster {
	return &Raster{x: newTiling(x), y: newTiling(y), Tiles: make([]Tile, len(x.Values)*len(y.Values))}
}

// Set puts a tile at the values that have the indices x and y in their RasterAxis.
func (r *Raster) Set(x, y int, t Tile) { r.Tiles[r.y.strip[y]*len(r.x.strip)+r.x.strip[x]] = t }

func newTiling(a RasterAxis) tiling {
	values := slices.Sorted(slices.Values(a.Values))
	t := tiling{values: values}
	for _, value := range a.Values {
		strip, _ := slices.BinarySearch(values, value)
		t.strip = append(t.strip, strip)
	}
	t.cut(a.Log || looksGeometric(values))
	return t
}

// cut places the edges. On a log scale, values that are not positive get strips of no width.
func (t *tiling) cut(log bool) {
	values := t.values
	for t.log, t.edges = log, nil; log && len(values) > 1 && values[0] <= 0; {
		values = values[1:]
	}
	// between goes a share of the way from a to b, as the scale measures it.
	between := func(a, b, share float64) float64 {
		if log {
			return a * math.Pow(b/a, share)
		}
		return a + share*(b-a)
	}
	last := len(values) - 1
	first, end := values[0]-roomAround(values[0]), values[0]+roomAround(values[0])
	if last > 0 {
		first, end = between(values[0], values[1], -0.5), between(values[last-1], values[last], 1.5)
	} else if log {
		first, end = values[0]/1.1, values[0]*1.1
	}
	t.edges = slices.Repeat([]float64{first}, len(t.values)-last)
	for i := range last {
		t.edges = append(t.edges, between(values[i], values[i+1], 0.5))
	}
	t.edges = append(t.edges, end)
}

// looksGeometric reports whether sorted values, such as 10, 20, 50, 100, span a decade
// and have their median nearer to the geometric mean of their ends than to the plain one.
func looksGeometric(values []float64) bool {
	n := len(values)
	first, last := values[0], values[n-1]
	if n < 3 || first <= 0 || last < 10*first {
		return false
	}
	median := (values[(n-1)/2] + values[n/2]) / 2
	return math.Abs(median-math.Sqrt(first*last)) < math.Abs(median-(first+last)/2)
}

// box covers the tiles of a row from one column to before another, as far as they are within the frame.
func (r *Raster) box(c frame, row, first, end int) (box vg.Rectangle, shown bool) {
	box.Min, box.Max = c.nearest(r.x.edges[first], r.y.edges[row]), c.nearest(r.x.edges[end], r.y.edges[row+1])
	return box, box.Min.X < box.Max.X && box.Min.Y < box.Max.Y
}

// overlap is how far a tile reaches under its later neighbours. Without it, smoothing shows a seam between them.
const overlap vg.Length = 0.6

// draw fills each stretch of equal tiles in a row as one rectangle, which keeps an SVG small, and then marks the tiles.
func (r *Raster) draw(c frame) {
	width := len(r.x.strip)
	for row := range r.y.strip {
		tiles := r.Tiles[row*width:][:width]
		for first, end := 0, 1; first < width; first, end = end, end+1 {
			for end < width && tiles[end].fill() == tiles[first].fill() {
				end++
			}
			box, shown := r.box(c, row, first, end)
			if !shown {
				continue
			}
			box.Max = vg.Point{X: min(box.Max.X+overlap, c.Max.X), Y: min(box.Max.Y+overlap, c.Max.Y)}
			c.SetColor(tiles[first].fill())
			c.Fill(box.Path())
		}
	}
	for i, t := range r.Tiles {
		if !t.Flagged && !t.Missing {
			continue
		}
		if box, shown := r.box(c, i/width, i%width, i%width+1); shown {
			t.mark(c, box)
		}
	}
}

func (t Tile) fill() color.NRGBA {
	if t.Missing || t.Colour.A == 0 {
		return RGB(0xffffff)
	}
	return t.Colour
}

// mark draws the legend's sign for a flagged or missing tile, shrunk to fit a small one.
func (t Tile) mark(c frame, box vg.Rectangle) {
	look := FlaggedStyle
	if t.Missing {
		look = MissingStyle
	}
	size := box.Size()
	look.markScaled(c.Canvas, box.Min.Add(size.Scale(0.5)), min(0.8, min(size.X, size.Y)/9))
}
