package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// labeller writes labels beside places in a frame, so that none covers another.
type labeller struct {
	frame
	size    vg.Length
	written []vg.Rectangle
	ink     []vg.Rectangle // what labels cover only if they must
}

// avoid marks a square around a place as drawn on.
func (l *labeller) avoid(at vg.Point, reach vg.Length) {
	corner := vg.Point{X: reach, Y: reach}
	l.ink = append(l.ink, vg.Rectangle{Min: at.Sub(corner), Max: at.Add(corner)})
}

// avoidLine marks a line as drawn on, as far as it is within the frame.
func (l *labeller) avoidLine(from, to vg.Point) {
	const step = 3
	for _, part := range l.ClipLinesXY([]vg.Point{from, to}) {
		way := part[len(part)-1].Sub(part[0])
		steps := 1 + int(math.Hypot(way.X.Points(), way.Y.Points())/step)
		for i := range steps + 1 {
			l.avoid(part[0].Add(way.Scale(vg.Length(i)/vg.Length(steps))), 1)
		}
	}
}

// sides are where a label may stand, the preferred first.
var sides = []vg.Point{{Y: 1}, {X: 1}, {X: -1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}}

// write puts a label on the side of a place where it covers the least ink, at a gap from it. If other labels have
// taken every side, it is left out.
func (l *labeller) write(label string, at vg.Point, gap vg.Length) {
	half := vg.Point{X: textWidth(label, l.size)/2 + 1, Y: 0.55 * l.size}
	var best vg.Rectangle
	least := math.MaxInt
	for _, side := range sides {
		centre := vg.Point{
			X: min(max(at.X+side.X*(gap+half.X), l.Min.X+half.X+1), l.Max.X-half.X),
			Y: min(max(at.Y+side.Y*(gap+half.Y), l.Min.Y+half.Y+1), l.Max.Y-half.Y+3),
		}
		box := vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
		covered := 0
		for _, ink := range l.ink {
			if intersect(box, ink) {
				covered++
			}
		}
		if covered < least && !slices.ContainsFunc(l.written, func(other vg.Rectangle) bool { return intersect(box, other) }) {
			best, least = box, covered
		}
	}
	if least < math.MaxInt && 2*half.X < l.Size().X {
		l.written = append(l.written, best)
		write(l.Canvas, label, l.size, vg.Point{X: best.Min.X + half.X, Y: best.Min.Y + 0.25*l.size}, 0.5)
	}
}

func intersect(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// drawPointLabels writes the labels of a panel's points, clear of its curves and error bars where there is room.
func drawPointLabels(c frame, all []Series) {
	var labelled []Point
	for _, s := range all {
		for _, p := range s.Points {
			if p.Label != "" && !c.hides(p) && c.holds(p.X, p.Y) {
				labelled = append(labelled, p)
			}
		}
	}
	if labelled == nil {
		return
	}
	labels := labeller{frame: c, size: smallSize - 1}
	for _, s := range all {
		for i, p := range s.Points {
			if c.hides(p) {
				continue
			}
			labels.avoid(c.at(p.X, p.Y), 3)
			if p.YError > 0 {
				labels.avoidLine(c.at(p.X, p.Y-p.YError), c.at(p.X, p.Y+p.YError))
			}
			if i > 0 && !c.hides(s.Points[i-1]) {
				labels.avoidLine(c.at(s.Points[i-1].X, s.Points[i-1].Y), c.at(p.X, p.Y))
			}
		}
	}
	for _, p := range labelled {
		labels.write(p.Label, c.at(p.X, p.Y), 4)
	}
}
