package meanfield

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/model"
)

// The two searches share no bounds and no Jacobian.
func TestTypedSearchFindsWhatTheBuiltInOneDoes(t *testing.T) {
	t.Parallel()
	random, complete := rand.New(rand.NewPCG(5, 5)), 0
	const systems = 300
	for i := range systems {
		s := randomSystem(random, i%3 > 0)
		s.Options = s.Options[:min(3, len(s.Options))]
		want, got := solved(t, networkOf(s), Thorough), solved(t, asTyped(networkOf(s)), Thorough)
		if got.Gap == "" {
			complete++
		}
		for _, p := range got.Points {
			if !slices.ContainsFunc(want.Points, func(q Point) bool {
				return floats.EqualApprox(p.F, q.F, 1e-8) && p.Stable() == q.Stable()
			}) || got.Gap == "" && len(got.Points) != len(want.Points) {
				t.Errorf("%+v has %d points, and typed %d, with %+v", s, len(want.Points), len(got.Points), p)
				break
			}
		}
	}
	if complete < systems*98/100 {
		t.Errorf("only %d searches were complete", complete)
	}
}

func TestAFewAgentsCanTopplePointsBeyondTheSigmoidsJump(t *testing.T) {
	for steepness, stable := range map[float64]bool{2: false, 500: true} {
		n := networkOf(model.System{
			Response: model.Response{Type: model.Sigmoid, Threshold: 0.3, Steepness: steepness},
			Options:  []model.Rates{{Abandonment: 0.1, Recruitment: 1, Inhibition: 0.1}, {Abandonment: 0.1, Recruitment: 0.9, Inhibition: 1}},
		})
		for _, network := range []*model.Network{n, asTyped(n)} {
			if p := solved(t, network, Thorough).Points[0]; !floats.EqualApprox(p.F, []float64{0.9, 0}, 1e-12) || p.Stable() != stable {
				t.Errorf("with steepness %v the first point is %+v", steepness, p)
			}
		}
	}
}

func TestConservedTotalsAddNoEigenvalue(t *testing.T) {
	// Two castes, of 300 and 700, relax at the rates 3 and 4.
	set := solved(t, typed(t, `"S":300,"A[i]":0,"W":"rest","Z":0`, `"S -> A[1] @ S","A[1] -> S @ 2 * A[1]","W -> A[2] @ 3 * W","A[2] -> W @ A[2]"`), Thorough)
	if p := set.Points; len(p) != 1 || set.Gap != "" || !floats.EqualApprox(p[0].States, []float64{0.2, 0.1, 0.525, 0.175, 0}, 1e-14) ||
		math.Abs(p[0].MaxRealEigenvalue+3) > 1e-12 {
		t.Errorf("got %+v", set)
	}
}

func TestWhatIsNotShownIsNotComplete(t *testing.T) {
	t.Parallel()
	for transitions, want := range map[string]Gap{
		`"A[j] -> A[i] @ A[i] * A[j] / N"`:                                            Continuum,
		`"A[1] -> A[2] @ A[1] * (A[1] > 300)", "A[2] -> A[1] @ A[2] / 10"`:            SearchLimit, // it rests on the step
		`"A[j] -> A[i] @ A[j] * (0.1 + (A[i] > A[j] + 100))"`:                         SearchLimit,
		`"A[j] -> A[i] @ A[j] * (0.01 + (A[i] / N)^2)"`:                               "",
		`"A[j] -> A[i] @ A[j] * (1.001 + sin(200 * A[i] / N))", "A[1] -> A[2] @ 0.5"`: "",
	} {
		if set := solved(t, typed(t, `"A[i]":"rest"`, transitions), Thorough); set.Gap != want {
			t.Errorf("%s gives the gap %q and %d points", transitions, set.Gap, len(set.Points))
		}
	}
}

func TestManyOptionsStillGiveTheirWinners(t *testing.T) {
	t.Parallel()
	n := networkOf(les(0.6, 1, model.PaperResponses[1], 3, 4, 5, 6, 7, 8, 9, 10))
	best := []bool{7: true}
	want, got := leadingFractions(solved(t, n, Quick), best), solved(t, asTyped(n), Quick)
	if fractions := leadingFractions(got, best); got.Gap != SearchLimit || !slices.Contains(fractions, slices.Max(want)) {
		t.Errorf("the leader has %v, want %v; the gap is %q", fractions, want, got.Gap)
	}
}

func TestThePlaneIsTheSameForATypedModel(t *testing.T) {
	n := networkOf(les(0.6, 1, model.PaperResponses[0], 9, 10))
	a1, a2, _ := PlaneOf(t.Context(), n)(0.2, 0.5)
	b1, b2, possible := PlaneOf(t.Context(), asTyped(n))(0.2, 0.5)
	if _, _, outside := PlaneOf(t.Context(), asTyped(n))(0.6, 0.5); !possible || outside || math.Hypot(a1-b1, a2-b2) > 1e-14 || a1 >= 0 {
		t.Errorf("(%v, %v) and (%v, %v)", a1, a2, b1, b2)
	}
}
