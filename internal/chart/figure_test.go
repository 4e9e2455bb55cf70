package chart

import (
	"go/build"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func figureOf(points ...Point) *Figure {
	return &Figure{Panels: []Panel{{Series: []Series{{Style: Style{Colour: RGB(0x123456), Width: 1}, Points: points}}}}}
}

func TestChartsNeedNoOtherPackageOfWaggle(t *testing.T) {
	p, err := build.ImportDir(".", 0)
	if err != nil || slices.ContainsFunc(p.Imports, func(path string) bool { return strings.HasPrefix(path, "waggle/") }) {
		t.Error(p.Imports, err)
	}
}

func TestPanelsShareAxesThatHoldEveryErrorBar(t *testing.T) {
	f := figureOf(Point{X: 1, Y: 5, XError: 3}, Point{X: 2, Y: math.Inf(1)})
	f.Panels = append(f.Panels, figureOf(Point{X: 8, Y: 10, YError: 2}).Panels...)
	f.Reference = 1
	if x, y := f.extents(); x.Least != -2 || x.Most != 8 || y.Least != 1 || y.Most != 12 {
		t.Errorf("x covers %v, and y %v", x, y)
	}
}

func TestALogAxisHoldsHundredsOfDecades(t *testing.T) {
	f := figureOf(Point{Y: 0.5}, Point{Y: math.MaxFloat64})
	f.Y.Log = true
	_, y := f.scales()
	if share := (y.share(1e150) - y.share(1)) / (y.share(1e300) - y.share(1)); math.Abs(share-0.5) > 1e-9 || y.share(math.MaxFloat64) >= 1 {
		t.Errorf("10^150 lies %v of the way to 10^300", share)
	}
}

func TestAMissingPointBreaksItsLine(t *testing.T) {
	for middle, want := range map[float64]int{2: 1, math.NaN(): 2} {
		var svg strings.Builder
		err := figureOf(Point{}, Point{X: 1, Y: 1}, Point{X: 2, Y: middle}, Point{X: 3}, Point{X: 4}).Write(&svg, "svg")
		if lines := strings.Count(svg.String(), "stroke:#123456"); err != nil || lines != want {
			t.Errorf("through %v there are %d lines, want %d: %v", middle, lines, want, err)
		}
	}
}

func TestANarrowFigureFitsAPhone(t *testing.T) {
	axis := RasterAxis{Values: []float64{0.1, 0.2, 0.3}}
	for kind, p := range map[string]Panel{"curves": figureOf(Point{Y: 100}, Point{X: 1}).Panels[0], "map": {Raster: NewRaster(axis, axis)}} {
		l, _ := (&Figure{Panels: slices.Repeat([]Panel{p}, 4), Square: p.Raster != nil, Columns: 2, Narrow: true}).fit()
		if pixels := l.width.Dots(96); pixels > 360.01 || l.rows != 4 || l.area.X < 180 {
			t.Errorf("%s: %v px wide, with %d rows of panels, each %v wide", kind, pixels, l.rows, l.area.X)
		}
	}
}

func TestTilesMeetHalfwayBetweenTheirValuesInAnyOrder(t *testing.T) {
	r := NewRaster(RasterAxis{Values: []float64{4, 1, 2}}, RasterAxis{Values: []float64{1, 16, 256}})
	r.Set(0, 1, Tile{Missing: true})
	if !slices.Equal(r.x.edges, []float64{0.5, 1.5, 3, 5}) || !slices.Equal(r.y.edges, []float64{0.25, 4, 64, 1024}) || !r.Tiles[5].Missing {
		t.Errorf("%+v", r)
	}
}

func TestAnUnknownFormatIsAnError(t *testing.T) {
	if err := figureOf().Write(io.Discard, "bmp"); err == nil {
		t.Error("it was written")
	}
}
