package plot

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"waggle/internal/chart"
	"waggle/internal/compute"
	"waggle/internal/measure"
)

const (
	contagion = `"model":{"states":{"S":"rest","I":5,"R":0},"transitions":["S -> I @ a * S * I / N","I -> R @ b * I"]}`
	manyTasks = `"model":{"states":{"U":"rest","W[i]":0},"transitions":["U -> W[i] @ a * U","W[i] -> U @ b * W[i]"]}`
	oneAxis   = `,"parameters":{"b":1,"swarm_size":50},"vary":{"a":[1,2,3]}`
	twoAxes   = `,"parameters":{"swarm_size":50},"vary":{"a":[1,2,3],"b":[1,2]}`
)

// statesOf gives each state ten times its number, from 1, plus the cell's index.
func statesOf(t *testing.T, keys string, o Options) *chart.Figure {
	t.Helper()
	return resultsOf(t, readSpec(t, "{"+keys+"}"), o, func(r *compute.Result) {
		for i := range r.Cell.Traits.Observed {
			value := float64(10*(i+1) + r.Cell.Index)
			r.Observed = append(r.Observed, measure.Observed{Estimate: measure.Estimate{Value: value}})
		}
	})
}

func TestEveryStateIsDrawnUnlessOneIsPicked(t *testing.T) {
	for _, c := range []struct {
		keys    string
		options Options
		want    string // each panel's title, and the label and the last point of each of its curves
	}{
		{contagion + oneAxis, Options{}, "[] S [3 12] I [3 22] R [3 32]"},
		{contagion + oneAxis, Options{Y: "I"}, "[] linear [3 22]"},
		{contagion + oneAxis + `,"observe":{"ill":"I","well":"S"}`, Options{}, "[] linear [3 12]"},
		{contagion + `,"parameters":{"a":1,"b":1,"swarm_size":50}`, Options{}, "[] S [0 10] I [1 20] R [2 30]"},
		{contagion + twoAxes, Options{}, "[S] b = 1 [3 14] b = 2 [3 15] [I] b = 1 [3 24] b = 2 [3 25] [R] b = 1 [3 34] b = 2 [3 35]"},
		{
			contagion + oneAxis + `,"variants":[{"label":"x"},{"label":"y","parameters":{"b":2}}]`, Options{},
			"[S] x [3 12] y [3 15] [I] x [3 22] y [3 25] [R] x [3 32] y [3 35]",
		},
	} {
		var got []string
		for _, panel := range statesOf(t, c.keys, c.options).Panels {
			got = append(got, "["+panel.Title+"]")
			for _, curve := range panel.Series {
				got = append(got, curve.Label, fmt.Sprint(coordinates(curve)[len(curve.Points)-1]))
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s, %+v:\n%s", c.keys, c.options, strings.Join(got, " "))
		}
	}
}

func TestAMapHasAPanelForEachState(t *testing.T) {
	f := statesOf(t, contagion+twoAxes, Options{Figure: "map"})
	if !slices.Equal(titles(f), []string{"S", "I", "R"}) || f.Panels[2].Raster.Tiles[0].Colour != f.Colours.Colour(30) {
		t.Errorf("the panels are %q", titles(f))
	}
}

func TestTheNoteTellsOfStatesThatAreLeftOut(t *testing.T) {
	for keys, want := range map[string]string{
		oneAxis: "The first 9 of 15 states are shown; y picks any one.",
		twoAxes: "The first 12 of 15 states are shown; y picks any one.",
	} {
		f := statesOf(t, manyTasks+strings.Replace(keys, `"swarm_size"`, `"options":14,"swarm_size"`, 1), Options{})
		if texts := drawn(t, f); !strings.Contains(texts, want) {
			t.Errorf("%s: %s", keys, texts)
		}
	}
}

func TestARareStateDoesNotPutAllOnALogScale(t *testing.T) {
	rare := func(r *compute.Result) {
		r.Observed = make([]measure.Observed, 3)
		r.Observed[0].Value, r.Observed[1].Value, r.Observed[2].Value = 1e-6, 0.4, 0.6
	}
	for _, scale := range []string{"", logScale} {
		if f := resultsOf(t, readSpec(t, "{"+contagion+oneAxis+"}"), Options{Scale: scale}, rare); f.Y.Log != (scale != "") {
			t.Errorf("with the scale %q, Log is %v", scale, f.Y.Log)
		}
	}
}
