package plot

import (
	"slices"
	"strings"
	"testing"

	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

func TestDiagramDashesTheUnstableBranch(t *testing.T) {
	f, err := FixedPoints(t.Context(), specOf(t, `"responses":[],"vary":{"inhibition":[0,1],"interdependence":[0,0.5,0.9]}`), Options{}, mixed.Portable)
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

// Equal options are deadlocked below an inhibition of 4v³/(v² − 1)², and bistable above it.
func TestPhasesDivideAtThePitchfork(t *testing.T) {
	s, err := spec.Read([]byte(`{"model":"value_sensitive","responses":[],"parameters":{"quality":["v","v"]},
		"vary":{"inhibition":{"from":0.1,"to":5,"count":12},"v":{"from":1.5,"to":6,"count":10}}}`))
	if err != nil {
		t.Fatal(err)
	}
	f, err := FixedPoints(t.Context(), s, Options{}, mixed.Portable)
	if err != nil || len(f.legend) != 2 {
		t.Fatal(f, err)
	}
	for i, got := range f.panels[0].raster.tiles {
		inhibition, v := s.Axes[0].Values[i%12], s.Axes[1].Values[i/12]
		want := f.legend[0]
		if inhibition > 4*v*v*v/(v*v-1)/(v*v-1) {
			want = f.legend[1]
		}
		if got.colour != want.style.colour || f.legend[1].label != "bistable" {
			t.Errorf("at v = %v and an inhibition of %v it should be %s", v, inhibition, want.label)
		}
	}
}

func TestAPortraitHasTheFlowThePointsAndSomeRuns(t *testing.T) {
	f, err := FixedPoints(t.Context(), specOf(t, `"responses":[],"vary":{"interdependence":[0.1,0.6]},"t_max":20`),
		Options{Figure: "portrait", Cell: 1}, mixed.Kernels()[0])
	if err != nil {
		t.Fatal(err)
	}
	p := f.panels[0]
	if points := p.series[len(p.series)-1].points; len(p.arrows) < 100 || len(p.series) != portraitPaths+1 || len(points) != 3 || !points[1].flagged {
		t.Errorf("%d arrows, %d series, and the points %v", len(p.arrows), len(p.series), points)
	}
}
