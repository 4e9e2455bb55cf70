package plot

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

func legendWidth(row []series) vg.Length {
	width := -entryGap
	for _, entry := range row {
		width += sampleWidth + sampleGap + textWidth(entry.label, smallSize) + entryGap
	}
	return width
}

// wrapLegend takes the fewest rows, and makes them about equally long.
func wrapLegend(entries []series, width vg.Length) [][]series {
	entries = slices.Clone(entries)
	for i := range entries {
		entries[i].label = shorten(entries[i].label, smallSize, width-sampleWidth-sampleGap)
	}
	rows := fillRows(entries, width)
	for width -= 5; width > 0 && len(fillRows(entries, width)) == len(rows); width -= 5 {
		rows = fillRows(entries, width)
	}
	return rows
}

func fillRows(entries []series, width vg.Length) (rows [][]series) {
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
func drawLegendRow(c draw.Canvas, row []series, foot vg.Length) {
	x, y := c.Center().X-legendWidth(row)/2, foot+lineHeight/2
	for _, entry := range row {
		entry.style.drawSample(c, x, y)
		write(c, entry.label, smallSize, vg.Point{X: x + sampleWidth + sampleGap, Y: y - smallSize/3}, 0)
		x += legendWidth([]series{entry}) + entryGap
	}
}

func (s style) drawSample(c draw.Canvas, left, middle vg.Length) {
	patch := vg.Rectangle{Min: vg.Point{X: left, Y: middle - 4}, Max: vg.Point{X: left + sampleWidth, Y: middle + 4}}
	if s.swatch {
		c.SetColor(s.colour)
		c.Fill(patch.Path())
	} else if s.filled {
		c.SetColor(s.faded().colour)
		c.Fill(patch.Path())
	}
	if s.width > 0 {
		c.StrokeLine2(s.line(), left, middle, left+sampleWidth, middle)
	}
	s.mark(c, vg.Point{X: left + sampleWidth/2, Y: middle})
}
