package plot

import (
	"slices"
	"strings"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/sim/mixed"
)

func planOf(t *testing.T, s *design.Sweep, o Options, kind string) FixedPointPlan {
	t.Helper()
	plan, err := PlanFixedPoints(s, o)
	if err != nil || plan.Kind != kind {
		t.Fatalf("the plan is for %q, want %q: %v", plan.Kind, kind, err)
	}
	return plan
}

func TestDiagramDashesTheUnstableBranch(t *testing.T) {
	s := specOf(t, `"responses":[],"vary":{"inhibition":[0,1],"interdependence":[0,0.5,0.9]}`)
	plan := planOf(t, s, Options{}, BranchesKind)
	lines, err := analysis.FindBranches(t.Context(), s, plan.Lines)
	if err != nil {
		t.Fatal(err)
	}
	f := plan.Branches(lines)
	for i, want := range []string{"solid", "solid solid dashed"} {
		var looks []string
		for _, branch := range f.Panels[i].Series {
			looks = append(looks, map[bool]string{true: "solid", false: "dashed"}[branch.Style.Dashes == nil])
		}
		if slices.Sort(looks); !slices.Equal(looks, slices.Sorted(strings.FieldsSeq(want))) {
			t.Errorf("%s has %v", f.Panels[i].Title, looks)
		}
	}
}

// Equal options are deadlocked below an inhibition of 4v³/(v² − 1)², and bistable above it.
func TestPhasesDivideAtThePitchfork(t *testing.T) {
	s, err := design.Read([]byte(`{"model":"value_sensitive","responses":[],"parameters":{"quality":["v","v"]},
		"vary":{"inhibition":{"from":0.1,"to":5,"count":12},"v":{"from":1.5,"to":6,"count":10}}}`))
	if err != nil {
		t.Fatal(err)
	}
	found, err := analysis.FindFixedPoints(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	f := planOf(t, s, Options{}, PhasesKind).Phases(found.Phases())
	if len(f.Legend) != 2 {
		t.Fatal(f.Legend)
	}
	for i, got := range f.Panels[0].Raster.Tiles {
		inhibition, v := s.Axes[0].Values[i%12], s.Axes[1].Values[i/12]
		want := f.Legend[0]
		if inhibition > 4*v*v*v/(v*v-1)/(v*v-1) {
			want = f.Legend[1]
		}
		if got.Colour != want.Style.Colour || f.Legend[1].Label != "bistable" {
			t.Errorf("at v = %v and an inhibition of %v it should be %s", v, inhibition, want.Label)
		}
	}
}

func TestAPortraitHasTheFlowThePointsAndSomeRuns(t *testing.T) {
	s := specOf(t, `"responses":[],"vary":{"interdependence":[0.1,0.6]},"t_max":20`)
	plan := planOf(t, s, Options{Figure: "portrait", Cell: 1}, PortraitKind)
	portraits, err := analysis.FindPortraits(t.Context(), s, plan.Cell.Index, mixed.Kernels()[0])
	if err != nil {
		t.Fatal(err)
	}
	p := Portraits(portraits...).Panels[0]
	if points := p.Series[len(p.Series)-1].Points; len(p.Arrows) < 100 || len(p.Series) != 6+1 || len(points) != 3 || !points[1].Flagged {
		t.Errorf("%d arrows, %d series, and the points %v", len(p.Arrows), len(p.Series), points)
	}
}
