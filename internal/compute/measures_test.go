package compute_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/report"
	"waggle/internal/schedule"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/testkit/sweeptest"
)

const withQuorum = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":200,"quorum":0.7},"t_max":100,"seed":1,` + sharp

func TestRealizationsAverageToTheirRow(t *testing.T) {
	t.Parallel()
	const observed = `,"observe":{"margin":"abs(A[1] - A[2]) / N"},"realizations":700`
	for _, keys := range []string{
		withQuorum + observed,
		withQuorum + observed + `,"until":"settled"`,
		strings.Replace(withQuorum, `"t_max":100`, `"t_max":12`, 1) + `,"until":"quorum","realizations":700`,
		zealotModel + `,"parameters":{"quality":[1,1.1],"zealots":[0.1,0.05],"swarm_size":40,"quorum":0.7},"t_max":20,"seed":1` + observed,
	} {
		s := specOf(t, keys)
		pieces := computeAll(t, s, mixed.Kernels()[0], 1e6, nil)
		for _, rule := range []measure.Rule{measure.Fluctuation, measure.Band} {
			r := summarizeBy(t, s, pieces, rule)[s.Cells()-1]
			all := must(analysis.RecomputeRealizations(t.Context(), r.Cell, piecesOf(r.Cell, pieces), analysis.Choice{}, rule, mixed.Kernels()[0]))
			columns := make([][]float64, 6)
			for row, err := range report.RealizationTable(all).Rows {
				for i, value := range must(row, err) {
					if x, _ := value.Float(); !math.IsNaN(x) {
						columns[i] = append(columns[i], x)
					}
				}
			}
			q := r.Quorum
			want := []float64{699.0 / 2, r.PBest.Value, r.TSS.Value, 1 + q.PCorrect.Value, q.Time.Value}
			for _, o := range r.Observed {
				want = append(want, o.Value)
			}
			for i, mean := range want {
				if got := stat.Mean(columns[i], nil); math.IsNaN(got) != math.IsNaN(mean) || math.Abs(got-mean) > 1e-11 {
					t.Errorf("%s: column %d averages to %v, and the row has %v", keys, i, got, mean)
				}
			}
			if len(columns[3]) != int(math.Round(700*q.PDecided.Value)) || !(math.Abs(stat.StdDev(columns[4], nil)-q.TimeSD) < 1e-11) {
				t.Errorf("%s: %d decided, and the row has %+v", keys, len(columns[3]), q)
			}
		}
	}
}

func TestStoppingChangesNoDecision(t *testing.T) {
	t.Parallel()
	byQuorum := func(until string) compute.Result {
		s := specOf(t, withQuorum+`,"realizations":900,"until":"`+until+`"`)
		return summarizeBy(t, s, computeAll(t, s, mixed.Kernels()[0], 1e9, nil), measure.Quorum)[1]
	}
	full := byQuorum("t_max")
	if want := full.FBest * full.Quorum.PCorrect.Value / full.Quorum.Time.Value; math.Abs(full.Psi.Value/want-1) > 1e-14 || !(full.Chi.Error > 0) {
		t.Errorf("ψ is %v, want %v; χ is %v", full.Psi, want, full.Chi)
	}
	for _, until := range []string{"quorum", "settled"} {
		if r := byQuorum(until); fmt.Sprint(r.Quorum, r.Chi) != fmt.Sprint(full.Quorum, full.Chi) {
			t.Errorf("until %s gives %v and χ = %v, and full runs %v and %v", until, r.Quorum, r.Chi, full.Quorum, full.Chi)
		}
	}
	for _, r := range results(t, specOf(t, withQuorum+`,"realizations":64,"until":"quorum"`)) {
		if len(r.Warnings) > 0 || !math.IsNaN(r.PBest.Value) || !math.IsNaN(r.Chi.Value) {
			t.Errorf("with no plateau: %+v", r.Summary)
		}
	}
}

func TestAskingForMoreChangesNoReleasedColumn(t *testing.T) {
	lines := func(keys string) []string {
		s := specOf(t, keys+`,"realizations":99`)
		return strings.Split(csvOf(t, s, computeAll(t, s, mixed.Kernels()[0], 1e9, nil)), "\n")
	}
	plain := strings.Replace(withQuorum, `,"quorum":0.7`, "", 1)
	more := lines(plain + `,"observe":{"u":"U"}`)
	for i, line := range lines(plain) {
		if !strings.HasPrefix(more[i], line) || line != "" && strings.Count(more[i][len(line):], ",") != 3 {
			t.Errorf("%s\nbecomes\n%s", line, more[i])
		}
	}
}

func TestUndecidedRunsAreNotDroppedInSilence(t *testing.T) {
	s := specOf(t, strings.Replace(withQuorum, `"t_max":100`, `"t_max":20`, 1)+`,"realizations":200,"until":"quorum"`)
	r := summarizeBy(t, s, computeAll(t, s, mixed.Kernels()[0], 1e9, nil), measure.Quorum)
	if !slices.Contains(r[0].Warnings, measure.Undecided) || !slices.Contains(r[1].Warnings, measure.BaselineUndecided) {
		t.Errorf("with p_decided %v the warnings are %v and %v", r[0].Quorum.PDecided, r[0].Warnings, r[1].Warnings)
	}
}

func TestObservedValuesOfAnySizeAndSign(t *testing.T) {
	r := results(t, specOf(t, sweeptest.SmallSwarm+`,"observe":{"a":"A[1]","huge":"-1e300 * A[1]","tiny":"1e-300 * A[1]",
		"shifted":"1e9 + A[1]","constant":"N","undefined":"1 / (A[1] - A[1])"}`))[0]
	numbers := func(o measure.Observed, scale, shift float64) []float64 {
		return []float64{(o.Value - shift) / scale, o.Error / math.Abs(scale), o.SD / math.Abs(scale)}
	}
	want := numbers(r.Observed[0], 1, 0)
	for i, got := range [][]float64{numbers(r.Observed[1], -1e300, 0), numbers(r.Observed[2], 1e-300, 0), numbers(r.Observed[3], 1, 1e9)} {
		if !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("%s gives %v, want %v", r.Cell.Traits.Observed[i+1], got, want)
		}
	}
	if !slices.Contains(r.Warnings, measure.NoSpread) || !slices.Contains(r.Warnings, measure.ObservedNotFinite) {
		t.Errorf("the warnings are %v", r.Warnings)
	}
}

func TestABadRateVoidsItsCellAloneAndAlwaysInTheSameWords(t *testing.T) {
	s := specOf(t, `"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ U * (room - A[i]) / 9","A[i] -> U @ A[i]"]},
		"parameters":{"quality":[1,2],"swarm_size":20},"vary":{"room":[10.5,30]},"t_max":3,"realizations":1500,"seed":1`)
	pieces := computeAll(t, s, mixed.Kernels()[0], 1e9, nil)
	r := summarize(t, s, pieces)
	if fmt.Sprint(r[0].Warnings) != "[bad_rate]" || !math.IsNaN(r[0].PBest.Value) || !strings.Contains(r[0].Detail, "= 11") || r[1].Detail != "" || !(r[1].PBest.Value > 0) {
		t.Fatalf("got %+v and %+v", r[0].Summary, r[1].Summary)
	}
	var others []method.Piece
	for first := 1500 - 75; first >= 0; first -= 75 {
		others = append(others, computeRanges(t, s, method.Range{First: first, Count: 75}).Pieces...)
	}
	if again := summarize(t, s, others)[0]; again.Detail != r[0].Detail {
		t.Errorf("%q, and in other lanes %q", r[0].Detail, again.Detail)
	}
	_, err := analysis.SumDistribution(r[0].Cell, piecesOf(r[0].Cell, pieces))
	sweeptest.WantRefusal(t, err, r[0].Detail)
}

func TestARunawayModelEndsAtTheCap(t *testing.T) {
	s := specOf(t, runaway)
	if _, err := schedule.NewCosts(s).Total(t.Context()); err != nil {
		t.Fatal("it should look cheap: ", err)
	}
	_, err := (&compute.Computer{Kernel: mixed.Kernels()[0]}).Compute(t.Context(), s, []method.Range{{Count: 1}}, nil, nil)
	if _, capped := errors.AsType[*sim.EventLimitError](err); !capped {
		t.Errorf("got %v", err)
	}
}

// runaway is slow while the options are level, as they stay in the mean field.
const runaway = `"model":{"states":{"U":"rest","V":0,"A[i]":10},"define":{"pace":"if(A[1] == A[2], 1, 1e12)"},
	"transitions":["A[i] -> A[j] @ A[i]","U -> V @ U * pace","V -> U @ V * pace"]},
	"parameters":{"quality":[1,1]},"t_max":100,"realizations":1,"seed":1`

func TestABatchThatRunsOutOfTimeLosesAndRepeatsNothing(t *testing.T) {
	t.Parallel()
	for _, until := range []spec.Until{spec.UntilTMax, spec.UntilQuorum, spec.UntilSettled} {
		s := specOf(t, withQuorum+`,"realizations":700,"until":"`+string(until)+`"`)
		computer, jobs := compute.Computer{Kernel: mixed.Kernels()[0]}, 0
		var pieces []method.Piece
		for rounds := []schedule.Round{schedule.FirstRound(s)}; len(rounds) > 0; jobs++ {
			var batch schedule.Batch
			must(schedule.NewCosts(s).Fill(t.Context(), &batch, &rounds[0], math.Inf(1)))
			computed := must(computer.Compute(t.Context(), s, batch.Ranges, nil, func() bool { return true }))
			pieces, rounds = append(pieces, computed.Pieces...), append(rounds[1:], batch.Rounds(computed.Left)...)
		}
		if jobs < 15 || csvOf(t, s, pieces) != csvOf(t, s, computeAll(t, s, mixed.Kernels()[0], 1e9, nil)) {
			t.Errorf("until %s: %d jobs, or another table", until, jobs)
		}
	}
}
