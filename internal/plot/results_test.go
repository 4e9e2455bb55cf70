package plot

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/measure"
	"waggle/internal/sweep"
)

const (
	threeAxes    = `"vary":{"quality_1":[8,9],"discovery":[0.3,0.1,0.2],"swarm_size":[10,20]}`
	twoLongAxes  = `"vary":{"inhibition":{"from":0.1,"to":1.7,"count":17},"discovery":{"from":0.05,"to":1,"count":20}}`
	sharpSigmoid = `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`
)

func coordinates(s series) (pairs [][2]float64) {
	for _, p := range s.points {
		pairs = append(pairs, [2]float64{p.x, p.y})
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
		if got := coordinates(f.panels[3].series[1]); !slices.Equal(got, want) {
			t.Errorf("%+v: %s has %v", o, f.panels[3].title, got)
		}
	}
}

func TestOneResponseGetsACurveForEachSwarmSize(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"swarm_size":[50,100,200,500,1000],"quality_1":[8,9.5],
		"inhibition":{"from":0.1,"to":0.9,"step":0.1}}`)
	for _, by := range []string{"", "swarm_size"} {
		f := resultsOf(t, s, Options{By: by}, nil)
		want := []string{"sigmoid(0.3,500), q₁ = 8", "sigmoid(0.3,500), q₁ = 9.5"}
		if curves := f.panels[1].series; !slices.Equal(titles(f), want) || len(curves) != 5 || curves[4].label != "N = 1000" {
			t.Errorf("by = %q: panels %v, curves %v", by, titles(f), curves)
		}
	}
	if f := resultsOf(t, s, Options{By: "response"}, nil); len(f.panels) != 10 {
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
		got := f.x.label + ", " + f.y.label
		if f.colours != nil {
			got += ", " + f.colours.axis.label
		}
		if got = strings.ReplaceAll(got, "₁,₂", ""); got != want {
			t.Errorf("%+v: %s", o, got)
		}
	}
}

func TestAMapPutsEachCellInItsTile(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"inhibition":[0.2,0.1],"discovery":[0.3,0.1,0.2]}`)
	f := resultsOf(t, s, Options{Figure: "map"}, func(r *sweep.Result) {
		switch r.Cell.Index {
		case 1:
			r.Warnings = []measure.Warning{measure.TMaxTooShort}
		case 3:
			r.Warnings, r.Chi.Value = []measure.Warning{measure.Switching}, math.NaN()
		case 5:
			r.Warnings, r.Chi.Value = []measure.Warning{measure.NotRun}, math.NaN()
		}
	})
	colour := f.colours.colour
	want := []tile{
		{colour: colour(9)}, {colour: colour(11)}, {colour: colour(7)},
		{missing: true}, {}, {colour: colour(1), flagged: true},
	}
	if len(f.panels) != 1 || !slices.Equal(f.panels[0].raster.tiles, want) {
		t.Errorf("%d panels, the first with %v", len(f.panels), f.panels[0].raster.tiles)
	}
}

func TestTheColoursOfChiAreCentredOnOne(t *testing.T) {
	values := emptyExtent()
	values.include(0, 0.5, 4)
	s, last := newRatioScale(axis{log: true}, values), gradientSteps-1
	for chi, step := range map[float64]int{0: last / 4, 0.5: last / 4, 1: last / 2, 2: 3 * last / 4, 4: last} {
		if s.colour(chi) != diverging[step] {
			t.Errorf("χ = %v has %v, want %v", chi, s.colour(chi), diverging[step])
		}
	}
}

// lightness is CIE's L*.
func lightness(c color.NRGBA) float64 {
	linear := func(v uint8) float64 {
		if v <= 10 {
			return float64(v) / 255 / 12.92
		}
		return math.Pow((float64(v)/255+0.055)/1.055, 2.4)
	}
	return 116*math.Cbrt(0.2126*linear(c.R)+0.7152*linear(c.G)+0.0722*linear(c.B)) - 16
}

func TestSequentialColoursRiseEvenlyInLightness(t *testing.T) {
	first, last := lightness(sequential.at(0)), lightness(sequential.at(1))
	for step, c := range sequential {
		if want := first + (last-first)*float64(step)/(gradientSteps-1); math.Abs(lightness(c)-want) > 0.7 || last-first < 70 {
			t.Errorf("step %d has lightness %.1f, want %.1f", step, lightness(c), want)
		}
	}
}

func TestHundredsOfDecadesGoOnALogAxis(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"swarm_size":[10,20,30,40,50]}`)
	times := []float64{0.5, 1e42, 1e150, 1e300, math.MaxFloat64}
	steep := func(r *sweep.Result) { r.TSS.Value = times[r.Cell.Index/2] }
	f := resultsOf(t, s, Options{Y: "t_ss"}, steep)
	_, y := f.scales()
	if share := (y.share(1e150) - y.share(1)) / (y.share(1e300) - y.share(1)); math.Abs(share-0.5) > 1e-9 || y.share(math.MaxFloat64) >= 1 {
		t.Errorf("10^150 lies %v of the way to 10^300", share)
	}
	if texts := drawn(t, f); !strings.Contains(texts, "10 100 10 150 10 200") {
		t.Errorf("the ticks are among %s", texts)
	}
	if linear := resultsOf(t, s, Options{Y: "t_ss", Scale: "linear"}, steep); linear.y.log || drawn(t, linear) == "" {
		t.Error("scale=linear is not obeyed")
	}
}

func TestAMeasureAlongXKeepsTheOrderOfTheAxis(t *testing.T) {
	s := specOf(t, sharpSigmoid+`,"vary":{"inhibition":[0.3,0.1,0.2]}`)
	f := resultsOf(t, s, Options{X: "t_ss"}, func(r *sweep.Result) {
		r.TSS = measure.Estimate{Value: 10 - float64(r.Cell.Index), Error: 0.5}
	})
	want := []point{
		{x: 7, y: 3, error: 0.1, xError: 0.5, label: "λ′ = 0.1"},
		{x: 5, y: 5, error: 0.1, xError: 0.5},
		{x: 9, y: 1, error: 0.1, xError: 0.5, label: "λ′ = 0.3"},
	}
	if got := f.panels[0].series[0].points; !slices.Equal(got, want) {
		t.Errorf("%+v", got)
	}
}

func withoutChi(r *sweep.Result) {
	r.Chi.Value, r.Warnings = math.NaN(), []measure.Warning{measure.NoBaseline}
}

func TestTheDefaultMeasureGivesWayWhereNoRowHasIt(t *testing.T) {
	f := resultsOf(t, specOf(t, `"seed":1`), Options{}, withoutChi)
	if f.y.label != measureLabels["p_best"] || f.note != "No row has chi. The warnings: no_baseline." {
		t.Errorf("%q, with the note %q", f.y.label, f.note)
	}
}

func TestOnlyAMeasureWithValuesIsOffered(t *testing.T) {
	s := specOf(t, `"seed":1`)
	void := func(r *sweep.Result) {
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
