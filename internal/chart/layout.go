package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes in points. One panel fits a journal's column, and three its page.
const (
	margin     vg.Length = 6
	lineHeight vg.Length = 14
	noteHeight vg.Length = 11
	labelSize  vg.Length = 11
	titleSize  vg.Length = 10
	smallSize  vg.Length = 9
	panelGap   vg.Length = 14 // to the right of a panel, where its last tick's label hangs over

	// narrowWidth is 360 CSS pixels, so a phone shows the text at its full size.
	narrowWidth vg.Length = 270
)

// layout places a figure's parts. From the top: legend, colour bar, rows of panels, note.
type layout struct {
	*Figure
	xScale, yScale scale
	rows, columns  int
	width, height  vg.Length

	area         vg.Point  // the size of a panel's data
	left         vg.Length // of each area, for the ticks
	above, below vg.Length // each area, for the title and the ticks
	slanted      bool      // the labels of the ticks along x

	legendRows [][]Series
	noteLines  []string
}

func (f *Figure) layout() *layout {
	l := &layout{Figure: f}
	l.xScale, l.yScale = f.scales()
	l.arrangePanels()
	l.legendRows = wrapLegend(f.Legend, l.width-2*margin)
	l.noteLines = wrap(f.Note, smallSize, l.width-2*margin)
	l.height = l.headHeight() + vg.Length(l.rows)*l.rowHeight() + vg.Length(len(l.noteLines))*noteHeight + 2*margin
	if !f.Narrow && !f.NoAxes {
		l.height += lineHeight // for the one label of x
	}
	return l
}

// arrangePanels decides how many panels stand in a row, how large they are, and so the figure's width.
func (l *layout) arrangePanels() {
	n := len(l.Panels)
	switch {
	case l.Narrow:
		l.columns = 1
	case l.Columns > 0:
		l.columns = l.Columns
	case n == 4:
		l.columns = 2
	default:
		l.columns = min(n, 3)
	}
	l.rows = (n + l.columns - 1) / l.columns

	size := vg.Point{X: 215, Y: 150} // the width includes the ticks and the gap
	switch {
	case l.Narrow:
		size = vg.Point{X: narrowWidth - 2*margin - lineHeight, Y: 160}
	case n == 1 && l.Square:
		size.X = 310
	case n == 1:
		size = vg.Point{X: 400, Y: 230}
	case l.columns == 2 && l.Panels[0].Scene != nil:
		size.X = 260
	}
	l.width = vg.Length(l.columns)*size.X + lineHeight + 2*margin
	l.placeTicks(size.X - panelGap)
	l.area = vg.Point{X: size.X - panelGap - l.left, Y: size.Y}
	if l.Square {
		l.area.Y = l.area.X
	}
	titleLines := 0
	for _, p := range l.Panels {
		titleLines = max(titleLines, len(l.titleLines(p)))
	}
	l.above = 8 + vg.Length(titleLines)*(titleSize+2)
}

// placeTicks makes room for the ticks' labels in a panel of some width.
func (l *layout) placeTicks(width vg.Length) {
	if l.NoAxes {
		return
	}
	l.left = l.yScale.widestLabel() + tickLength + 6
	l.below = tickLength + lineHeight + 2
	if l.X.Categories == nil {
		l.xScale.dropCrowdedLabels(width - l.left)
		return
	}
	slot := (width - l.left) / vg.Length(len(l.X.Categories))
	if l.slanted = l.xScale.widestLabel() > slot-4; !l.slanted {
		return
	}
	l.below += l.xScale.widestLabel() * vg.Length(math.Sin(slant))
	for i, t := range l.xScale.ticks {
		reach := textWidth(t.label, smallSize) * vg.Length(math.Cos(slant))
		l.left = max(l.left, reach-(vg.Length(i)+0.5)*slot)
	}
}

func (l *layout) titleLines(p Panel) []string { return wrap(p.Title, titleSize, l.area.X+panelGap) }

func (l *layout) headHeight() vg.Length {
	height := vg.Length(len(l.legendRows)) * lineHeight
	if l.Colours != nil {
		height += colourBarHeight
	}
	return height
}

// rowHeight includes a label of x in a narrow figure, whose foot may be off the screen.
func (l *layout) rowHeight() vg.Length {
	height := l.above + l.area.Y + l.below
	if l.Narrow && !l.NoAxes {
		height += lineHeight
	}
	return height
}

// areaAt is where the data of the panel in a row and column go.
func (l *layout) areaAt(row, column int) vg.Rectangle {
	corner := vg.Point{
		X: margin + lineHeight + l.left + vg.Length(column)*(l.left+l.area.X+panelGap),
		Y: l.height - margin - l.headHeight() - vg.Length(row)*l.rowHeight() - l.above - l.area.Y,
	}
	return vg.Rectangle{Min: corner, Max: corner.Add(l.area)}
}

func (l *layout) draw(canvas vg.Canvas) {
	c := draw.NewCanvas(canvas, l.width, l.height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	all := vg.Rectangle{Min: l.areaAt(l.rows-1, 0).Min, Max: l.areaAt(0, l.columns-1).Max}

	top := l.height - margin
	for _, row := range l.legendRows {
		top -= lineHeight
		drawLegendRow(c, row, top)
	}
	if l.Colours != nil {
		l.Colours.drawBar(c, (all.Min.X+all.Max.X)/2, top, min(all.Size().X, 260))
	}
	for i, p := range l.Panels {
		area := l.areaAt(i/l.columns, i%l.columns)
		l.drawPanel(draw.Canvas{Canvas: canvas, Rectangle: area}, p)
		if l.Narrow {
			l.drawAxisLabels(c, area)
		}
	}
	if !l.Narrow {
		l.drawAxisLabels(c, all)
	}
	for i, line := range l.noteLines {
		write(c, line, smallSize, vg.Point{X: margin, Y: margin + vg.Length(len(l.noteLines)-1-i)*noteHeight}, 0)
	}
}

// drawAxisLabels names the axes of the panels within a rectangle.
func (l *layout) drawAxisLabels(c draw.Canvas, within vg.Rectangle) {
	size := within.Size()
	centre := within.Min.Add(size.Scale(0.5))
	foot := vg.Point{X: centre.X, Y: within.Min.Y - l.below - labelSize + 2}
	write(c, l.X.Label, sizeToFit(l.X.Label, labelSize, size.X+2*panelGap), foot, 0.5)
	side := vg.Point{X: margin + labelSize - 2, Y: centre.Y}
	writeTurned(c, l.Y.Label, sizeToFit(l.Y.Label, labelSize, size.Y+2*lineHeight), side, 0.5, math.Pi/2)
}
