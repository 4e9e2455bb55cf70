package plot

import (
	"slices"
	"strings"
	"testing"
)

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
