package validation_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"waggle/internal/analysis"
	"waggle/internal/compute"
	"waggle/internal/meanfield"
	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

const (
	// Each agent is On at the time t with the probability (1 − exp(−4·k·t))/4, whatever the others do.
	switches = `"model":{"states":{"Off":"rest","On":0},"transitions":["Off -> On @ k * Off","On -> Off @ 3 * k * On"]},"seed":1`
	sirModel = `"model":{"states":{"S":"rest","I":1,"R":0},"transitions":["S -> I @ 2 * S * I / N","I -> R @ I"]},"seed":1`
)

func rowOf(t *testing.T, keys string) compute.Result {
	t.Helper()
	return sweeptest.Results(t, sweeptest.Read(t, keys))[0]
}

// wantWithin allows four standard errors, and rounding.
func wantWithin(t *testing.T, what string, got measure.Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= 4*got.Error+1e-12) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestIndependentAgentsWithNoOptionsAreBinomial(t *testing.T) {
	const size = 20
	law := distuv.Binomial{N: size, P: 0.25}
	for how, tolerance := range map[string]float64{
		`"method":"exact"`: 1e-12, `"t_max":200`: 0.01, `"t_max":200,"until":"settled"`: 0.01,
		`"t_max":200,"space":{"type":"complete"}`: 0.01,
	} {
		s := sweeptest.Read(t, switches+`,"parameters":{"k":1,"swarm_size":20},"realizations":500,`+how)
		pieces := sweeptest.Pieces(t, s, mixed.Kernels()[0], 1e9, nil)
		row := sweeptest.Summarize(t, s, pieces, measure.Fluctuation)[0]
		wantWithin(t, how+": Off", row.Observed[0].Estimate, 0.75)
		wantWithin(t, how+": On", row.Observed[1].Estimate, 0.25)
		if math.Abs(row.Observed[1].SD*size/law.StdDev()-1) > 2*tolerance || row.Warnings != nil {
			t.Errorf("%s gives the spread %v and %v", how, row.Observed[1].SD, row.Warnings)
		}
		if s.InSpace { // A link joins two states with the probability 2·p·(1 − p).
			wantWithin(t, "active_links", row.Structure.ActiveLinks, 0.375)
		}
		d := sweeptest.Must(analysis.SumDistribution(row.Cell, sweeptest.PiecesOf(row.Cell, pieces)))
		for on := range size + 1 {
			want := law.Prob(float64(on))
			if math.Abs(d.Probabilities[1][on]-want) > tolerance || math.Abs(d.Probabilities[0][size-on]-want) > tolerance {
				t.Errorf("%s: %d are On with the probability %v, want %v", how, on, d.Probabilities[1][on], want)
			}
		}
	}
}

func TestAnEpidemicWithNoOptionsDiesEarlyOrReachesItsFinalSize(t *testing.T) {
	const fates = `,"reach":{"out":"I == 0","major":"I + R >= N / 10"},"until":["out","major"]`
	early := rowOf(t, sirModel+fates+`,"parameters":{"swarm_size":5000},"realizations":2000,"t_max":"auto"`)
	wantWithin(t, "the chance of early extinction", early.Reached[0].Share, 0.5) // 1/R₀

	const finalSize = 0.7968121300200202 // z = 1 − exp(−2z)
	major := rowOf(t, sirModel+`,"parameters":{"swarm_size":5000},"realizations":1000,"t_max":60,
		"observe":{"size":"if(R > N / 10, R / N, 0)","major":"R > N / 10"}`)
	if size := major.Observed[0].Value / major.Observed[1].Value; math.Abs(size-finalSize) > 0.003 {
		t.Errorf("a major outbreak reaches %v", size)
	}
	if early.Warnings != nil || major.Warnings != nil {
		t.Errorf("the warnings are %v and %v", early.Warnings, major.Warnings)
	}
}

func TestAnEpidemicWithNoOptionsIsTheSameSolvedSimulatedAndInSpace(t *testing.T) {
	keys := sirModel + `,"parameters":{"swarm_size":30},"realizations":2000,"t_max":40,"reach":{"out":"I == 0"}`
	exact := rowOf(t, keys+`,"method":"exact"`)
	for _, how := range []string{``, `,"space":{"type":"complete"}`} {
		row := rowOf(t, keys+how)
		wantWithin(t, "t_out"+how, row.Reached[0].Time, exact.Reached[0].Time.Value)
		for state, name := range row.Cell.Traits.Observed {
			wantWithin(t, name+how, row.Observed[state].Estimate, exact.Observed[state].Value)
		}
	}
}

func TestTheEndemicStateOfAModelWithNoOptionsIsAFixedPoint(t *testing.T) {
	s := sweeptest.Read(t, `"model":{"states":{"S":"rest","I":5},"transitions":["S -> I @ R0 * S * I / N","I -> S @ I"]},
		"vary":{"R0":[0.5,4]}`)
	found := sweeptest.Must(analysis.FindFixedPoints(t.Context(), s))
	for cell, want := range []float64{0, 0.75} { // 1 − 1/R₀
		points := found.Sets[cell].Points
		stable := points[slices.IndexFunc(points, meanfield.Point.Stable)].Fractions()
		if len(points) != cell+1 || len(stable) != 2 || math.Abs(stable[1]-want) > 1e-12 {
			t.Errorf("cell %d has %+v", cell, points)
		}
	}
	if b := found.Bifurcations(); len(b) != 1 || math.Abs(b[0].Value-1) > 1e-5 {
		t.Errorf("the bifurcations are %+v", b)
	}
	if got := found.Regions(); !slices.Equal(got, []meanfield.Region{meanfield.DiesOut, meanfield.Monostable}) {
		t.Errorf("the regions are %v", got)
	}
	var csv bytes.Buffer
	if err := report.FixedPointTable(found).WriteCSV(&csv); err != nil || !strings.Contains(csv.String(), "steepness,S,I,stable") {
		t.Errorf("%v: %s", err, &csv)
	}
}

// Among ten agents, one run's noise hides the approach long before the mean of all runs has arrived.
func TestTheMeansOfStatesAreRightOrWarnedOfAtAnyRunLength(t *testing.T) {
	for _, size := range []int{10, 1000} {
		for _, relaxations := range []float64{0.5, 1, 2, 3, 4, 6, 8, 12, 40} {
			row := rowOf(t, switches+fmt.Sprintf(`,"parameters":{"k":0.25,"swarm_size":%d},"t_max":%v,"bin_width":%v`,
				size, relaxations, relaxations/200))
			if !slices.Contains(row.Warnings, measure.TMaxTooShort) {
				wantWithin(t, fmt.Sprintf("On, of %d at %v", size, relaxations), row.Observed[1].Estimate, 0.25)
			} else if relaxations == 40 {
				t.Errorf("a long run of %d agents has %v", size, row.Warnings)
			}
		}
	}
}

func TestRunsThatSpreadAboutASteadyMeanAreWarnedOf(t *testing.T) {
	row := rowOf(t, `"model":{"states":{"X":"rest","Y":"N / 2"},"transitions":["X -> Y @ X * Y / N","Y -> X @ X * Y / N"]},
		"parameters":{"swarm_size":50},"t_max":20,"bin_width":0.1,"seed":1`)
	if !slices.Contains(row.Warnings, measure.TMaxTooShort) {
		t.Errorf("voters who are on their way to a consensus have %v", row.Warnings)
	}
}

func TestAutoSettlesAModelWithNoOptionsInAnyUnitOfTime(t *testing.T) {
	for _, size := range []int{10, 300} {
		var means []float64
		for _, k := range []float64{0.001, 1000} {
			row := rowOf(t, switches+fmt.Sprintf(`,"parameters":{"k":%v,"swarm_size":%d},"t_max":"auto"`, k, size))
			wantWithin(t, "On", row.Observed[1].Estimate, 0.25)
			if means = append(means, row.Cell.TMax*k); row.Warnings != nil {
				t.Errorf("%d agents at the rate %v have %v", size, k, row.Warnings)
			}
		}
		if math.Abs(means[0]/means[1]-1) > 1e-9 {
			t.Errorf("%d agents run for %v", size, means)
		}
	}
}

func TestTheOrderOfStatesChangesNoMeanAndNoWarning(t *testing.T) {
	const transitions = `"transitions":["X -> Y @ X * (Y + Z) / N","Y -> X @ Y / 2"]},"parameters":{"swarm_size":40},"seed":1`
	exact := rowOf(t, `"model":{"states":{"X":"rest","Y":0,"Z":4},`+transitions+`,"method":"exact"`)
	for _, states := range []string{`"X":"rest","Y":0,"Z":4`, `"Z":4,"Y":0,"X":"rest"`} {
		row := rowOf(t, `"model":{"states":{`+states+`},`+transitions)
		for i, name := range row.Cell.Traits.Observed {
			wantWithin(t, name, row.Observed[i].Estimate, exact.Observed[strings.Index("XYZ", name)].Value)
		}
		if row.Warnings != nil { // not even no_spread, of Z
			t.Errorf("%s gives %v", states, row.Warnings)
		}
	}
}

// One agent walks round a ring of the most states that a model may have.
func TestEveryStateOfTheLargestModelHasItsMean(t *testing.T) {
	states, transitions := []string{`"Idle":"rest"`, `"X0":1`}, []string{`"X254 -> X0 @ X254"`}
	for i := 1; i < 255; i++ {
		states, transitions = append(states, fmt.Sprintf(`"X%d":0`, i)), append(transitions, fmt.Sprintf(`"X%d -> X%d @ X%[1]d"`, i-1, i))
	}
	keys := fmt.Sprintf(`"model":{"states":{%s},"transitions":[%s]},"parameters":{"swarm_size":2},"seed":1`,
		strings.Join(states, ","), strings.Join(transitions, ","))
	wantWithin(t, "the last state", rowOf(t, keys+`,"method":"exact"`).Observed[255].Estimate, 0.5/255)
	if row := rowOf(t, keys+`,"realizations":64,"t_max":20`); row.Observed[0].Value != 0.5 || row.Observed[255].Value != 0 {
		t.Errorf("after a few steps the means are %v", row.Observed)
	}
}
