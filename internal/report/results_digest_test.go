package report

import (
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
)

func TestAWarningAboutAHiddenColumnSaysSo(t *testing.T) {
	s, err := design.Read([]byte(`{"method":"exact","parameters":{"options":2,"swarm_size":10,"quorum":1},"model":{
		"states":{"U":"rest","A[i]":"N / 2"},"committed":"A[i]","transitions":["A[i] -> A[j] @ A[i] * A[j] / N"]}}`))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		warning measure.Warning
		rule    measure.Rule
		hidden  string
	}{
		{measure.NoBestFixedPoint, measure.Fluctuation, "f_best"},
		{measure.FarFromFixedPoint, measure.Fluctuation, "f_best"},
		{measure.BestNeverLeads, measure.Quorum, "f_best_sim"},
		{measure.NoBestFixedPoint, measure.Quorum, ""},
		{measure.Undecided, measure.Fluctuation, ""},
	} {
		row := compute.Result{Cell: s.Cell(0), Summary: measure.Reading{Options: 2}.Blank()}
		row.Warnings = []measure.Warning{c.warning}
		d, err := ResultDigest(s, func(yield func(compute.Result, error) bool) { yield(row, nil) }, c.rule)
		if err != nil {
			t.Fatal(err)
		}
		want := c.warning.Explanation()
		if c.hidden != "" {
			want = "This is about the column " + c.hidden + ", which only CSV and JSON show. " + want
		}
		if d.Notes[0].Text != want {
			t.Errorf("under %s stands %q", strings.Join(d.Header, ", "), d.Notes[0].Text)
		}
	}
}
