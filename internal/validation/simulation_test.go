package validation

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"waggle/internal/design"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func assertAgree(t *testing.T, comparisons []Comparison, atLeast int) {
	t.Helper()
	if len(comparisons) < atLeast {
		t.Errorf("%d comparisons, want at least %d", len(comparisons), atLeast)
	}
	for _, c := range comparisons {
		if !c.Agrees() {
			t.Errorf("%+v", c)
		}
	}
}

func TestEnsemblesMatchAnIndependentSimulator(t *testing.T) {
	assertAgree(t, must(Ensembles(t.Context(), 1024)), 32*7)
}

func TestStateMatchesTheMasterEquation(t *testing.T) {
	assertAgree(t, must(MasterEquation(t.Context(), 20_000, 500)), 288)
}

func TestComparisonsNoticeARateThatIsThreePercentOff(t *testing.T) {
	disagrees := func(c Comparison) bool { return !c.Agrees() }
	c := must(load[masterCase]("master_equation.json"))[4]
	process := processOf(lastCell(must(c.spec(""))))
	process.System.Options[1].Recruitment *= 1.03
	if !slices.ContainsFunc(must(c.At[2].compare(t.Context(), "", process, 100, cohort{process.Start, 20_000})), disagrees) {
		t.Error("the master equation did not notice")
	}
	e := must(load[ensembleCase]("ensembles.json"))[0]
	e.Parameters = bytes.Replace(e.Parameters, []byte("[9, 10]"), []byte("[9.27, 10]"), 1)
	if !slices.ContainsFunc(must(e.compare(t.Context(), 1024))[1:], disagrees) {
		t.Error("the ensemble's simulated measures did not notice")
	}
}

// A third option that is next to never discovered changes nothing, but sends the cell down the float64 path.
func TestFloat64PathMatchesTheMasterEquation(t *testing.T) {
	for _, c := range must(load[masterCase]("master_equation.json"))[4:6] {
		process := processOf(lastCell(must(c.spec(""))))
		rare := process.System.Options[0]
		rare.Discovery = 1e-15
		process.System.Options, process.Start = append(process.System.Options, rare), append(process.Start, 0)
		if !process.NeedsFloat64() {
			t.Fatal("the cell stays on the float32 kernels")
		}
		exact := c.At[1]
		exact.Mean, exact.SD, exact.PLead = append(exact.Mean, 0), append(exact.SD, 0), append(exact.PLead, 0)
		assertAgree(t, must(exact.compare(t.Context(), "float64", process, 20, cohort{process.Start, 10_000}))[:6], 6)
	}
}

// With no way back, each agent is still uncommitted at t with probability e^(−(d₁+d₂)t).
func TestRareDiscoveryHappensAtItsRate(t *testing.T) {
	const runs = 20_000
	for _, c := range []struct{ other, t float64 }{{1e-9, 500}, {1e-4, 1e6}} {
		s := must(design.Read(fmt.Appendf(nil, `{"model":"generic","responses":[],"parameters":{"quality":[1,2],"swarm_size":1000,
			"discovery":[1e-9,%g],"abandonment":0,"recruitment":0,"inhibition":0}}`, c.other)))
		total := 1e-9 + c.other
		want := runs * 1000 * 1e-9 / total * -math.Expm1(-total*c.t)
		fractions := must(stateAt(t.Context(), processOf(s.Cell(0)), c.t, cohort{[]int{0, 0}, runs}))[0]
		got := 0.0
		for _, f := range fractions {
			got += f * 1000
		}
		if got == 0 || math.Abs(got-want) > standardErrors*math.Sqrt(want) {
			t.Errorf("beside a rate of %g: %v discoveries, want %v", c.other, got, want)
		}
	}
}

// A long test has more seeds, and so notices a smaller fault.
func TestErrorBarsAreHonest(t *testing.T) {
	t.Parallel()
	checkErrorBars(t, 100, 1)
}

func checkErrorBars(t *testing.T, seeds, settledPoints int) {
	for _, c := range slices.Concat(must(Coverages(t.Context(), seeds)), must(SettledCoverages(t.Context(), seeds, settledPoints))) {
		if !c.Honest() {
			t.Errorf("%+v", c)
		}
	}
}

func TestTypedModelsMatchTheirMasterEquations(t *testing.T) {
	t.Parallel()
	assertAgree(t, must(NetworkMoments(t.Context(), 20_000)), 180)
	assertAgree(t, must(NetworkQuorums(t.Context(), 10_000)), 2*12*4)
	assertAgree(t, must(NoisyVoter(t.Context(), 2000)), 52)
}

func TestBuiltInModelsAgreeWithTheirTypedForms(t *testing.T) {
	t.Parallel()
	assertAgree(t, must(TypedForms(t.Context(), 512)), 5*2*3)
}

// chi runs a sweep of the paper's model, and returns χ by point and non-linear response.
func chi(t *testing.T, quality float64, rest string) (points [][]float64) {
	for _, r := range must(runJSON(t.Context(), fmt.Sprintf(`{"seed":1,"parameters":{"quality":[%g,10],"interdependence":0.6},%s}`, quality, rest))) {
		if r.Cell.Curve == 0 {
			points = append(points, nil)
		} else {
			points[len(points)-1] = append(points[len(points)-1], r.Chi.Value)
		}
	}
	return points
}

func TestThePapersClaims(t *testing.T) {
	const sharp, smoothBounded = 1, 2
	lambdas := []float64{0.1, 0.2, 0.3, 0.6, 0.9}
	curves := chi(t, 9, `"realizations":1024,"vary":{"interdependence":[0.1,0.2,0.3,0.6,0.9]}`)
	for i, point := range curves {
		if lambdas[i] >= 0.2 && !(slices.Min(point) > 1) {
			t.Errorf("χ at λ = %v is %v, want all above 1", lambdas[i], point)
		}
		if slices.Min(point) != point[smoothBounded] {
			t.Errorf("χ at λ = %v is %v, want the smooth bounded sigmoid weakest", lambdas[i], point)
		}
		for response, value := range point {
			if !(value <= curves[1][response]) {
				t.Errorf("response %d has a higher χ at λ = %v than at 0.2", response, lambdas[i])
			}
		}
	}
	peak := func(quality float64) float64 {
		return slices.Max(slices.Concat(chi(t, quality, `"realizations":512,"vary":{"interdependence":[0.15,0.2,0.3]},
			"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`)...))
	}
	if peaks := []float64{peak(8), curves[1][sharp], peak(9.5)}; !(peaks[0] < peaks[1] && peaks[1] < peaks[2]) {
		t.Errorf("peaks for q₁ = 8, 9, 9.5 are %v, want them rising", peaks)
	}
	noisier := chi(t, 9, `"realizations":512,"vary":{"discovery":[0.25,0.4]}`)
	for response, quiet := range curves[3] {
		if !(quiet < noisier[0][response] && noisier[0][response] < noisier[1][response]) {
			t.Errorf("response %d: χ does not rise with discovery: %v, then %v", response, quiet, noisier)
		}
	}
}

func TestFiveOptionsDeadlockOnlyUnderLinearInhibition(t *testing.T) {
	r := must(runJSON(t.Context(), `{"seed":1,"realizations":256,"parameters":{"quality":[6,7,8,9,10],"interdependence":0.45,"swarm_size":200},
		"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]}`))
	if !(r[0].FBestSim < 0.2 && r[1].FBestSim > 0.7) {
		t.Errorf("the leader holds %v under linear and %v under sigmoid inhibition", r[0].FBestSim, r[1].FBestSim)
	}
}
