package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The legend has rows of its own above the panels, so it never covers data.
const (
	sampleWidth vg.Length = 20
	sampleGap   vg.Length = 4
	entryGap    vg.Length = 12
)

func legendWidth(row []Series) vg.Length {
	width := -entryGap
	for _, entry := range row {
		width += sampleWidth + sampleGap + textWidth(entry.Label, smallSize) + entryGap
	}
	return width
}

// wrapLegend takes the fewest rows, and makes them about equally long.
func wrapLegend(entries []Series, width vg.Length) [][]Series {
	entries = slices.Clone(entries)
	for i := range entries {
		entries[i].Label = shorten(entries[i].Label, smallSize, width-sampleWidth-sampleGap)
	}
	rows := fillRows(entries, width)
	for width -= 5; width > 0 && len(fillRows(entries, width)) == len(rows); width -= 5 {
		rows = fillRows(entries, width)
	}
	return rows
}

func fillRows(entries []Series, width vg.Length) (rows [][]Series) {
	for len(entries) > 0 {
		n := 1
		for n < len(entries) && legendWidth(entries[:n+1]) <= width {
			n++
		}
		rows, entries = append(rows, entries[:n]), entries[n:]
	}
	return rows
}

// drawLegendRow centres a row on the canvas, with its foot at a height.
func drawLegendRow(c draw.Canvas, row []Series, foot vg.Length) {
	x, y := c.Center().X-legendWidth(row)/2, foot+lineHeight/2
	for _, entry := range row {
		entry.Style.drawSample(c, x, y)
		write(c, entry.Label, smallSize, vg.Point{X: x + sampleWidth + sampleGap, Y: y - smallSize/3}, 0)
		x += legendWidth([]Series{entry}) + entryGap
	}
}

func (s Style) drawSample(c draw.Canvas, left, middle vg.Length) {
	patch := vg.Rectangle{Min: vg.Point{X: left, Y: middle - 4}, Max: vg.Point{X: left + sampleWidth, Y: middle + 4}}
	if s.Swatch {
		c.SetColor(s.Colour)
		c.Fill(patch.Path())
	} else if s.Filled {
		c.SetColor(s.faded().Colour)
		c.Fill(patch.Path())
	}
	if s.Width > 0 {
		c.StrokeLine2(s.line(), left, middle, left+sampleWidth, middle)
	}
	s.mark(c, vg.Point{X: left + sampleWidth/2, Y: middle})
}
