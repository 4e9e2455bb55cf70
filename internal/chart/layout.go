package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes in points, at the full size of the font. A figure with another font is laid out in these, and then zoomed.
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

// layout places a figure's parts. From the top: title, legend, colour bar, rows of panels, note.
type layout struct {
	*Figure
	xScale, yScale scale
	rows, columns  int
	width, height  vg.Length
	zoom           vg.Length // the printed size of one point

	area         vg.Point  // the size of a panel's data
	left         vg.Length // of each area, for the ticks
	above, below vg.Length // each area, for the title and the ticks
	slack        vg.Point  // what square panels leave free, on each side of them all
	slanted      bool      // the labels of the ticks along x
	overflows    bool      // the label of y has no room

	title, xLabel, yLabel, barLabel paragraph
	legendRows                      [][]Series
	noteLines                       []string
}

// layout puts the panels in so many columns, with a font of some size. They may come out too small to draw.
func (f *Figure) layout(columns int, font vg.Length) *layout {
	l := &layout{Figure: f, columns: columns, rows: (len(f.Panels) + columns - 1) / columns, zoom: font / smallSize}
	l.width = vg.Length(columns)*l.usualPanel().X + lineHeight + 2*margin
	if f.Size.Width > 0 {
		l.width = vg.Length(f.Size.Width) * vg.Millimeter / l.zoom
	}
	inside := l.width - 2*margin
	l.title = paragraph{lines: wrap(f.Title, labelSize, inside), size: labelSize}
	l.legendRows = wrapLegend(f.Legend, inside)
	l.noteLines = wrap(f.Note, smallSize, inside)

	// Each further line of the label of y narrows the panels, and so may shorten them.
	const mostLines = 6
	for lines := 1; lines <= mostLines; lines++ {
		l.arrangePanels(lines)
		labelled := l.allAreas().Size().Y
		if f.Narrow {
			labelled = l.area.Y
		}
		l.yLabel = fitParagraph(f.Y.Label, labelled+2*min(l.above, l.below))
		if l.overflows = len(l.yLabel.lines) > lines; !l.overflows {
			break
		}
	}
	return l
}

// usualPanel is the size of a panel in a figure with no Size. Its width includes the ticks and the gap.
func (l *layout) usualPanel() vg.Point {
	switch n := len(l.Panels); {
	case l.Narrow:
		return vg.Point{X: narrowWidth - 2*margin - lineHeight, Y: 160}
	case n == 1 && l.Square:
		return vg.Point{X: 310, Y: 310}
	case n == 1:
		return vg.Point{X: 400, Y: 230}
	case l.columns == 2 && l.Panels[0].Scene != nil:
		return vg.Point{X: 260, Y: 260}
	}
	return vg.Point{X: 215, Y: 150}
}

// arrangePanels shares out the width beside a label of y with so many lines, and then the height.
func (l *layout) arrangePanels(labelLines int) {
	l.xScale, l.yScale = l.scales()
	side := vg.Length(labelLines) * lineHeight
	if l.NoAxes && l.Size.Width > 0 {
		side = panelGap
	}
	each := (l.width-2*margin-side)/vg.Length(l.columns) - panelGap
	l.placeTicks(each)
	l.area.X, l.slack = each-l.left, vg.Point{}
	l.placeLabels()

	switch {
	case l.Size.Height > 0:
		l.height, l.area.Y = vg.Length(l.Size.Height)*vg.Millimeter/l.zoom, 0
		l.area.Y = (l.height - l.contentHeight()) / vg.Length(l.rows)
		if l.Panels[0].Scene != nil {
			l.makeSquare()
		}
	case l.Square:
		l.area.Y = l.area.X
	case l.Size.Width == 0:
		l.area.Y = l.usualPanel().Y
	case l.columns == 1 && l.rows > 2:
		l.area.Y = l.area.X / 2
	case l.columns == 1:
		l.area.Y = l.area.X / landscape
	default:
		l.area.Y = 0.82 * l.area.X
	}
	if l.Size.Height == 0 {
		l.height = l.contentHeight()
	}
	l.yScale.fitTicks(l.area.Y, func(tick) vg.Length { return smallSize + 3 })
}

// makeSquare shrinks the longer side of the panels, and keeps them in the middle.
func (l *layout) makeSquare() {
	side := min(l.area.X, l.area.Y)
	l.slack = vg.Point{X: (l.area.X - side) * vg.Length(l.columns) / 2, Y: (l.area.Y - side) * vg.Length(l.rows) / 2}
	l.area = vg.Point{X: side, Y: side}
	l.xScale.fitTicks(side, tick.width)
}

// placeTicks makes room for the ticks' labels in a panel of some width.
func (l *layout) placeTicks(width vg.Length) {
	if l.NoAxes {
		return
	}
	l.left = l.yScale.widestLabel() + tickLength + 6
	l.below = tickLength + lineHeight + 2
	if l.X.Categories == nil {
		l.xScale.fitTicks(width-l.left, tick.width)
		return
	}
	slot := (width - l.left) / vg.Length(len(l.X.Categories))
	if l.slanted = l.xScale.widestLabel() > slot-4; !l.slanted {
		return
	}
	l.below += l.xScale.widestLabel() * vg.Length(math.Sin(slant))
	for i, t := range l.xScale.ticks {
		// The label ends under its tick, a share of the way along what the left leaves of the width.
		reach, share := textWidth(t.label, smallSize)*vg.Length(math.Cos(slant)), vg.Length(l.xScale.share(float64(i)))
		l.left = max(l.left, (reach-share*width)/(1-share))
	}
	l.xScale.dropCrowdedLabels(width-l.left, func(tick) vg.Length { return smallSize / vg.Length(math.Sin(slant)) })
}

// placeLabels breaks the texts that lie along the panels into lines.
func (l *layout) placeLabels() {
	along := l.allAreas().Size().X + 2*panelGap
	if l.xLabel = fitParagraph(l.X.Label, along); l.Colours != nil {
		l.barLabel = fitParagraph(l.Colours.Axis.Label, along)
	}
	titleLines := 0
	for _, p := range l.Panels {
		titleLines = max(titleLines, len(l.titleLines(p)))
	}
	l.above = 8 + vg.Length(titleLines)*(titleSize+2)
}

func (l *layout) titleLines(p Panel) []string {
	return wrap(p.Title, titleSize, l.area.X+2*tickLength+2)
}

func (l *layout) contentHeight() vg.Length {
	height := l.headHeight() + vg.Length(l.rows)*l.rowHeight() + vg.Length(len(l.noteLines))*noteHeight + 2*margin
	if !l.Narrow {
		height += l.xLabel.height()
	}
	return height
}

func (l *layout) headHeight() vg.Length {
	height := l.title.height() + vg.Length(len(l.legendRows))*lineHeight
	if l.Colours != nil {
		height += l.barLabel.height() + colourBarHeight
	}
	return height
}

// rowHeight includes a label of x in a narrow figure, whose foot may be off the screen.
func (l *layout) rowHeight() vg.Length {
	height := l.above + l.area.Y + l.below
	if l.Narrow {
		height += l.xLabel.height()
	}
	return height
}

// areaAt is where the data of the panel in a row and column go.
func (l *layout) areaAt(row, column int) vg.Rectangle {
	corner := vg.Point{
		X: l.width - margin - l.slack.X + l.left - vg.Length(l.columns-column)*(l.left+l.area.X+panelGap),
		Y: l.height - margin - l.slack.Y - l.headHeight() - vg.Length(row)*l.rowHeight() - l.above - l.area.Y,
	}
	return vg.Rectangle{Min: corner, Max: corner.Add(l.area)}
}

func (l *layout) allAreas() vg.Rectangle {
	return vg.Rectangle{Min: l.areaAt(l.rows-1, 0).Min, Max: l.areaAt(0, l.columns-1).Max}
}

// printed is the size of the whole figure.
func (l *layout) printed() (width, height vg.Length) { return l.width * l.zoom, l.height * l.zoom }

// draw takes a canvas of the printed size.
func (l *layout) draw(canvas vg.Canvas) {
	c := draw.NewCanvas(zoomed{Canvas: canvas, factor: l.zoom}, l.width, l.height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	all := l.allAreas()

	top := l.height - margin
	l.title.write(c, vg.Point{X: l.width / 2, Y: top}, 0)
	top -= l.title.height()
	for _, row := range l.legendRows {
		top -= lineHeight
		drawLegendRow(c, row, top)
	}
	if l.Colours != nil {
		middle := (all.Min.X + all.Max.X) / 2
		l.barLabel.write(c, vg.Point{X: middle, Y: top}, 0)
		l.Colours.drawBar(c, middle, top-l.barLabel.height(), min(all.Size().X, 260))
	}
	for i, p := range l.Panels {
		area := l.areaAt(i/l.columns, i%l.columns)
		l.drawPanel(draw.Canvas{Canvas: c.Canvas, Rectangle: area}, p)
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
	centre := within.Min.Add(within.Size().Scale(0.5))
	l.xLabel.write(c, vg.Point{X: centre.X, Y: within.Min.Y - l.below + 2}, 0)
	l.yLabel.write(c, vg.Point{X: margin + l.slack.X - 2, Y: centre.Y}, math.Pi/2)
}
