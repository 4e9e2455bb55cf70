package compute_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method/simulated"
	"waggle/internal/report"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

const (
	solved = `,"method":"exact"`
	// The gambler has X of N coins, and wins one at the rate up.
	gambler = `"model":{"states":{"X":"stake","Y":"rest"},"committed":["X","Y"],"transitions":["Y -> X @ up","X -> Y @ 1"]},
		"reach":{"ruin":"X == 0","fortune":"X == N"},"until":["ruin","fortune"],"seed":1,"t_max":5000,"bin_width":10`
	epidemic = `"model":{"states":{"S":"rest","I":1,"R":0},"committed":["I","R"],
		"transitions":["S -> I @ 2 * S * I / N","I -> R @ I"]},"seed":1,"t_max":200`
)

func onlyResult(t *testing.T, keys string) *compute.Result { return &results(t, specOf(t, keys))[0] }

func estimateOf(t *testing.T, r *compute.Result, name string) measure.Estimate {
	t.Helper()
	column, ok := r.Cell.Traits.Lookup(name)
	if !ok {
		t.Fatalf("there is no column %s", name)
	}
	return column.Estimate(r.Cell.Traits, &r.Summary)
}

// wantColumn allows four standard errors, or rounding where there are none.
func wantColumn(t *testing.T, r *compute.Result, name string, want float64) {
	t.Helper()
	got := estimateOf(t, r, name)
	if allowed := 1e-10 * math.Abs(want); !(math.Abs(got.Value-want) <= allowed || math.Abs(got.Value-want) <= 4*got.Error) {
		t.Errorf("%s: %s is %v, want %v", r.Cell.Method, name, got, want)
	}
}

func realizationsOf(t *testing.T, keys string, kernel mixed.Kernel, count int) []measure.Realization {
	runs := simulated.NewEnsemble(specOf(t, keys).Cell(0), kernel)
	return must(runs.Realizations(t.Context(), 0, count, measure.Fluctuation))
}

func TestGamblersRuin(t *testing.T) {
	t.Parallel()
	const size, stake = 20.0, 6.0
	for _, method := range []string{solved, `,"realizations":4000`} {
		game := func(up float64) *compute.Result {
			return onlyResult(t, fmt.Sprintf(`%s,"parameters":{"quality":[1,1],"swarm_size":%v,"stake":%v,"up":%v},
				"observe":{"coins":"X"}%s`, gambler, size, stake, up, method))
		}
		fair := game(1)
		wantColumn(t, fair, "p_fortune", stake/size)
		wantColumn(t, fair, "p_ruin", 1-stake/size)
		wantColumn(t, fair, "t_fortune", (size*size-stake*stake)/6) // a third as many steps, at two in a unit of time
		wantColumn(t, fair, "t_ruin", stake*(2*size-stake)/6)
		wantColumn(t, fair, "coins", stake)
		if len(fair.Warnings) > 0 || !math.IsNaN(fair.PBest.Value) {
			t.Errorf("every game ends, with no plateau, but the row has %v and p_best %v", fair.Warnings, fair.PBest)
		}
		wantColumn(t, game(1.2), "p_fortune", (1-math.Pow(1.2, -stake))/(1-math.Pow(1.2, -size)))
	}
}

func TestEpidemicDiesEarlyOrReachesItsFinalSize(t *testing.T) {
	t.Parallel()
	const large = epidemic + `,"parameters":{"quality":[1,1],"swarm_size":5000},"realizations":2000,
		"reach":{"extinction":"I == 0","outbreak":"I + R >= N / 2"},"observe":{"size":"R / N"}`
	competing := onlyResult(t, large+`,"until":["extinction","outbreak"]`)
	wantColumn(t, competing, "p_extinction", 0.5) // 1/R₀, of the branching process
	var sizes []float64
	for _, r := range realizationsOf(t, large+`,"until":"extinction"`, mixed.Kernels()[0], 2000) {
		if !math.IsNaN(r.Reached[1]) {
			sizes = append(sizes, r.Observed[0])
		}
	}
	const finalSize = 0.7968121300 // z = 1 − exp(−2z)
	mean, spread := stat.MeanStdDev(sizes, nil)
	if math.Abs(mean-finalSize) > 4*spread/math.Sqrt(float64(len(sizes))) {
		t.Errorf("outbreaks end at %v, want %v", mean, finalSize)
	}
	if got := estimateOf(t, competing, "p_outbreak").Value; got != float64(len(sizes))/2000 {
		t.Errorf("%d of the same paths break out, but p_outbreak is %v", len(sizes), got)
	}
}

func TestSimulatedConditionsAgreeWithSolvedOnes(t *testing.T) {
	t.Parallel()
	const builtIn = `"responses":[],"seed":1,"t_max":3000,"observe":{"lead":"A[2] - A[1]"},
		"reach":{"apart":"abs(A[1] - A[2]) >= 9","busy":"U <= 9","first":"A[1] >= 8"},
		"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":20,"quorum":0.5`
	for _, keys := range []string{
		epidemic + `,"parameters":{"quality":[1,1],"swarm_size":40},"observe":{"size":"R"},
			"reach":{"over":"I == 0","peak":"I >= 8","half":"R >= N / 2"},"until":["over","half"]`,
		builtIn + `},"until":["first","quorum"]`,
		builtIn + `,"quorum_after":6},"until":"apart"`,
	} {
		exact, simulation := onlyResult(t, keys+solved), onlyResult(t, keys+`,"realizations":4000`)
		for _, column := range measure.ForPeople(measure.Fluctuation, exact.Cell.Traits) {
			wantColumn(t, simulation, column.Name, estimateOf(t, exact, column.Name).Value)
		}
		for i, p := range exact.Reached {
			if got := simulation.Reached[i].TimeSD; !(math.Abs(got/p.TimeSD-1) < 0.15) {
				t.Errorf("%s: the spread of time %d is %v, want %v", keys, i, got, p.TimeSD)
			}
		}
		if len(exact.Warnings)+len(simulation.Warnings) > 0 {
			t.Errorf("%s: every run stops, but the warnings are %v and %v", keys, exact.Warnings, simulation.Warnings)
		}
	}
}

// The swarms take in every engine: float32 with one slice and with several, float64, typed with and without time, and
// the kernels of space.
func TestConditionThatIsAQuorumHasItsBits(t *testing.T) {
	t.Parallel()
	const les, short = `"responses":[],"parameters":{"interdependence":0.6,"quorum":0.6,`, `,"t_max":40`
	const voters = `"model":{"states":{"A[i]":"rest"},"transitions":["A[i] -> A[j] @ A[i] * %s"]},
		"parameters":{"quality":[1,1],"swarm_size":36,"quorum":0.6},"space":{"type":"lattice","degree":4},"t_max":10`
	for _, swarm := range []string{
		les + `"quality":[9,10],"swarm_size":300}` + short,
		les + `"quality":[9,10,8],"swarm_size":100}` + short,
		les + `"quality":[9,10],"swarm_size":3000},"bin_width":20` + short,
		les + `"quality":[9,10],"swarm_size":100,"discovery":1e-5,"initial":0.1}` + short,
		les + `"quality":[9,10],"swarm_size":64},"space":{"type":"lattice","degree":4}` + short,
		rampModel + `,"parameters":{"quality":[1,1.1],"swarm_size":200,"quorum":0.6},"t_max":10`,
		`"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ U * quality[i]"]},
			"parameters":{"quality":[1,1.5],"swarm_size":5000,"quorum":0.6},"t_max":10`,
		fmt.Sprintf(voters, "A[j] / N"),
		fmt.Sprintf(voters, "(A[j] / N)^2"),
	} {
		const count, won = 24, `,"reach":{"won":"max(k, A[k]) >= quorum[1] * N"}`
		swarm += `,"seed":1,"observe":{"second":"A[2]"}`
		plain := realizationsOf(t, swarm, mixed.Kernels()[0], count)
		if !slices.ContainsFunc(plain, func(r measure.Realization) bool { return r.Decision > 0 }) {
			t.Fatalf("%s: no run decides", swarm)
		}
		for _, kernel := range mixed.Kernels() {
			watched, stopped := realizationsOf(t, swarm+won, kernel, count), realizationsOf(t, swarm+won+`,"until":"won"`, kernel, count)
			atQuorum := realizationsOf(t, swarm+won+`,"until":"quorum"`, kernel, count)
			for i, want := range plain {
				times := []float64{watched[i].Reached[0], stopped[i].Reached[0], stopped[i].TQuorum, atQuorum[i].Reached[0]}
				watched[i].Reached = nil
				if fmt.Sprint(times) != fmt.Sprint(slices.Repeat([]float64{want.TQuorum}, 4)) ||
					fmt.Sprint(watched[i]) != fmt.Sprint(want) || stopped[i].Observed[0] != atQuorum[i].Observed[0] {
					t.Fatalf("%s on %v: the times are %v and the run is %v, want %v", swarm, kernel, times, watched[i], want)
				}
			}
		}
	}
}

// In float32, 9999999/2 rounds to 5000000 and a sum of such counts loses its last digit.
func TestThresholdsAreExactInALargeSwarm(t *testing.T) {
	t.Parallel()
	const keys = `"model":{"states":{"S":"rest","I":4999000,"R":0},"committed":["I","R"],"transitions":["S -> I @ 900","I -> R @ 90"]},
		"parameters":{"quality":[1,1],"swarm_size":9999999},"observe":{"ill":"I + R"},"seed":1,"t_max":5,"until":"half",
		"reach":{"half":"%s"}`
	for _, condition := range []string{"I + R >= N / 2", "I + R == 5000000", "5 * (I + R) > 25000000 - 1", "S < I + R"} {
		for _, kernel := range mixed.Kernels() {
			for _, r := range realizationsOf(t, fmt.Sprintf(keys, condition), kernel, 70) {
				if r.Observed[0] != 5e6 {
					t.Fatalf("%s on %v stops at %v", condition, kernel, r.Observed[0])
				}
			}
		}
	}
}

// On a regular graph the voters' count is a fair game.
func TestVotersOnALatticeWinInProportion(t *testing.T) {
	t.Parallel()
	r := onlyResult(t, `"model":{"states":{"X":4,"Y":"rest"},"committed":["X","Y"],"transitions":["X -> Y @ X * Y / N","Y -> X @ X * Y / N"]},
		"parameters":{"quality":[1,1],"swarm_size":16},"space":{"type":"lattice","degree":4},"observe":{"x":"X"},
		"reach":{"lost":"X == 0","won":"X == 12"},"until":["lost","won"],"t_max":1000,"bin_width":50,"realizations":3000,"seed":1`)
	wantColumn(t, r, "p_won", 1.0/3)
	wantColumn(t, r, "x", 12*estimateOf(t, r, "p_won").Value)
}

func TestWarningsOfConditions(t *testing.T) {
	t.Parallel()
	const swarm = epidemic + `,"parameters":{"quality":[1,1],"swarm_size":30},"realizations":200,`
	for keys, want := range map[string]measure.Warning{
		`"reach":{"over":"I == 0","all":"R > N"},"until":"over"`:               measure.NeverReached,
		`"reach":{"over":"I == 0","all":"R > N"},"until":"over"` + solved:      measure.NeverReached,
		`"reach":{"half":"R >= N / 2"},"until":"half"`:                         measure.Undecided,
		`"reach":{"half":"R >= N / 2"},"until":"half"` + solved:                measure.Undecided,
		`"reach":{"begun":"I == 1"},"until":"begun"`:                           measure.NoSpread,
		`"reach":{"over":"I == 0"},"until":"over","precision":{"t_over":1e-3}`: measure.PrecisionNotReached,
	} {
		if got := onlyResult(t, swarm+keys).Warnings; !slices.Equal(got, []measure.Warning{want}) {
			t.Errorf("%s: got %v, want %s", keys, got, want)
		}
	}
}

func TestSettlingLosesNoCondition(t *testing.T) {
	t.Parallel()
	const keys = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":200},"responses":[],"t_max":200,"seed":1,
		"realizations":400,"reach":{"high":"A[2] >= 0.87 * N"}`
	full, settled := onlyResult(t, keys).Reached[0], onlyResult(t, keys+`,"until":"settled"`).Reached[0]
	if full != settled || full.Share.Value == 0 {
		t.Errorf("got %v, and in full %v", settled, full)
	}
}

func TestTableOfRealizationsHasTheTimes(t *testing.T) {
	t.Parallel()
	s := specOf(t, gambler+`,"parameters":{"quality":[1,1],"swarm_size":9,"stake":4,"up":1},"observe":{"coins":"X"},"realizations":300`)
	pieces := computeAll(t, s, mixed.Kernels()[0], 1e5, nil)
	r := &summarizeBy(t, s, pieces, measure.Fluctuation)[0]
	all := must(analysis.RecomputeRealizations(t.Context(), r.Cell, piecesOf(r.Cell, pieces), analysis.Choice{}, 0, mixed.Portable))
	table, columns := report.RealizationTable(all), map[string][]float64{}
	for row, err := range table.Rows {
		for i, value := range must(row, err) {
			if x, _ := value.Float(); !math.IsNaN(x) {
				columns[table.Columns[i]] = append(columns[table.Columns[i]], x)
			}
		}
	}
	for _, name := range []string{"coins", "t_ruin", "t_fortune"} {
		if got, want := stat.Mean(columns[name], nil), estimateOf(t, r, name).Value; !(math.Abs(got-want) < 1e-11) {
			t.Errorf("%s averages to %v, and the row has %v", name, got, want)
		}
	}
}

func TestConditionsAreInTheKeyAndInTheStoredSpec(t *testing.T) {
	t.Parallel()
	const swarm = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":20,"quorum":0.7},"seed":1`
	const two = `,"reach":{"a":"U == 0","b":"A[1] > 5"}`
	for _, method := range []string{"", solved, `,"variants":[{"label":"x"},{"label":"y","method":"exact"}]`} {
		seen := map[string]string{}
		for _, keys := range []string{
			"", `,"reach":{"a":"U == 0"}`, `,"reach":{"a":"U == 1"}`, two, two + `,"until":"a"`, two + `,"until":"b"`,
			two + `,"until":["a","b"]`, two + `,"until":["a","quorum"]`, two + `,"until":"quorum"`,
		} {
			s := specOf(t, swarm+keys+method)
			key, loaded := compute.Key(s.Cell(s.Cells()-1)), must(design.Load(s.JSON(), s.Engine))
			if other, taken := seen[string(key)]; taken {
				t.Errorf("%s has the key of %s", keys+method, other)
			}
			if seen[string(key)] = keys; !bytes.Equal(key, compute.Key(loaded.Cell(s.Cells()-1))) {
				t.Errorf("%s is stored as %s", keys+method, s.JSON())
			}
		}
	}
}

func TestFaultyConditionsAreRefused(t *testing.T) {
	t.Parallel()
	for keys, words := range map[string]string{
		`"reach":{"quorum":"I == 0"}`:                                 `already has a meaning under "until"`,
		`"reach":{"Settled":"I == 0"}`:                                `already has a meaning under "until"`,
		`"reach":{"t_max":"I == 0"}`:                                  `already has a meaning under "until"`,
		`"reach":{"best":"I == 0"}`:                                   "p_best is already a column",
		`"reach":{"lead_1":"I == 0"}`:                                 "p_lead_1 is already a column",
		`"reach":{"a":"I == 0","a_sd":"I == 1"}`:                      "t_a_sd is already the column of another condition",
		`"reach":{"a":"I == 0"},"observe":{"t_a":"I"}`:                "t_a is already the column of an observed value",
		`"reach":{"a":"I"}`:                                           "compares nothing",
		`"reach":{"a":"t > 3"}`:                                       "cannot use t",
		`"reach":{"a":"sigma(I / N) > 0.5"}`:                          "calls sigma",
		`"reach":{"a":"I == 0"},"until":"b"`:                          "is not a condition",
		`"reach":{"a":"I == 0"},"until":[]`:                           "must name a condition",
		`"reach":{"a":"I == 0"},"until":["a","a"]`:                    "twice",
		`"reach":{"a":"I == 0"},"until":["a","settled"]`:              "cannot compete",
		`"reach":{"a":"I == 0"},"until":["a","quorum"]`:               "needs a quorum",
		`"reach":{"a":"I == 0"},"until":"a","precision":{"t_ss":0.1}`: "is measured on the plateau",
	} {
		_, err := design.Read([]byte(strings.Join([]string{"{" + epidemic, `"parameters":{"quality":[1,1]}`, keys + "}"}, ",")))
		sweeptest.WantRefusal(t, err, words)
	}
}

func TestAutomaticLengthWaitsForConditions(t *testing.T) {
	t.Parallel()
	keys := strings.Replace(gambler, `"t_max":5000,"bin_width":10`, `"t_max":"auto"`, 1)
	r := onlyResult(t, keys+`,"parameters":{"quality":[1,1],"swarm_size":20,"stake":6,"up":1},"realizations":4000`)
	wantColumn(t, r, "t_fortune", (20*20-6*6)/6.0)
	if len(r.Warnings) > 0 {
		t.Errorf("with t_max = %v the row has %v", r.Cell.TMax, r.Warnings)
	}
}
