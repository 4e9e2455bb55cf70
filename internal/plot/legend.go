package plot

import (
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

// drawLegendRow draws a row just above the canvas.
func drawLegendRow(c draw.Canvas, row []series) {
	x, y := c.Center().X-legendWidth(row)/2, c.Max.Y+lineHeight/2
	for _, entry := range row {
		if entry.style.width > 0 {
			c.StrokeLine2(entry.style.line(), x, y, x+sampleWidth, y)
		}
		entry.style.mark(c, vg.Point{X: x + sampleWidth/2, Y: y})
		write(c, entry.label, smallSize, vg.Point{X: x + sampleWidth + sampleGap, Y: y - smallSize/3}, 0)
		x += legendWidth([]series{entry}) + entryGap
	}
}
