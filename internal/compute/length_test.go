package compute_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

// learnLengths runs a sweep's pilots, and gives their events.
func learnLengths(t *testing.T, s *design.Sweep) (events uint64) {
	computer := compute.Computer{Kernel: mixed.Kernels()[0]}
	for cell := 0; cell < s.Cells(); cell = s.PointOf(cell).End {
		if s.Cell(cell).AwaitsLength {
			choice, ofPoint, err := computer.Choose(t.Context(), s, cell)
			s.Learn(must(choice, err))
			events += ofPoint
		}
	}
	return events
}

// runAuto gives the results of a spec with "t_max": "auto", and its pilots' events as a share of the others.
func runAuto(t *testing.T, keys string) (results []compute.Result, share float64) {
	s := sweeptest.Read(t, keys+`,"t_max":"auto","seed":1`)
	pilots := learnLengths(t, s)
	var whole []method.Range
	for cell := range s.Cells() {
		whole = append(whole, method.Range{Cell: cell, Count: s.Realizations})
	}
	computed := sweeptest.Ranges(t, s, whole...)
	return sweeptest.Summarize(t, s, computed.Pieces, measure.Fluctuation), float64(pilots) / float64(computed.Events)
}

const (
	// voters have no drift, so the mean field says nothing of how long they take.
	voters = `"model":{"states":{"X":"rest","Y":"N / 2"},"committed":["X","Y"],
		"transitions":["X -> Y @ k * X * Y / N","Y -> X @ k * X * Y / N"]}`
	generic = `"model":"generic","responses":[],"parameters":{"quality":[1,2],"swarm_size":100,
		"discovery":["0.1 * k","0.12 * k"],"abandonment":"0.1 * k","recruitment":["4 * k","5 * k"],"inhibition":"3 * k"`
	lattice = `"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ k * U * quality[i] * (0.02 + A[i] / N)",
		"A[i] -> U @ k * A[i] * (0.02 + 4 * sum(j != i, A[j]) / N)"]},"space":{"type":"lattice","degree":4}`
)

func TestAutoAvoidsItsWarningsAndAddsAtMostAQuarter(t *testing.T) {
	t.Parallel()
	const paper = `"parameters":{"quality":[9,10],"swarm_size":200,"interdependence":0.6`
	for name, keys := range map[string]string{
		"the paper's":      paper + `}`,
		"until settled":    paper + `},"until":"settled"`,
		"until a quorum":   paper + `,"quorum":0.6},"until":"quorum"`,
		"a late quorum":    paper + `,"quorum":0.6,"quorum_after":300},"responses":[]`,
		"a rare discovery": paper + `,"discovery":2e-5},"responses":[]`,
		"a tie":            `"parameters":{"quality":[10,10],"swarm_size":300,"interdependence":0.6},"responses":[]`,
		"voters":           voters + `,"parameters":{"quality":[1,1],"swarm_size":100,"k":1,"quorum":1}`,
		"voters' quorum":   voters + `,"parameters":{"quality":[1,1],"swarm_size":300,"k":1,"quorum":0.9},"until":"quorum"`,
		"a long wait":      strings.Replace(longWait, `,"bin_width":10`, "", 1),
		"given bins":       generic + `,"k":1},"bin_width":0.05`,
		"a lattice":        lattice + `,"parameters":{"quality":[1,3],"swarm_size":36,"k":1}`,
	} {
		results, share := runAuto(t, keys)
		for _, r := range results {
			t.Logf("%s: %v, pilots add %.2f, t_ss %.3g, t_quorum %.3g, %v",
				name, r.Cell.Length, share, r.TSS.Value, r.Quorum.Time.Value, r.Warnings)
			if warns(r, measure.TMaxTooShort) || warns(r, measure.BinsTooWide) || warns(r, measure.Undecided) ||
				warns(r, measure.SwarmEmpty) || r.Cell.Length != results[0].Cell.Length {
				t.Errorf("%s: %v gives %v", name, r.Cell.Length, r.Warnings)
			}
		}
		if share > 0.25 {
			t.Errorf("%s: the pilots add %.2f", name, share)
		}
	}
}

func TestAnAutoRowIsThatOfItsValues(t *testing.T) {
	t.Parallel()
	const keys = `"parameters":{"quality":[9,10],"swarm_size":100,"quorum":0.5},"responses":[],"realizations":70`
	results, _ := runAuto(t, keys+`,"vary":{"interdependence":[0.5,0.9]}`)
	for _, r := range results {
		point := fmt.Sprintf(`,"vary":{"interdependence":%v}`, r.Cell.Varied)
		plain := sweeptest.Read(t, keys+point+fmt.Sprintf(`,"seed":1,"t_max":%v,"bin_width":%v`, r.Cell.TMax, r.Cell.BinWidth))
		want := sweeptest.Results(t, plain)[0]
		if fmt.Sprint(r.Summary) != fmt.Sprint(want.Summary) || !reflect.DeepEqual(compute.Key(r.Cell), compute.Key(want.Cell)) {
			t.Errorf("%v gives %+v, and as numbers %+v", r.Cell.Length, r.Summary, want.Summary)
		}
		alone := sweeptest.Read(t, strings.Replace(keys, ":70", ":1000000", 1)+point+`,"seed":1,"t_max":"auto"`)
		for _, kernel := range mixed.Kernels() {
			choice, _, err := (&compute.Computer{Kernel: kernel}).Choose(t.Context(), alone, 0)
			if err != nil || choice.Length != r.Cell.Length {
				t.Errorf("alone on %v the point gets %v (%v), and among others %v", kernel, choice, err, r.Cell.Length)
			}
		}
	}
}

func TestAutoFollowsTheUnitOfTime(t *testing.T) {
	t.Parallel()
	for _, keys := range []string{
		generic + `,"quorum":0.6}`, voters + `,"parameters":{"quality":[1,1],"swarm_size":50,"quorum":1}`,
		lattice + `,"parameters":{"quality":[1,3],"swarm_size":36,"quorum":0.6}`,
	} {
		results, _ := runAuto(t, keys+`,"vary":{"k":[1,1000,0.001]},"realizations":512`)
		base := results[0]
		for _, r := range results[1:] {
			k := r.Cell.Varied[0]
			if math.Abs(r.Cell.TMax*k/base.Cell.TMax-1) > 1e-12 || r.Cell.Settings().Bins != base.Cell.Settings().Bins {
				t.Errorf("%s: rates times %v give %v, against %v", keys, k, r.Cell.Length, base.Cell.Length)
			}
			agree := func(a, b measure.Estimate, scale float64) bool {
				return math.Abs(a.Value*scale-b.Value) <= 4*math.Hypot(a.Error*scale, b.Error)
			}
			if !agree(r.TSS, base.TSS, k) || !agree(r.Quorum.Time, base.Quorum.Time, k) || !agree(r.PBest, base.PBest, 1) {
				t.Errorf("%s: rates times %v give %+v, against %+v", keys, k, r.Summary, base.Summary)
			}
		}
	}
}

func TestASearchInVainEndsSoonWithTheWarning(t *testing.T) {
	t.Parallel()
	const unreachable = `"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":500,"quorum":0.999},"responses":[]`
	for _, c := range []struct {
		keys    string
		warning measure.Warning
	}{
		{`"parameters":{"quality":[9,10],"interdependence":0.3,"swarm_size":20},"responses":[]`, measure.Switching},
		{`"parameters":{"quality":[9,10],"interdependence":0.05,"swarm_size":500},"responses":[]`, measure.Deadlock},
		{unreachable, measure.Undecided},
		{unreachable + `,"until":"quorum"`, measure.Undecided},
		{voters + `,"parameters":{"quality":[1,1],"swarm_size":50,"k":1,"quorum":[1,2]}`, measure.Undecided},
		{voters + `,"parameters":{"quality":[1,1],"swarm_size":50,"k":0,"quorum":1}`, measure.Undecided},
		{`"model":{"states":{"X":"rest","Y":"N / 5","Z":"N / 5"},"committed":["X","Y"],"transitions":[
			"X -> Y @ X * (Y + 1) / N","Y -> Z @ Y * (Z + 1) / N","Z -> X @ Z * (X + 1) / N"]},
			"parameters":{"quality":[1,1],"swarm_size":200}`, measure.Switching},
	} {
		s := sweeptest.Read(t, c.keys+`,"t_max":"auto","seed":1,"realizations":64`)
		events := learnLengths(t, s)
		r := sweeptest.Results(t, s)[0]
		t.Logf("%v after %.2g events: %v", r.Cell.Length, float64(events), r.Warnings)
		if events > 3e8 || r.Cell.TMax > 5000 || !slices.Contains(r.Warnings, c.warning) {
			t.Errorf("%s: %d events give %v and %v", c.keys, events, r.Cell.Length, r.Warnings)
		}
	}
}
