package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/gif"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

// sheet records what is drawn, and where texts are written.
type sheet struct {
	recorder.Canvas
	origin vg.Point // the package turns only after it moves, and nests neither
	angle  float64
	texts  []writtenText
}

type writtenText struct {
	text string
	size vg.Length
	box  vg.Rectangle
}

func (s *sheet) Translate(by vg.Point) { s.origin = by }
func (s *sheet) Rotate(angle float64)  { s.angle = angle }
func (s *sheet) Pop()                  { s.origin, s.angle = vg.Point{}, 0 }

func (s *sheet) FillString(f font.Face, at vg.Point, text string) {
	// The box reaches from the descenders to the capitals.
	box := vg.Rectangle{
		Min: at.Add(vg.Point{X: 0.01, Y: -0.2 * f.Font.Size}),
		Max: at.Add(vg.Point{X: f.Width(text) - 0.01, Y: 0.72 * f.Font.Size}),
	}
	if s.angle == slant {
		return
	} else if s.angle != 0 {
		box = vg.Rectangle{Min: vg.Point{X: -box.Max.Y, Y: box.Min.X}, Max: vg.Point{X: -box.Min.Y, Y: box.Max.X}}
	}
	box = vg.Rectangle{Min: box.Min.Add(s.origin), Max: box.Max.Add(s.origin)}
	s.texts = append(s.texts, writtenText{text: text, size: f.Font.Size, box: box})
}

// wordy has long texts in every place, and labelled points that nearly coincide.
func wordy(panels int) *Figure {
	f := figureOf(Point{X: 1e5, Y: 1e-3, Label: "quorum = 0.1"}, Point{X: 1.01e5, Y: 1.1e-3, Label: "quorum = 0.7"},
		Point{X: 9e5, Y: 0.03})
	f.Panels[0].Title = "bounded_sigmoid(0.3,500), N = 1000"
	f.Panels = slices.Repeat(f.Panels, panels)
	f.Title, f.Note = "The time to a decision, and how it grows with the size of the swarm", "12 of 18 panels are shown."
	f.X.Label = "the number of agents that take part in the decision, without the zealots"
	f.Y.Label = "the probability that the best of all the options is chosen in the end"
	for _, label := range []string{"linear", "sigmoid(0.333,20)", "bounded_sigmoid(0.3,500)", "has a warning and no value"} {
		f.Legend = append(f.Legend, Series{Label: label})
	}
	return f
}

func TestNoTextCoversAnotherOrLeavesThePage(t *testing.T) {
	sizes := []Size{
		{}, {Width: 85}, {Width: 85, Height: 90}, {Width: 50}, {Width: 175, Height: 70}, {Height: 120}, {Font: 14},
		{Width: 85, Font: 12}, {Width: 300, Font: 5},
	}
	drawn := 0
	for _, size := range sizes {
		for _, panels := range []int{1, 2, 3, 4, 6, 12} {
			for _, isMap := range []bool{false, true} {
				f := wordy(panels)
				if f.Size, f.Square = size, isMap; isMap {
					f.Colours = NewColourScale(Axis{Label: f.Y.Label}, Extent{Least: 1e4, Most: 9e4})
				}
				l, err := f.fit()
				if _, tooSmall := errors.AsType[SizeError](err); tooSmall && size.Height > 0 {
					continue
				} else if err != nil {
					t.Fatalf("%d panels at %+v: %v", panels, size, err)
				}
				drawn++
				if fault := overprint(l); fault != "" {
					t.Errorf("%d panels at %+v, map %v: %s", panels, size, isMap, fault)
				}
			}
		}
	}
	if drawn < 85 {
		t.Errorf("only %d figures had room", drawn)
	}
}

func overprint(l *layout) string {
	var s sheet
	l.draw(&s)
	width, height := l.printed()
	for i, a := range s.texts {
		if a.box.Min.X < 0 || a.box.Min.Y < 0 || a.box.Max.X > width || a.box.Max.Y > height {
			return fmt.Sprintf("%q leaves the page", a.text)
		}
		for _, b := range s.texts[:i] {
			if intersect(a.box, b.box) {
				return fmt.Sprintf("%q covers %q", a.text, b.text)
			}
		}
	}
	return ""
}

func written(t *testing.T, f *Figure, format string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := f.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// pageSize reads a PDF's, in millimetres.
func pageSize(pdf []byte) (width, height float64) {
	box := regexp.MustCompile(`/MediaBox \[0 0 (\S+) (\S+)\]`).FindSubmatch(pdf)
	width, _ = strconv.ParseFloat(string(box[1]), 64)
	height, _ = strconv.ParseFloat(string(box[2]), 64)
	return width / 72 * 25.4, height / 72 * 25.4
}

func TestAPDFFitsAJournalAtSevenPointsOrMore(t *testing.T) {
	for panels, want := range map[int]float64{1: 85, 2: 85, 3: 85, 4: 85, 6: 85, 12: 175} {
		f := wordy(panels)
		l, _ := f.fitJournal()
		width, height := pageSize(written(t, f, "pdf"))
		if math.Abs(width-want) > 0.01 || height > 240 || l.zoom*smallSize < 6.999 || l.millimetres(l.area.X) < 24 {
			t.Errorf("%d panels: %v × %v mm, %v points, data %v mm wide", panels, width, height, l.zoom*smallSize, l.millimetres(l.area.X))
		}
	}
}

func TestEveryFormatHasTheSizeThatIsAskedFor(t *testing.T) {
	f := wordy(2)
	f.Size = Size{Width: 127, Height: 101.6, Font: 6}
	if width, height := pageSize(written(t, f, "pdf")); math.Abs(width-127) > 0.01 || math.Abs(height-101.6) > 0.01 {
		t.Errorf("the PDF is %v × %v mm", width, height)
	}
	if c, err := png.DecodeConfig(bytes.NewReader(written(t, f, "png"))); err != nil || c.Width != 1000 || c.Height != 800 {
		t.Errorf("the PNG is %d × %d: %v", c.Width, c.Height, err)
	}
	svg := string(written(t, f, "svg"))
	if !strings.Contains(svg, `width="360pt" height="288pt"`) || !strings.Contains(svg, `font-size:6px">linear<`) {
		t.Errorf("the SVG is %.900s", svg)
	}
}

func TestASizeWithNoRoomIsRefused(t *testing.T) {
	for size, want := range map[Size]string{
		{Width: 30, Font: 30}:             "no room",
		{Width: 85, Height: 20}:           "no room",
		{Width: 500, Font: 36}:            "too large",
		{Width: 30, Height: 20, Font: 36}: "no room",
	} {
		f := wordy(12)
		f.Size = size
		if reason, _ := errors.AsType[SizeError](f.Write(io.Discard, "png")); !strings.Contains(string(reason), want) {
			t.Errorf("%+v: %q", size, reason)
		}
	}
}

func TestWhatLiesBeyondTheLimitsIsClipped(t *testing.T) {
	f := figureOf(Point{X: -10, Y: -10}, Point{X: 10, Y: 10, YError: 50}, Point{X: 1e300, Y: -1e300})
	f.Panels[0].Series[0].Style.Marker = Dot
	f.X.Limits, f.Y.Limits = Limits{High: 2, HasLow: true, HasHigh: true}, Limits{High: 4, HasLow: true, HasHigh: true}
	l, _ := f.fit()
	var s sheet
	l.draw(&s)
	var ends []vg.Point
	isData := false
	for _, action := range s.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			isData = a.Color == RGB(0x123456)
		case *recorder.Stroke:
			for _, step := range a.Path {
				if isData {
					ends = append(ends, step.Pos)
				}
			}
		}
	}
	// Only y = x is left, from the corner to half way up the right side.
	area := l.areaAt(0, 0)
	want := []vg.Point{area.Min, {X: area.Max.X, Y: (area.Min.Y + area.Max.Y) / 2}}
	near := func(a, b vg.Point) bool { return math.Hypot((a.X-b.X).Points(), (a.Y-b.Y).Points()) < 1e-3 }
	if !slices.EqualFunc(ends, want, near) {
		t.Errorf("the line goes through %v, want %v", ends, want)
	}
}

func TestTheLimitsOfXChooseWhatYCovers(t *testing.T) {
	f := figureOf(Point{X: 1, Y: 1000}, Point{X: 2, Y: 5}, Point{X: 3, Y: 7})
	f.X.Limits = Limits{Low: 1.5, HasLow: true}
	if x, y := f.scales(); x.low != 1.5 || x.high < 3 || y.low < 4 || y.high > 8 {
		t.Errorf("x covers %v to %v, and y %v to %v", x.low, x.high, y.low, y.high)
	}
	f.X.Limits = Limits{Low: 2.2, High: 2.8, HasLow: true, HasHigh: true}
	if _, y := f.scales(); !y.reaches(6) {
		t.Errorf("between two points, y covers %v to %v", y.low, y.high)
	}
}

func TestTilesAreCutAgainForAnotherScale(t *testing.T) {
	f := &Figure{Panels: []Panel{{Raster: NewRaster(RasterAxis{Values: []float64{0, 1, 4}}, RasterAxis{Values: []float64{1, 4, 16}})}}}
	f.SetLog(Along, true)
	f.SetLog(Up, false)
	if r := f.Panels[0].Raster; !slices.Equal(r.x.edges, []float64{0.5, 0.5, 2, 8}) || !slices.Equal(r.y.edges, []float64{-0.5, 2.5, 10, 22}) {
		t.Errorf("%v and %v", r.x.edges, r.y.edges)
	}
}

func TestTitlesAndMetadataStayText(t *testing.T) {
	const title = `</title><script>) \ & "font-family:Liberation Sans χ 🐝`
	f := figureOf(Point{}, Point{X: 1, Y: 1})
	f.Title, f.Metadata = title, Metadata{Software: "Waggle 1", Description: "sweep <7>"}

	var svg struct {
		Title       string   `xml:"title"`
		Software    string   `xml:"metadata>RDF>Description>creator"`
		Description string   `xml:"metadata>RDF>Description>description"`
		Texts       []string `xml:"g>text"`
	}
	err := xml.Unmarshal(written(t, f, "svg"), &svg)
	if err != nil || svg.Title != title || svg.Software != "Waggle 1" || svg.Description != "sweep <7>" || svg.Texts[0] != title {
		t.Errorf("the SVG has %+v: %v", svg, err)
	}

	file := written(t, f, "png")
	if _, err := png.Decode(bytes.NewReader(file)); err != nil || !bytes.Contains(file, []byte("iTXtTitle\x00\x00\x00\x00\x00"+title)) ||
		!bytes.Contains(file, []byte("tEXtDescription\x00sweep <7>")) {
		t.Errorf("the PNG begins %q: %v", file[:300], err)
	}

	file = written(t, f, "pdf")
	escaped := strings.NewReplacer(`\`, `\\`, `(`, `\(`, `)`, `\)`).Replace
	for key, text := range map[string]string{"Title": title, "Subject": "sweep <7>", "Creator": "Waggle 1"} {
		if !bytes.Contains(file, []byte("/"+key+" ("+escaped(pdfText(text))+")")) {
			t.Errorf("the PDF lacks its %s", key)
		}
	}
	if got := pdfText("a🐝"); got != "\xfe\xff\x00a\xd8\x3d\xdc\x1d" {
		t.Errorf("UTF-16 is %q", got)
	}

	var film bytes.Buffer
	a := Animation{Figure: Figure{Title: title, Metadata: f.Metadata, Square: true, Size: Size{Width: 50.8}}, FramesPerSecond: 10}
	a.Frames = func(yield func(Panel, error) bool) { yield(Panel{Title: "t = 0", Scene: &Scene{Reach: 1}}, nil) }
	if err := a.WriteGIF(&film); err != nil || !bytes.Contains(film.Bytes(), []byte(title+"\nWaggle 1\nsweep <7>")) {
		t.Errorf("the GIF lacks its comment: %v", err)
	}
	if decoded, err := gif.DecodeAll(&film); err != nil || decoded.Config.Width != 288 {
		t.Errorf("the GIF is not two inches wide: %v", err)
	}
}
