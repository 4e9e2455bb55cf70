package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"io"
	"iter"
	"math"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// Animation is a figure of one panel, whose title and scene change. Its outline, labels and colours do not.
type Animation struct {
	Figure          // without panels
	Frames          iter.Seq2[Panel, error]
	FramesPerSecond float64
}

const (
	gifDPI = 144
	// lastFramePause, in hundredths of a second, shows where the loop ends.
	lastFramePause = 150
	// largestGIF, in millimetres a side, keeps the frames within about 300 MB.
	largestGIF = 200
)

// WriteGIF writes an endless loop. It needs at least one frame.
func (a *Animation) WriteGIF(w io.Writer) error {
	var film gif.GIF
	var s *stage
	for panel, err := range a.Frames {
		if err != nil {
			return err
		}
		if s == nil {
			if s, err = newStage(a.Figure, panel); err != nil {
				return err
			}
		}
		film.Image = append(film.Image, s.frame(panel, len(film.Image) == 0))
		film.Delay = append(film.Delay, int(math.Round(100/a.FramesPerSecond)))
	}
	film.Delay[len(film.Delay)-1] += lastFramePause
	first := film.Image[0]
	film.Config = image.Config{ColorModel: first.Palette, Width: first.Rect.Dx(), Height: first.Rect.Dy()}
	var file bytes.Buffer
	if err := gif.EncodeAll(&file, &film); err != nil {
		return err
	}
	_, err := w.Write(a.Metadata.addToGIF(file.Bytes(), a.Title))
	return err
}

// stage is what all frames share.
type stage struct {
	background  *image.Paletted
	area, title image.Rectangle
	zoom        vg.Length
	nearest     map[color.Color]uint8 // remembers the searches of the palette
}

func newStage(f Figure, first Panel) (*stage, error) {
	empty := *first.Scene
	empty.Columns, empty.Links = 0, nil
	if empty.Colours = make([]color.NRGBA, len(empty.Colours)); empty.Labels == nil { // labels need their dots, unseen
		empty.Dots = nil
	}
	f.Panels = []Panel{{Title: first.Title, Scene: &empty}}
	if caveat := prepareFonts(f.texts()); caveat != "" {
		f.AddNote("%s", caveat)
	}
	l, err := f.fit()
	if err != nil {
		return nil, err
	}
	if width, height := l.millimetres(l.width), l.millimetres(l.height); width*height > largestGIF*largestGIF {
		return nil, SizeError(fmt.Sprintf("the animation would be %.0f × %.0f mm, and the most is as large as %d × %[3]d; "+
			"give it a smaller width, height or font", width, height, largestGIF))
	}
	canvas := vgimg.NewWith(vgimg.UseWH(l.printed()), vgimg.UseDPI(gifDPI))
	l.draw(outlined{canvas})

	area, bounds := l.areaAt(0, 0), canvas.Image().Bounds()
	dots := func(length vg.Length) int { return int(math.Round((length * l.zoom).Dots(gifDPI))) }
	left, top, side := dots(area.Min.X), bounds.Dy()-dots(area.Max.Y), dots(area.Size().X)
	s := &stage{
		background: image.NewPaletted(bounds, newInks(first.Scene.Colours).palette),
		area:       image.Rect(left, top, left+side, top+side),
		title:      image.Rect(left, top-dots(titleSize+6), left+side, top-dots(1)),
		zoom:       l.zoom,
		nearest:    map[color.Color]uint8{},
	}
	s.copy(s.background, bounds, canvas.Image())
	return s, nil
}

// copy puts an image into a part of a picture, in the nearest colours of the palette.
func (s *stage) copy(picture *image.Paletted, part image.Rectangle, from draw.Image) {
	for y := range part.Dy() {
		for x := range part.Dx() {
			colour := from.At(x, y)
			index, known := s.nearest[colour]
			if !known {
				among := picture.Palette
				if r, g, b, _ := colour.RGBA(); r == g && g == b {
					among = among[:greys]
				}
				index = uint8(among.Index(colour))
				s.nearest[colour] = index
			}
			picture.SetColorIndex(part.Min.X+x, part.Min.Y+y, index)
		}
	}
}

// frame is the whole picture, or only the part of it that changes.
func (s *stage) frame(p Panel, whole bool) *image.Paletted {
	part := s.area.Union(s.title)
	if whole {
		part = s.background.Rect
	}
	picture := image.NewPaletted(part, s.background.Palette)
	for y := part.Min.Y; y < part.Max.Y; y++ {
		copy(picture.Pix[picture.PixOffset(part.Min.X, y):][:part.Dx()], s.background.Pix[s.background.PixOffset(part.Min.X, y):])
	}
	p.Scene.paint(picture, s.area)

	width, height := vg.Length(s.title.Dx())*vg.Inch/gifDPI, vg.Length(s.title.Dy())*vg.Inch/gifDPI
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(gifDPI))
	// The title starts at a fixed place, so that it does not shake as its digits change.
	start := vg.Point{X: width/2 - 2*titleSize*s.zoom, Y: 4 * s.zoom}
	write(vgdraw.NewCanvas(outlined{canvas}, width, height), p.Title, titleSize*s.zoom, start, 0)
	s.copy(picture, s.title, canvas.Image())
	return picture
}
