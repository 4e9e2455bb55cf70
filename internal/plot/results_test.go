package plot

import (
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/chart"
	"waggle/internal/compute"
	"waggle/internal/measure"
)

const (
	threeAxes    = `"vary":{"quality_1":[8,9],"discovery":[0.3,0.1,0.2],"swarm_size":[10,20]}`
	twoLongAxes  = `"vary":{"inhibition":{"from":0.1,"to":1.7,"count":17},"discovery":{"from":0.05,"to":1,"count":20}}`
	sharpSigmoid = `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`
)

func coordinates(s chart.Series) (pairs [][2]float64) {
	for _, p := range s.Points {
		pairs = append(pairs, [2]float64{p.X, p.Y})
	}
	return pairs
}

func TestResultsGoToTheirPanelAndCurve(t *testing.T) {
	alongDiscovery := [][2]float64{{0.1, 47}, {0.2, 57}, {0.3, 37}}
	for o, want := range map[Options][][2]float64{
		{}:                 alongDiscovery,
		{X: "discovery"}:   alongDiscovery,
		{X: "discovery_2"}: alongDiscovery,
		{X: "quality_1"}:   {{8, 17}, {9, 47}},
		{X: "quality"}:     {{8, 17}, {9, 47}},
		{By: "swarm_size"}: {{0.1, 19}, {0.2, 29}, {0.3, 9}}, // q₁ = 8, the last response, N = 20
	} {
		f := resultsOf(t, specOf(t, threeAxes), o, nil)
		if got := coordinates(f.Panels[3].Series[1]); !slices.Equal(got, want) {
			t.Errorf("%+v: %s has %v", o, f.Panels[3].Title, got)
		}
	}
}

func TestOneResponseGetsACurveForEachSwarmSize(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"swarm_size":[50,100,200,500,1000],"quality_1":[8,9.5],
		"inhibition":{"from":0.1,"to":0.9,"step":0.1}}`)
	for _, by := range []string{"", "swarm_size"} {
		f := resultsOf(t, s, Options{By: by}, nil)
		want := []string{"sigmoid(0.3,500), q₁ = 8", "sigmoid(0.3,500), q₁ = 9.5"}
		if curves := f.Panels[1].Series; !slices.Equal(titles(f), want) || len(curves) != 5 || curves[4].Label != "N = 1000" {
			t.Errorf("by = %q: panels %v, curves %v", by, titles(f), curves)
		}
	}
	if f := resultsOf(t, s, Options{By: "response"}, nil); len(f.Panels) != 10 {
		t.Errorf("by response: %v", titles(f))
	}
}

func TestTwoLongAxesMakeAMap(t *testing.T) {
	for o, want := range map[Options]string{
		{}:                               "discovery π, inhibition λ′, performance ratio χ",
		{X: "inhibition"}:                "inhibition λ′, discovery π, performance ratio χ",
		{Y: "discovery", Z: "psi"}:       "inhibition λ′, discovery π, performance ψ",
		{Y: "psi"}:                       "discovery π, inhibition λ′, performance ψ",
		{Figure: "curves"}:               "discovery π, performance ratio χ",
		{By: "inhibition"}:               "discovery π, performance ratio χ",
		{X: "psi", Figure: "curves"}:     "performance ψ, performance ratio χ",
		{X: "discovery", Z: "quality_1"}: "discovery π, inhibition λ′, quality q₁",
	} {
		f := resultsOf(t, specOf(t, twoLongAxes), o, nil)
		got := f.X.Label + ", " + f.Y.Label
		if f.Colours != nil {
			got += ", " + f.Colours.Axis.Label
		}
		if got = strings.ReplaceAll(got, "₁,₂", ""); got != want {
			t.Errorf("%+v: %s", o, got)
		}
	}
}

func TestAMapPutsEachCellInItsTile(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"inhibition":[0.2,0.1],"discovery":[0.3,0.1,0.2]}`)
	f := resultsOf(t, s, Options{Figure: "map"}, func(r *compute.Result) {
		switch r.Cell.Index {
		case 1:
			r.Warnings = []measure.Warning{measure.TMaxTooShort}
		case 3:
			r.Warnings, r.Chi.Value = []measure.Warning{measure.Switching}, math.NaN()
		case 5:
			r.Warnings, r.Chi.Value = []measure.Warning{measure.NotRun}, math.NaN()
		}
	})
	colour := f.Colours.Colour
	want := []chart.Tile{
		{Colour: colour(9)}, {Colour: colour(11)}, {Colour: colour(7)},
		{Missing: true}, {}, {Colour: colour(1), Flagged: true},
	}
	if len(f.Panels) != 1 || !slices.Equal(f.Panels[0].Raster.Tiles, want) {
		t.Errorf("%d panels, the first with %v", len(f.Panels), f.Panels[0].Raster.Tiles)
	}
}

func TestHundredsOfDecadesGoOnALogAxis(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"swarm_size":[10,20,30,40,50]}`)
	times := []float64{0.5, 1e42, 1e150, 1e300, math.MaxFloat64}
	steep := func(r *compute.Result) { r.TSS.Value = times[r.Cell.Index/2] }
	f := resultsOf(t, s, Options{Y: "t_ss"}, steep)
	if texts := drawn(t, f); !strings.Contains(texts, "10 100 10 150 10 200") {
		t.Errorf("the ticks are among %s", texts)
	}
	if linear := resultsOf(t, s, Options{Y: "t_ss", Scale: "linear"}, steep); linear.Y.Log || drawn(t, linear) == "" {
		t.Error("scale=linear is not obeyed")
	}
}

func TestAMeasureAlongXKeepsTheOrderOfTheAxis(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"inhibition":[0.3,0.1,0.2]}`)
	f := resultsOf(t, s, Options{X: "t_ss"}, func(r *compute.Result) {
		r.TSS = measure.Estimate{Value: 10 - float64(r.Cell.Index), Error: 0.5}
	})
	want := []chart.Point{
		{X: 7, Y: 3, YError: 0.1, XError: 0.5, Label: "λ′ = 0.1"},
		{X: 5, Y: 5, YError: 0.1, XError: 0.5},
		{X: 9, Y: 1, YError: 0.1, XError: 0.5, Label: "λ′ = 0.3"},
	}
	if got := f.Panels[0].Series[0].Points; !slices.Equal(got, want) {
		t.Errorf("%+v", got)
	}
}

func withoutChi(r *compute.Result) {
	r.Chi.Value, r.Warnings = math.NaN(), []measure.Warning{measure.NoBaseline}
}

func TestTheDefaultMeasureGivesWayWhereNoRowHasIt(t *testing.T) {
	f := resultsOf(t, specOf(t, `"seed":1`), Options{}, withoutChi)
	if f.Y.Label != columnLabel(nil, "p_best") || f.Note != "No row has chi. The warnings: no_baseline." {
		t.Errorf("%q, with the note %q", f.Y.Label, f.Note)
	}
}

func TestAConditionThatEveryRunMeetsShowsItsTime(t *testing.T) {
	s := specOf(t, `"reach":{"half":"A[2] > N / 2"},"vary":{"swarm_size":[10,20]}`)
	for _, c := range []struct {
		firstShare  float64
		asked, want string
	}{{1, "", "t_half"}, {1 - 1e-15, "", "t_half"}, {0.999, "", "p_half"}, {1, "p_half", "p_half"}} {
		f := resultsOf(t, s, Options{Y: c.asked}, func(r *compute.Result) {
			r.Reached = make([]measure.Passage, 1)
			r.Reached[0].Share.Value, r.Reached[0].Time.Value = 1, 7
			if r.Cell.Index == 0 {
				r.Reached[0].Share.Value = c.firstShare
			}
		})
		if f.Y.Label != c.want {
			t.Errorf("%+v shows %q", c, f.Y.Label)
		}
	}
}

func TestOnlyAMeasureWithValuesIsOffered(t *testing.T) {
	s := specOf(t, `"seed":1`)
	void := func(r *compute.Result) {
		r.Chi.Value, r.PBest.Value, r.Warnings = math.NaN(), math.NaN(), []measure.Warning{measure.BadRate}
	}
	for _, y := range []string{"", "chi", "p_best"} {
		_, err := Results(s, Options{Y: y}, numbered(s, void))
		if err == nil || !strings.HasSuffix(err.Error(), "to draw: the rows have the warnings [bad_rate]") {
			t.Errorf("y = %q: %v", y, err)
		}
	}
	_, err := Results(s, Options{Y: "chi"}, numbered(s, withoutChi))
	if err == nil || !strings.HasSuffix(err.Error(), "another y, such as p_best, has values") {
		t.Error(err)
	}
}

func TestWhatCannotBeDrawnIsExplained(t *testing.T) {
	for keys, cases := range map[string]map[Options]string{
		`"seed":1`: {
			{Y: "chi"}:       "no chi to draw: the rows have the warnings [no_baseline]",
			{Y: "response"}:  "no column of numbers",
			{Figure: "map"}:  "needs two axes",
			{Figure: "heat"}: "choose from curves, map",
			{Scale: "ln"}:    "choose from linear, log",
		},
		threeAxes: {
			{By: "noise"}:                                     "choose from quality_1, discovery, swarm_size, response",
			{By: "discovery", X: "discovery_1"}:               "runs along the curves",
			{Z: "psi", Figure: "curves"}:                      "z colours a map",
			{Z: "psi", Y: "t_ss"}:                             "y is \"t_ss\", which the spec does not vary",
			{Z: "psi", X: "t_ss"}:                             "x is \"t_ss\", which the spec does not vary",
			{Z: "psi", By: "discovery"}:                       "a map has none",
			{Figure: "map", X: "swarm_size", Y: "swarm_size"}: "the same axis",
		},
	} {
		s := specOf(t, keys)
		for o, want := range cases {
			if _, err := Results(s, o, numbered(s, withoutChi)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%+v: %v", o, err)
			}
		}
	}
}
