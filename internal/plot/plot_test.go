package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"waggle/internal/chart"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
)

func specOf(t *testing.T, keys string) *design.Sweep {
	t.Helper()
	return readSpec(t, `{"parameters":{"quality":[9,10],"interdependence":0.3},`+keys+`}`)
}

func readSpec(t *testing.T, text string) *design.Sweep {
	t.Helper()
	s, err := design.Read([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// numbered gives each cell its index as χ, unless change says otherwise.
func numbered(s *design.Sweep, change func(*compute.Result)) View {
	return View{Results: func(yield func(compute.Result, error) bool) {
		for i := range s.Cells() {
			r := compute.Result{Cell: s.Cell(i), Summary: measure.Summary{Realizations: 9, PLead: make([]float64, 2)}}
			r.Chi = measure.Estimate{Value: float64(i), Error: 0.1}
			if change != nil {
				change(&r)
			}
			if !yield(r, nil) {
				return
			}
		}
	}}
}

// flagSome gives every row a warning, and takes χ from a third of them.
func flagSome(r *compute.Result) {
	r.Warnings = []measure.Warning{measure.Switching}
	if r.Cell.Index%3 == 0 {
		r.Chi = measure.Estimate{Value: math.NaN(), Error: math.NaN()}
	}
}

func resultsOf(t *testing.T, s *design.Sweep, o Options, change func(*compute.Result)) *chart.Figure {
	t.Helper()
	f, err := Results(s, o, numbered(s, change))
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	f.Narrow = o.Narrow
	return f
}

var svgText = regexp.MustCompile(`>([^<]*)</text>`)

// drawn writes a figure in every format, and returns the texts of its SVG. go test -artifacts keeps the PNG.
func drawn(t *testing.T, f *chart.Figure) string {
	t.Helper()
	var svg, raster, pdf bytes.Buffer
	if err := errors.Join(f.Write(&svg, "svg"), f.Write(&raster, "png"), f.Write(&pdf, "pdf")); err != nil {
		t.Fatal(err)
	}
	kept := os.WriteFile(filepath.Join(t.ArtifactDir(), "figure.png"), raster.Bytes(), 0o666)
	_, decoded := png.DecodeConfig(&raster)
	if err := errors.Join(kept, decoded, xml.Unmarshal(svg.Bytes(), new(struct{}))); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(svg.String(), "NaN") || strings.Contains(svg.String(), "Inf") || !bytes.HasPrefix(pdf.Bytes(), []byte("%PDF")) {
		t.Error("the SVG has a number that is not finite, or the PDF is none")
	}
	if strings.Count(svg.String(), "<text ") != strings.Count(svg.String(), " textLength=") {
		t.Error("a text of the SVG may grow in a wider font")
	}
	var texts []string
	for _, match := range svgText.FindAllStringSubmatch(svg.String(), -1) {
		texts = append(texts, match[1])
	}
	return strings.Join(texts, " ")
}

func titles(f *chart.Figure) (all []string) {
	for _, p := range f.Panels {
		all = append(all, p.Title)
	}
	return all
}

func TestEveryFormatDrawsAwkwardTables(t *testing.T) {
	const long = `"responses":[{"type":"sigmoid","threshold":0.1,"steepness":1,` +
		`"label":"a label of eighty characters, which is as long as a label may be, for a sigmoid."}]`
	for name, c := range map[string]struct {
		keys    string
		options Options
		want    string
	}{
		"markup": {
			keys: `"responses":[{"type":"sigmoid","threshold":0.1,"steepness":1,"label":"<script>&🐝蜂"}]`,
			want: "&lt;script&gt;&amp;🐝蜂",
		},
		"no axis":     {keys: `"seed":1`, want: "bounded_sigmoid(0.3,500)"},
		"one value":   {keys: `"vary":{"inhibition":[0]}`, want: "inhibition"},
		"log axis":    {keys: `"vary":{"discovery":{"from":1e-9,"to":1,"count":10,"scale":"log"}}`, want: "10 −8"},
		"long curves": {keys: `"vary":{"inhibition":{"from":0,"to":1,"count":700}}`, want: "600 of each curve&#39;s 700 points"},
		"many panels": {
			keys: `"vary":{"inhibition":[0.1,0.2],"discovery":[0.1,0.2,0.3],"swarm_size":[2,3,4],"initial":[0,0.1,0.2]}`,
			want: "12 of 18 panels",
		},
		"map": {
			keys: `"vary":{"inhibition":{"from":0,"to":1,"count":11},"swarm_size":[10,20,50,100,200,500,1000,2000]}`,
			want: "has a warning and no value",
		},
		"map of one row": {
			keys:    `"vary":{"inhibition":[0.1,0.2],"discovery":[0.1]}`,
			options: Options{Figure: "map"},
			want:    "performance ratio χ",
		},
		"narrow": {
			keys:    long + `,"vary":{"inhibition":[0.1,0.2],"discovery":[0.1,0.2,0.3],"swarm_size":[2,3]}`,
			options: Options{Narrow: true},
			want:    "for a sigmoid.",
		},
		"narrow without an axis": {keys: `"seed":1`, options: Options{Narrow: true}, want: "sigmoid(0.333,20)"},
	} {
		t.Run(name, func(t *testing.T) {
			if texts := drawn(t, resultsOf(t, specOf(t, c.keys), c.options, flagSome)); !strings.Contains(texts, c.want) {
				t.Errorf("no %q in %s", c.want, texts)
			}
		})
	}
}

func TestThePapersResponsesKeepTheirLook(t *testing.T) {
	alone := responseStyles(specOf(t, `"responses":[{"type":"sigmoid","threshold":0.1,"steepness":1},
		{"type":"bounded_sigmoid","threshold":0.3,"steepness":500}]`).Responses)
	together := responseStyles(specOf(t, `"seed":1`).Responses)
	taken := slices.ContainsFunc(together, func(s chart.Style) bool { return s.Colour == alone[1].Colour })
	if alone[2].Colour != together[4].Colour || taken {
		t.Errorf("%v and %v", alone, together)
	}
}
