package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report/table"
)

func specWith(t *testing.T, keys string) *design.Sweep {
	t.Helper()
	s, err := design.Read([]byte("{" + keys + "}"))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const (
	plain      = `"parameters":{"quality":[9,10],"interdependence":0.6}`
	withQuorum = `"parameters":{"quality":[9,10],"interdependence":0.6,"quorum":0.7}`
)

func TestEachMeasureStandsUnderItsOwnColumn(t *testing.T) {
	s := specWith(t, withQuorum+`,"observe":{"lead":"A[2] - A[1]"}`)
	pair := func(value float64) measure.Estimate { return measure.Estimate{Value: value, Error: value + 1} }
	row := ResultRow(compute.Result{Cell: s.Cell(0), Summary: measure.Summary{
		Realizations: 1, FBest: 2, FBestSim: 3, PBest: pair(4), TSS: pair(6), Psi: pair(8), Chi: pair(10),
		PLead: []float64{12, 13}, SwitchingShare: 14, LateShare: 15,
		Quorum: measure.QuorumSummary{
			PDecided: pair(16), PQuorum: []float64{18, 19}, PCorrect: pair(20), Time: pair(22), TimeSD: 24,
		},
		Observed: []measure.Observed{{Estimate: pair(25), SD: 27}},
	}})
	columns := ResultColumns(s)
	if len(row) != len(columns) {
		t.Fatalf("%d values for %d columns", len(row), len(columns))
	}
	for i, name := range strings.Fields(`realizations f_best f_best_sim p_best p_best_sem t_ss t_ss_sem psi psi_sem chi chi_sem
		p_lead_1 p_lead_2 switching_share late_share p_decided p_decided_sem p_quorum_1 p_quorum_2 p_correct p_correct_sem
		t_quorum t_quorum_sem t_quorum_sd lead lead_sem lead_sd`) {
		if got, _ := row[slices.Index(columns, name)].Float(); got != float64(i+1) {
			t.Errorf("%s is %v, want %d", name, got, i+1)
		}
	}
}

func TestALinearRowCarriesItsPointsThresholdOnlyIfThatIsVaried(t *testing.T) {
	for keys, want := range map[string]float64{
		`"responses":[{"type":"sigmoid","steepness":5}],"vary":{"threshold":[0.3,0.4]}`: 0.3,
		`"responses":[{"type":"sigmoid","steepness":5,"threshold":0.3}]`:                math.NaN(),
	} {
		s := specWith(t, plain+","+keys)
		got, _ := cellRow(s, s.Cell(0), 0)[slices.Index(cellColumns(s), "threshold")].Float()
		if s.Cell(0).Response.Type.IsSigmoid() || got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s: the threshold is %v", keys, got)
		}
	}
}

func TestTheMainMeasureIsWhatTheSpecAsksAbout(t *testing.T) {
	for _, c := range []struct {
		keys string
		rule measure.Rule
		want string
	}{
		{plain, measure.Fluctuation, "chi"},
		{plain + `,"responses":[]`, measure.Fluctuation, "psi"},
		{plain + `,"responses":[],"observe":{"lead":"A[2]"}`, measure.Fluctuation, "lead"},
		{withQuorum, measure.Fluctuation, "t_quorum"},
		{withQuorum, measure.Quorum, "chi"},
	} {
		if got := MainMeasure(specWith(t, c.keys), c.rule); got != c.want {
			t.Errorf("%s: %s, want %s", c.keys, got, c.want)
		}
	}
}

func TestADigestExplainsEachWarningOnceAndHasNoEmptyColumnOfThem(t *testing.T) {
	s := specWith(t, plain)
	digest := func(warnings ...measure.Warning) table.Digest {
		d, err := ResultDigest(s, func(yield func(compute.Result, error) bool) {
			for i := 0; i < s.Cells() && yield(compute.Result{Cell: s.Cell(i), Summary: measure.Summary{Warnings: warnings}}, nil); {
				i++
			}
		}, measure.Fluctuation)
		if err != nil || len(d.Rows) != s.Cells() || len(d.Rows[0]) != len(d.Header) {
			t.Fatalf("%+v, %v", d, err)
		}
		return d
	}
	if d := digest(); slices.Contains(d.Header, "warnings") || len(d.Notes) > 0 {
		t.Errorf("without warnings: %+v", d)
	}
	d := digest(measure.Switching)
	if len(d.Notes) != 1 || d.Notes[0].Term != "switching" || d.Notes[0].Text == "" || !slices.Contains(d.Rows[1], "switching") {
		t.Errorf("with one: %+v", d)
	}
}

func TestAMeanFieldThatEndsEarlyHasNoMoreRowsAndSaysWhy(t *testing.T) {
	path := analysis.Path{{1, 0.5}, {0, 0.2}, {0, 0.3}}
	var out strings.Builder
	err := TrajectoryTable(&analysis.Trajectories{
		Cell: specWith(t, plain).Cell(0), First: 7, Times: []float64{0, 2}, Simulated: []analysis.Path{path},
		MeanField: analysis.MeanField{Path: path, Reached: 1, Stopped: "Why."},
	}).WriteJSON(&out)
	const want = `{"columns":["source","realization","t","f_0","f_1","f_2"],"mean_field_stopped":"Why.","rows":[
{"source":"simulation","realization":7,"t":0,"f_0":1,"f_1":0,"f_2":0},
{"source":"simulation","realization":7,"t":2,"f_0":0.5,"f_1":0.2,"f_2":0.3},
{"source":"mean_field","realization":null,"t":0,"f_0":1,"f_1":0,"f_2":0}
]}
`
	if err != nil || out.String() != want {
		t.Errorf("%s%v", &out, err)
	}
}
