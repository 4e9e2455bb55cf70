package meanfield

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"waggle/internal/model"
)

func powerLawVoter(t *testing.T, a float64) *model.Network {
	return typed(t, `"A[i]":"rest"`,
		fmt.Sprintf(`"A[1] -> A[2] @ 0.6 * A[1] * (A[2] / N)^%[1]v","A[2] -> A[1] @ 0.4 * A[2] * (A[1] / N)^%[1]v"`, a))
}

func TestPowerLawsHaveTheEigenvaluesOfTheirLimits(t *testing.T) {
	for _, a := range []float64{0.5, 0.9, 0.975, 0.99, 0.998, 1.002, 1.01, 1.025, 2} {
		// The inner point has f₁/f₂ = (2/3)^(1/(1 − a)).
		ratio := math.Pow(2./3, 1/(1-a))
		f1, f2 := ratio/(1+ratio), 1/(1+ratio)
		want := map[string]float64{"+\x00": -0.4, "\x00+": -0.6, "++": (a - 1) * 0.6 * math.Pow(f2, a-1)}
		if a < 1 {
			want["+\x00"], want["\x00+"] = math.Inf(1), math.Inf(1)
		}
		set := solved(t, powerLawVoter(t, a), Thorough)
		if len(set.Points) != 3 || set.Gap != "" {
			t.Errorf("a = %v: %+v", a, set)
		}
		for _, p := range set.Points {
			got, want := p.MaxRealEigenvalue, want[p.support()]
			if got != want && !(math.Abs(got/want-1) < 1e-4) || p.support() == "++" && math.Abs(p.F[0]/f1-1) > 1e-4 {
				t.Errorf("a = %v: %+v, want the eigenvalue %v", a, p, want)
			}
		}
	}
}

func TestBifurcationsOfSingularRates(t *testing.T) {
	t.Parallel()
	const (
		some  = `"U":"rest","A[i]":"N / 10"`
		leave = `,"A[i] -> U @ A[i] * (0.1 + %v * sum(j != i, A[j]) / N)"`
	)
	for _, c := range []struct {
		states, transitions string
		from, to            float64
		want                Bifurcation
	}{
		{`"A[i]":"rest"`, `"A[j] -> A[i] @ (0.2 + 0.2 * i) * A[j] * (A[i] / N)^%v"`, 0.5, 2, Bifurcation{1, Transcritical}},
		{`"A[i]":"rest"`, `"A[j] -> A[i] @ i^3 * A[j] * (A[i] / N)^%v"`, 0.2, 1.7, Bifurcation{1, Transcritical}},
		{some, `"U -> A[i] @ i * U * (A[i] / N)^%v","A[i] -> U @ A[i] / 2"`, 0.5, 1.2, Bifurcation{1, Transcritical}},
		{some, `"U -> A[i] @ U * (0.01 + A[i] / sum(k, A[k]))"` + leave, 0.001, 0.01, Bifurcation{0.0044, Pitchfork}},
		{some, `"U -> A[i] @ 0.1 * U + U * A[i] / (N - U)"` + leave, 0.01, 0.1, Bifurcation{0.044, Pitchfork}},
		{some, `"U -> A[i] @ U * (%v + A[i]^2 / sum(k, A[k]^2))","A[i] -> U @ A[i]"`, 0.1, 1, Bifurcation{0.5, Pitchfork}},
	} {
		network := func(x float64) *model.Network { return typed(t, c.states, fmt.Sprintf(c.transitions, x)) }
		d, err := Trace(t.Context(), network, []float64{c.from, c.to})
		if err != nil {
			t.Fatal(err)
		}
		if got := d.Bifurcations; d.Gap != "" || len(got) != 1 || got[0].Kind != c.want.Kind ||
			math.Abs(got[0].Value/c.want.Value-1) > 1e-6 {
			t.Errorf("%s: %v with the gap %q, want %v", c.transitions, got, d.Gap, c.want)
		}
	}
}

func TestTheEmptySwarmIsAFixedPointOnlyWhereItsRatesAreDefined(t *testing.T) {
	for share, isFixed := range map[string]bool{
		"A[i] / sum(k, A[k])":                          false,
		"if(sum(k, A[k]) > 0, A[i] / sum(k, A[k]), 0)": true,
	} {
		n := typed(t, `"U":"rest","A[i]":100`, `"U -> A[i] @ i * U * `+share+`","A[i] -> U @ A[i]"`)
		set := solved(t, n, Thorough)
		empty := slices.IndexFunc(set.Points, func(p Point) bool { return p.Uncommitted() == 1 })
		if set.Gap != "" || (empty >= 0) != isFixed || isFixed && !math.IsInf(set.Points[empty].MaxRealEigenvalue, 1) {
			t.Errorf("%s: %+v", share, set)
		}
	}
}

func TestARateThatDrainsAStateInFiniteTimeHasNoFiniteEigenvalue(t *testing.T) {
	for _, rate := range []string{"sqrt(A[1])", "50"} {
		set := solved(t, typed(t, `"A[i]":"rest"`, `"A[1] -> A[2] @ `+rate+`"`), Thorough)
		if len(set.Points) != 1 || !math.IsInf(set.Points[0].MaxRealEigenvalue, -1) {
			t.Errorf("%s: %+v", rate, set)
		}
	}
}

func TestPointsAtWhichEverythingHasStoppedAreNotStable(t *testing.T) {
	n := typed(t, `"A[i]":"rest","Guide":6,"Gone":0`,
		`"Guide -> Gone @ 0.2 * Guide","A[j] -> A[i] @ if(Guide > 0, A[j] / Guide, 0)"`)
	if set := solved(t, n, Quick); set.Gap != Continuum || slices.ContainsFunc(set.Points, Point.Stable) {
		t.Errorf("got %+v", set)
	}
}
