package compute_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/report"
	"waggle/internal/spec"
)

// creeping has a firm substate that fills on a time scale of 22,000/speed. Its fixed point has 7/9 on option 2.
func creeping(speed float64, size int) string {
	return fmt.Sprintf(`"model":{"states":{"U":"rest","A[i]":0,"Firm[i]":0},"transitions":[
		"U -> A[i] @ U * quality[i] * 0.1","A[i] -> U @ A[i] * 0.1",
		"A[2] -> Firm[2] @ A[2] * 0.00005 * speed","Firm[2] -> A[2] @ Firm[2] * 0.00002 * speed"]},
		"parameters":{"quality":[1,2],"swarm_size":%d,"speed":%v}`, size, speed)
}

// longWait reaches its quorum after a mean time of 653.0, by the master equation.
const longWait = `"model":{"states":{"X":"rest","Y":0},"committed":["X","Y"],
	"transitions":["X -> Y @ X * (0.02 + Y / N)","Y -> X @ Y * (0.02 + 1.5 * X / N)"]},
	"parameters":{"quality":[1,2],"swarm_size":12,"quorum":[2,0.9]},"until":"quorum","bin_width":10`

const noisyVoter = `"model":{"states":{"A[i]":"rest"},"transitions":["A[j] -> A[i] @ A[j] * (noise + A[i] / N)"]},
	"parameters":{"quality":[1,1],"swarm_size":50},"vary":{"noise":[0.001,0.005,0.02,0.1,1]}`

func warns(r compute.Result, w measure.Warning) bool { return slices.Contains(r.Warnings, w) }

func TestASwarmThatIsNotAtItsFixedPointIsWarnedOf(t *testing.T) {
	t.Parallel()
	for _, size := range []int{50, 200, 2000} {
		r := results(t, specOf(t, creeping(1, size)+`,"realizations":32,"seed":1`))[0]
		if !warns(r, measure.FarFromFixedPoint) || !strings.HasSuffix(r.Detail, "a time scale of 22000") ||
			math.Abs(r.FBest-7.0/9) > 1e-9 {
			t.Errorf("N = %d: %+v", size, r.Summary)
		}
	}
	// In the long run the minority is extinct, which no fluctuation about the fixed point at 2/3 describes.
	r := results(t, specOf(t, minority(1.5, 200)+`,"method":"exact"`))[0]
	if !warns(r, measure.FarFromFixedPoint) {
		t.Errorf("exactly: %+v", r.Summary)
	}
}

func TestFiniteSizeAloneIsNotFarFromTheFixedPoint(t *testing.T) {
	t.Parallel()
	for _, keys := range []string{
		creeping(1, 10) + `,"method":"exact"`,
		noisyVoter + `,"method":"exact"`,
		noisyVoter + `,"t_max":3000,"bin_width":5,"realizations":32,"seed":1`,
		`"parameters":{"quality":[9.5,10]},"vary":{"swarm_size":[3,10,30],"interdependence":[0.1,0.2,0.5,0.9]},
			"method":"exact",` + sharp,
	} {
		for _, r := range results(t, specOf(t, keys)) {
			if warns(r, measure.FarFromFixedPoint) {
				t.Errorf("%s, %s: %s", keys, r.Cell.Describe(), r.Detail)
			}
		}
	}
}

func TestRunsLeftOutAreWarnedOfWhereTheyMoveTheMean(t *testing.T) {
	t.Parallel()
	for tMax, want := range map[int]bool{2500: true, 3500: true, 12000: false} {
		r := results(t, specOf(t, fmt.Sprintf(`%s,"t_max":%d,"realizations":8000,"seed":1`, longWait, tMax)))[0]
		q := r.Quorum
		if warns(r, measure.Undecided) != want || q.PDecided.Value < 0.95 ||
			!want && math.Abs(q.Time.Value-653.0) > 3*q.Time.Error {
			t.Errorf("t_max %d: %+v, %v", tMax, q, r.Warnings)
		}
	}
}

func TestDeadlocksAreWarnedOfAndKeepTheirValues(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string][2]bool{
		`"parameters":{"quality":[9,10],"interdependence":0.1,"inhibition":0.2},
			"responses":[{"type":"sigmoid","threshold":0.6,"steepness":20}]`: {true, true},
		`"parameters":{"quality":[9,9,9,9,9,9,10],"interdependence":0.6},` + sharp:               {true, true},
		`"parameters":{"quality":[6,7,8,9,10],"interdependence":0.45,"swarm_size":200},` + sharp: {true, false},
	} {
		r := results(t, specOf(t, keys+`,"realizations":32,"seed":1`))
		if warns(r[0], measure.Deadlock) != want[0] || warns(r[1], measure.BaselineDeadlock) != want[0] ||
			warns(r[1], measure.Deadlock) != want[1] || math.IsNaN(r[1].TSS.Value) || want[1] && !(r[1].Chi.Value > 0) {
			t.Errorf("%s: %+v and %+v", keys, r[0].Summary, r[1].Summary)
		}
	}
}

func TestThePapersCellsHaveNoNewWarning(t *testing.T) {
	t.Parallel()
	const paper = `"parameters":{"quality":[9,10],"quorum":0.5},"vary":{"interdependence":[0.3,0.5,0.9]},"seed":1`
	for _, realizations := range []int{1, 3, 64} {
		for _, r := range results(t, specOf(t, fmt.Sprintf(`%s,"realizations":%d`, paper, realizations))) {
			if warns(r, measure.Deadlock) || warns(r, measure.FarFromFixedPoint) || warns(r, measure.Undecided) {
				t.Errorf("%d runs of %s: %v", realizations, r.Cell.Describe(), r.Warnings)
			}
		}
	}
}

func TestEarlierEnginesGetNoNewWarning(t *testing.T) {
	t.Parallel()
	for _, keys := range []string{
		creeping(1, 200) + `,"realizations":16,"seed":1`,
		minority(1.5, 200) + `,"method":"exact"`,
		longWait + `,"t_max":2500,"realizations":2000,"seed":1`,
		`"parameters":{"quality":[9,10],"interdependence":0.1,"inhibition":0.2},"responses":[],"realizations":16,"seed":1`,
	} {
		for engine, want := range map[int]int{2: 0, 3: 1} {
			if r := results(t, must(design.Load([]byte("{"+keys+"}"), engine)))[0]; len(r.Warnings) != want {
				t.Errorf("%s: engine %d has %v", keys, engine, r.Warnings)
			}
		}
	}
}

// remedyFor gives the settings that a digest offers against a warning.
func remedyFor(s *design.Sweep, all []compute.Result, w measure.Warning) []string {
	digest := must(report.ResultDigest(s, func(yield func(compute.Result, error) bool) {
		for _, r := range all {
			yield(r, nil)
		}
	}, measure.Fluctuation))
	for _, note := range digest.Notes {
		if settings := report.RemedySettings(note.Term); settings != nil && strings.Contains(note.Text, string(w)) {
			return settings
		}
	}
	return nil
}

func TestFollowingTheAdviceCuresTheWarning(t *testing.T) {
	t.Parallel()
	paper := func(parameters, rest string) string {
		return `"parameters":{"quality":[9,10],"swarm_size":200,` + parameters + `},` + sharp + rest
	}
	const (
		decides = `"interdependence":0.6`
		fast    = `"model":"value_sensitive","parameters":{"quality":[9,10],"inhibition":20,"swarm_size":100},` + sharp
		typed   = `"model":{"states":{"U":"rest","A[i]":0},"transitions":["A[i] -> U @ A[i]","U -> A[i] @ %s"]},
			"parameters":{"quality":[1,2],"swarm_size":20},"t_max":20`
	)
	// byHand is the advice in words, for a warning that has no remedy because its cure changes the question.
	for _, c := range []struct {
		warning measure.Warning
		keys    string
		byHand  []string
	}{
		{warning: measure.TMaxTooShort, keys: paper(decides, `,"t_max":30`)},
		{warning: measure.TMaxTooShort, keys: `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":200},
			"responses":[],"t_max":25,"bin_width":0.0002,"realizations":16`}, // four times as many bins are too many
		{warning: measure.BinsTooWide, keys: fast + `,"t_max":10,"bin_width":0.2`},
		{warning: measure.ChangesMind, keys: paper(`"interdependence":0.33`, `,"t_max":2400`)},
		{warning: measure.SwarmEmpty, keys: paper(decides+`,"discovery":2e-5`, "")},
		{warning: measure.FarFromFixedPoint, keys: creeping(5, 100) + `,"realizations":16`},
		{warning: measure.Undecided, keys: longWait + `,"t_max":2500,"realizations":4000`},
		{warning: measure.Undecided, keys: longWait + `,"t_max":100`},
		{warning: measure.SingleDecision, keys: longWait + `,"t_max":50,"realizations":4`},
		{warning: measure.SingleRealization, keys: paper(decides, `,"t_max":100,"realizations":1`)},
		{warning: measure.PrecisionNotReached, keys: paper(decides, `,"t_max":100,"precision":{"t_ss":0.01}`)},

		{measure.Switching, `"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":50}`, []string{"swarm_size=500"}},
		{measure.Deadlock, paper(`"interdependence":0.05`, ""), []string{"interdependence=0.5"}},
		{measure.Undecided, `"parameters":{"quality":[9,10],"interdependence":0.6,"quorum":[2,0.6]},"responses":[],"until":"quorum"`,
			[]string{"quorum=0.6"}},
		{measure.SwarmEmpty, `"model":"generic","parameters":{"quality":[1,2],"discovery":0,"abandonment":0.3,
			"recruitment":0.5,"inhibition":1,"swarm_size":20,"initial":0.25}`, []string{"discovery=0.05"}},
		{measure.ZeroQuorumTime, paper(decides+`,"initial":[0,0.3],"quorum":0.2`, `,"until":"quorum"`), []string{"quorum=0.6"}},
		{measure.ZeroSettlingTime, paper(decides, `,"band":1,"t_max":100`), []string{"band=0.1"}},
		{measure.StartRoundsToNobody, paper(decides+`,"initial":0.001`, `,"t_max":100`), []string{"swarm_size=1000"}},
		{measure.ObservedNotFinite, fmt.Sprintf(typed, "U") + `,"observe":{"x":"A[2] / (A[1] - 5)"}`,
			[]string{`observe.x="if(A[1] > 5, A[2] / (A[1] - 5), 0)"`}},
		{measure.SeveralBestFixedPoints, `"model":{"states":{"X":"rest","Y":0},"committed":["X","Y"],"define":{"y":"Y / N"},
			"transitions":["X -> Y @ N * (2.35 * y^2 + 0.456)","Y -> X @ N * (y^3 + 1.81 * y)"]},
			"parameters":{"quality":[1,2],"swarm_size":50,"quorum":[2,0.55]},"t_max":20,"until":"quorum"`, []string{"until=null"}},
		{measure.BeyondFloat64, strings.NewReplacer(`:12`, `:4000`, `"until":"quorum","bin_width":10`, `"method":"exact"`).
			Replace(longWait), []string{"swarm_size=100"}},
		{measure.BadRate, fmt.Sprintf(typed, "U * (4.5 - A[i])"),
			[]string{`model.transitions=["A[i] -> U @ A[i]","U -> A[i] @ U * max(0, 4.5 - A[i])"]`}},
	} {
		exact := strings.Contains(c.keys, `"exact"`)
		if !exact && !strings.Contains(c.keys, `"realizations"`) {
			c.keys += `,"realizations":64`
		}
		rule := map[measure.Warning]measure.Rule{
			measure.ZeroQuorumTime: measure.Quorum, measure.SeveralBestFixedPoints: measure.Quorum,
			measure.ZeroSettlingTime: measure.Band,
		}
		run := func(text []byte) (*design.Sweep, []compute.Result, bool) {
			s, err := design.Read(text)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			learnLengths(t, s)
			var whole []method.Range // as far as a precision could take the cells
			for cell := range s.Cells() {
				whole = append(whole, method.Range{Cell: cell, Count: s.Realizations})
			}
			all := summarizeBy(t, s, computeRanges(t, s, whole...).Pieces, rule[c.warning])
			return s, all, slices.ContainsFunc(all, func(r compute.Result) bool {
				return warns(r, c.warning) || warns(r, "baseline_"+c.warning)
			})
		}
		if !exact {
			c.keys += `,"seed":1`
		}
		text := []byte("{" + c.keys + "}")
		s, before, warned := run(text)
		settings := remedyFor(s, before, c.warning)
		if !warned || (settings == nil) == (c.byHand == nil) {
			t.Errorf("%s: %s is %v, with the remedy %v", c.keys, c.warning, warned, settings)
			continue
		}
		settings = append(settings, c.byHand...)
		if _, after, warned := run(must(spec.Override(text, settings...))); warned {
			t.Errorf("%s: %v leaves %s: %+v", c.keys, settings, c.warning, after[0].Summary)
		}
	}
}
