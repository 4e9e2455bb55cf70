package chart

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Size is how large a figure is printed. What is 0 is left to the layout.
type Size struct {
	Width, Height float64 // in millimetres
	Font          float64 // of the ticks, the legend and the note, in points. All else is drawn in proportion
}

// SizeError says why a figure cannot be drawn at its Size.
type SizeError string

func (e SizeError) Error() string { return string(e) }

// A journal's page, in millimetres.
const (
	columnWidth = 85
	pageWidth   = 175
	pageHeight  = 240
)

// largestArea, in square millimetres, keeps the pixels of a PNG within about 120 MB.
const largestArea = 500 * 1000

// The heights of a panel's data, in points at the full size of the font. Its width counts as its height times
// landscape, unless it is square.
const (
	roomyPanel   vg.Length = 105 // needs no smaller font
	compactPanel vg.Length = 65  // needs no fewer columns
	leastPanel   vg.Length = 28
	landscape              = 1.45
)

// fitJournal is fit, for a figure that is meant for print. With no width of its own, it takes that of a journal's
// column or, if it would then be too long for a page, that of the page.
func (f *Figure) fitJournal() (*layout, error) {
	if f.Size.Width > 0 || f.Narrow {
		return f.fit()
	}
	for _, width := range []float64{columnWidth, pageWidth} {
		sized := *f
		sized.Size.Width = width
		l, err := sized.fit()
		if err == nil && l.room() >= compactPanel && (f.Size.Height > 0 || l.millimetres(l.height) <= pageHeight) {
			return l, nil
		}
	}
	return f.fit()
}

// fit chooses the columns and the size of the font that suit the figure's Size.
func (f *Figure) fit() (*layout, error) {
	var l *layout
	switch {
	case f.Size == Size{}:
		return f.layout(f.usualColumns(), smallSize), nil
	case f.Size.Height > 0:
		l = f.fitHeight()
	default:
		l = f.fitWidth()
	}
	width, height := l.millimetres(l.width), l.millimetres(l.height)
	if l.room() < leastPanel || l.overflows {
		size := fmt.Sprintf("a width of %.4g mm", width)
		if f.Size.Height > 0 {
			size = fmt.Sprintf("%.4g × %.4g mm", width, height)
		}
		return nil, SizeError(fmt.Sprintf("in %s, text of %.3g points leaves no room for the data; "+
			"make the figure larger, or its font or its labels smaller", size, l.zoom*smallSize))
	}
	if width*height > largestArea {
		return nil, SizeError(fmt.Sprintf("the figure would be %.0f × %.0f mm, which is too large; "+
			"give it a smaller width, height or font", width, height))
	}
	return l, nil
}

// fitWidth gives up a little of the font's size before it gives up a column.
func (f *Figure) fitWidth() (l *layout) {
	for _, columns := range f.fewerColumns() {
		for _, font := range f.fonts() {
			if l = f.layout(columns, font); l.room() >= roomyPanel {
				return l
			}
		}
		// Two panels of curves are short enough to stand one above the other.
		if l.room() >= compactPanel && (len(f.Panels) > 2 || f.Square || f.Size.Width > columnWidth) {
			break
		}
	}
	return l
}

// fitHeight takes the columns that give the largest panels, but the usual ones if they are nearly as good.
func (f *Figure) fitHeight() (best *layout) {
	const preferred, mostColumns = 1.25, 12
	for _, font := range f.fonts() {
		best = f.layout(f.usualColumns(), font)
		toBeat := max(best.room(), preferred*best.room())
		for columns := 1; columns <= min(len(f.Panels), mostColumns) && !f.Narrow && f.Size.Width > 0; columns++ {
			if l := f.layout(columns, font); l.room() > toBeat {
				best, toBeat = l, l.room()
			}
		}
		if best.room() >= roomyPanel {
			break
		}
	}
	return best
}

// fonts are the sizes to try, from the largest. Journals ask for at least 7 points.
func (f *Figure) fonts() []vg.Length {
	switch {
	case f.Size.Font > 0:
		return []vg.Length{vg.Length(f.Size.Font)}
	case f.Size.Width > 0 && f.Size.Width <= pageWidth:
		return []vg.Length{8, 7}
	}
	return []vg.Length{smallSize, 8, 7}
}

func (f *Figure) usualColumns() int {
	switch n := len(f.Panels); {
	case f.Narrow:
		return 1
	case n == 4:
		return cmp.Or(f.Columns, 2)
	default:
		return cmp.Or(f.Columns, min(n, 3))
	}
}

// fewerColumns counts down from the usual number. Three panels stand in a row or in a column, with no gap.
func (f *Figure) fewerColumns() (choices []int) {
	for columns := f.usualColumns(); columns > 0; columns-- {
		choices = append(choices, columns)
	}
	return slices.DeleteFunc(choices, func(columns int) bool { return columns == 2 && len(f.Panels) == 3 })
}

// room measures a panel's data as the height of the largest panel of the usual shape that fits it.
func (l *layout) room() vg.Length {
	if l.Square {
		return min(l.area.X, l.area.Y) / 1.25
	}
	return min(l.area.X/landscape, l.area.Y)
}

// millimetres is how large a length of the layout is printed.
func (l *layout) millimetres(length vg.Length) float64 {
	return float64(length * l.zoom / vg.Millimeter)
}
