package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/sweep"
)

func specOf(t *testing.T, keys string) *spec.Spec {
	s, err := spec.Read([]byte(`{"parameters":{"quality":[9,10],"interdependence":0.3},` + keys + `}`))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// numbered gives each cell its index as χ, unless change says otherwise.
func numbered(s *spec.Spec, change func(*sweep.Result)) sweep.Results {
	return func(yield func(sweep.Result, error) bool) {
		for i := range s.Cells() {
			r := sweep.Result{Cell: s.Cell(i), Summary: measure.Summary{Realizations: 9, PLead: make([]float64, 2), Chi: measure.Estimate{Value: float64(i), Error: 0.1}}}
			if change != nil {
				change(&r)
			}
			yield(r, nil)
		}
	}
}

func TestResultsGoToTheirPanelAndCurve(t *testing.T) {
	s := specOf(t, `"vary":{"quality_1":[8,9],"discovery":[0.3,0.1,0.2],"swarm_size":[10,20]}`)
	for x, want := range map[string][]point{
		"":            {{0.1, 47, 0.1, false}, {0.2, 57, 0.1, false}, {0.3, 37, 0.1, false}},
		"discovery_2": {{0.1, 47, 0.1, false}, {0.2, 57, 0.1, false}, {0.3, 37, 0.1, false}},
		"quality_1":   {{8, 17, 0.1, false}, {9, 47, 0.1, false}},
	} {
		f, err := Results(s, numbered(s, nil), x, "")
		if err != nil || !slices.Equal(f.panels[3].series[2].points, want) {
			t.Errorf("x = %q: %v, %+v", x, err, f.panels[3])
		}
	}
}

func TestEveryFormatDrawsAwkwardTables(t *testing.T) {
	flag := func(r *sweep.Result) {
		if r.Warnings = []measure.Warning{measure.Switching}; r.Cell.Index%3 == 0 {
			r.Chi = measure.Estimate{Value: math.NaN(), Error: math.NaN()}
		}
	}
	for keys, want := range map[string]string{
		`"responses":[{"type":"sigmoid","threshold":0.1,"steepness":1,"label":"<script>&🐝"}]`:                  "&lt;script&gt;&amp;🐝",
		`"vary":{"discovery":{"from":1e-9,"to":1,"count":10,"scale":"log"}}`:                                   "has a warning and no value",
		`"vary":{"inhibition":{"from":0,"to":1,"count":700}}`:                                                  "600 of each curve&#39;s 700 points",
		`"vary":{"inhibition":[0.1,0.2],"discovery":[0.1,0.2,0.3],"swarm_size":[2,3,4],"initial":[0,0.1,0.2]}`: "12 of 18 panels",
		`"vary":{"inhibition":[0]}`: "inhibition",
	} {
		s := specOf(t, keys)
		f, err := Results(s, numbered(s, flag), "", "")
		if err != nil {
			t.Fatal(err)
		}
		var svg, raster, pdf bytes.Buffer
		if err := errors.Join(f.Write(&svg, "svg"), f.Write(&raster, "png"), f.Write(&pdf, "pdf"), xml.Unmarshal(svg.Bytes(), new(struct{}))); err != nil {
			t.Fatal(err)
		}
		if _, err := png.Decode(&raster); err != nil || !strings.Contains(svg.String(), want) || strings.Contains(svg.String(), "NaN") || !bytes.HasPrefix(pdf.Bytes(), []byte("%PDF")) {
			t.Errorf("%s: %v, or no %q", keys, err, want)
		}
	}
}

func TestWhatCannotBeDrawnIsExplained(t *testing.T) {
	s := specOf(t, `"seed":1`)
	lost := numbered(s, func(r *sweep.Result) { r.Chi.Value, r.Warnings = math.NaN(), []measure.Warning{measure.NoBaseline} })
	for y, want := range map[string]string{"chi": "no chi to draw: the rows have the warnings [no_baseline]", "response": "no column of numbers"} {
		if _, err := Results(s, lost, "", y); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("y = %s: %v", y, err)
		}
	}
}

func TestDiagramDashesTheUnstableBranch(t *testing.T) {
	f, err := FixedPoints(t.Context(), specOf(t, `"responses":[],"vary":{"inhibition":[0,1],"interdependence":[0,0.5,0.9]}`), "", "")
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"solid", "solid solid dashed"} {
		var looks []string
		for _, branch := range f.panels[i].series {
			looks = append(looks, map[bool]string{true: "solid", false: "dashed"}[branch.style.dashes == nil])
		}
		if slices.Sort(looks); !slices.Equal(looks, slices.Sorted(strings.FieldsSeq(want))) {
			t.Errorf("%s has %v", f.panels[i].title, looks)
		}
	}
}

func TestThePapersResponsesKeepTheirLook(t *testing.T) {
	alone := responseStyles(specOf(t, `"responses":[{"type":"sigmoid","threshold":0.1,"steepness":1},{"type":"bounded_sigmoid","threshold":0.3,"steepness":500}]`).Responses)
	together := responseStyles(specOf(t, `"seed":1`).Responses)
	if alone[2].colour != together[4].colour || slices.ContainsFunc(together, func(s style) bool { return s.colour == alone[1].colour }) {
		t.Errorf("%v and %v", alone, together)
	}
}
