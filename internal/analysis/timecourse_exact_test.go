package analysis_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

// death has 40 agents, of which a share is alive at first. Each of those dies at a rate.
func death(alive, rate float64) string {
	return fmt.Sprintf(`"model":{"states":{"X":"alive * N","Y":"rest"},"committed":["X","Y"],"transitions":["X -> Y @ rate * X"]},
		"parameters":{"quality":[1,1],"swarm_size":40,"alive":%g,"rate":%g}`, alive, rate)
}

const paperSwarm = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":30},
	"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`

// trySolving gives the time course of a spec's last cell, as it is after the spec has been stored.
func trySolving(t *testing.T, keys string) (*analysis.TimeCourse, error) {
	t.Helper()
	s := sweeptest.Must(design.Load(sweeptest.Read(t, `"method":"exact",`+keys).JSON(), engine.Version))
	return analysis.RecomputeTimeCourse(t.Context(), s.Cell(s.Cells()-1), nil, analysis.Choice{}, mixed.Kernels()[0])
}

func solved(t *testing.T, keys string) *analysis.TimeCourse {
	t.Helper()
	return sweeptest.Must(trySolving(t, keys))
}

func valuesAt(c *analysis.TimeCourse, group, edge int) []float64 {
	return []float64{c.Mean[group][edge], c.SD[group][edge], c.Q10[group][edge], c.Q50[group][edge], c.Q90[group][edge]}
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-9 })
}

// checkSurvivors wants the state X of 40 agents to be binomial, with the chance alive·e⁻ᵗ.
func checkSurvivors(t *testing.T, course *analysis.TimeCourse, alive float64) {
	t.Helper()
	group := slices.Index(analysis.Groups(course.Cell), "X")
	for edge, time := range course.Times {
		b := distuv.Binomial{N: 40, P: alive * math.Exp(-time)}
		want := []float64{b.Mean() / 40, b.StdDev() / 40}
		for _, p := range []float64{0.1, 0.5, 0.9} {
			count := 0.0
			for b.CDF(count) < p {
				count++
			}
			want = append(want, count/40)
		}
		if got := valuesAt(course, group, edge); !near(got, want) {
			t.Errorf("at t = %v it has %v, want %v", time, got, want)
		}
	}
}

func TestPureDeathLeavesABinomialNumber(t *testing.T) {
	t.Parallel()
	course := solved(t, death(1, 1)+`,"t_max":6,"bin_width":0.25`)
	if len(course.Times) != 25 || course.Times[24] != 6 || !course.Exact || course.Empty() {
		t.Fatalf("its times are %v", course.Times)
	}
	checkSurvivors(t, course, 1)
}

func TestTheExactTimeCourseBeginsWithARandomStart(t *testing.T) {
	t.Parallel()
	checkSurvivors(t, solved(t, death(0.33, 1)+`,"start":"random","t_max":3,"bin_width":0.5`), 0.33)
}

func TestTheExactTimeCourseAgreesWithASimulation(t *testing.T) {
	t.Parallel()
	for _, keys := range []string{
		paperSwarm + `,"t_max":8,"bin_width":0.5`,
		sweeptest.ZealotModel + `,"parameters":{"quality":[1,1.2],"zealots":0.1,"swarm_size":20},"t_max":6`,
		// Both go on past the condition.
		death(0.8, 1) + `,"start":"random","reach":{"half":"X <= 20"},"until":"half","t_max":3,"bin_width":0.5`,
	} {
		const runs = 4000
		c, pieces := lastCell(t, fmt.Sprintf(`%s,"realizations":%d,"seed":1`, keys, runs))
		sampled := sweeptest.Must(analysis.RecomputeTimeCourse(t.Context(), c, pieces, analysis.Choice{}, mixed.Kernels()[0]))
		exact := solved(t, keys)
		if !slices.Equal(exact.Times, sampled.Times) || len(exact.Mean) != len(sampled.Mean) {
			t.Fatalf("the rows differ: %v and %v", exact.Times, sampled.Times)
		}
		for group, name := range analysis.Groups(c) {
			for edge, time := range exact.Times {
				got, want := valuesAt(sampled, group, edge), valuesAt(exact, group, edge)
				// The sd's error is twice that of the mean at a kurtosis of 17. A quantile may fall on the next count.
				sem, agent := want[1]/math.Sqrt(runs), 1/float64(c.Size())
				for i, tolerance := range []float64{4 * sem, 8 * sem, agent, agent, agent} {
					if !(math.Abs(got[i]-want[i]) <= tolerance+1e-9) {
						t.Errorf("%s at t = %v is simulated as %v, and solved as %v", name, time, got, want)
					}
				}
			}
		}
	}
}

func TestTheExactTimeCourseDependsNeitherOnBinsNorOnTheUnitOfTime(t *testing.T) {
	t.Parallel()
	for _, pair := range [][2]string{
		{paperSwarm + `,"t_max":60,"bin_width":20`, paperSwarm + `,"t_max":60,"bin_width":0.02`},
		{paperSwarm + `,"t_max":0.3,"bin_width":0.1`, paperSwarm + `,"t_max":0.3,"bin_width":0.001`},
		{paperSwarm + `,"t_max":1e6,"bin_width":2.5e5`, paperSwarm + `,"t_max":1e6,"bin_width":1000`},
		{death(1, 1) + `,"t_max":4`, death(1, 1e-12) + `,"t_max":4e12,"bin_width":1e12`},
		{death(1, 1) + `,"t_max":4`, death(1, 1e6) + `,"t_max":"4 / rate","bin_width":"1 / rate"`},
		{death(1, 1) + `,"t_max":"auto"`, death(1, 1e-3) + `,"t_max":"auto"`},
	} {
		coarse, fine := solved(t, pair[0]), solved(t, pair[1])
		every := (len(fine.Times) - 1) / (len(coarse.Times) - 1)
		for group := range coarse.Mean {
			for edge, time := range coarse.Times {
				if a, b := valuesAt(coarse, group, edge), valuesAt(fine, group, edge*every); !near(a, b) {
					t.Fatalf("%s\ngives %v at t = %v, and\n%s\ngives %v", pair[0], a, time, pair[1], b)
				}
			}
		}
	}
}

func TestAnExactTimeCourseHasTheLengthOfASimulation(t *testing.T) {
	t.Parallel()
	if times := solved(t, death(1, 1)).Times; len(times) != 501 || times[500] != 500 {
		t.Errorf("by default it has %d times, up to %v", len(times), slices.Max(times))
	}
	// The last of 40 agents dies after about 4 lifetimes.
	auto := solved(t, death(1, 1e-4)+`,"t_max":"auto"`).Times
	if end := slices.Max(auto); end < 4e4 || end > 1e6 || len(auto) < 100 || len(auto) > 2001 {
		t.Errorf("with auto it has %d times, up to %v", len(auto), end)
	}
	if times := solved(t, death(1, 0.01)+`,"t_max":"auto","bin_width":1`).Times; times[1] != 1 || len(times) < 400 {
		t.Errorf("with bins of 1 it has %d times, of which the second is %v", len(times), times[1])
	}
	if times := solved(t, death(1, 1)+`,"t_max":1e12,"bin_width":"auto"`).Times; slices.Max(times) != 1e12 || len(times) > 2001 {
		t.Errorf("with automatic bins it has %d times, up to %v", len(times), slices.Max(times))
	}
}

func TestAnExactTimeCourseIsRefusedWithItsFix(t *testing.T) {
	t.Parallel()
	for keys, words := range map[string]string{
		death(1, 1) + `,"t_max":1e15,"bin_width":1e-9`:                                        "raise bin_width",
		strings.Replace(death(1, 1), "rate * X", "rate * (X - 9.5)", 1):                       "no time course, because",
		`"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":1000}`:             "MiB of one request; lower swarm_size",
		`"parameters":{"quality":[8,9,10],"interdependence":0.6,"swarm_size":60},"t_max":1e4`: "give a t_max of at most",
	} {
		_, err := trySolving(t, keys)
		sweeptest.WantRefusal(t, err, words)
	}
}
