package validation

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/meanfield"
)

func TestFixedPointsMatchTheReference(t *testing.T) {
	cases := must(load[struct {
		cellCase
		Points []struct {
			F        []float64 `json:"f"`
			Unstable int       `json:"unstable_directions"`
			Largest  float64   `json:"max_real_eigenvalue"`
		} `json:"fixed_points"`
	}]("fixed_points.json"))
	if len(cases) != 52 {
		t.Fatalf("%d cases", len(cases))
	}
	for _, c := range cases {
		s := must(c.spec(""))
		set := must(meanfield.FixedPoints(t.Context(), lastCell(s).Network(), meanfield.Thorough))
		interior := slices.DeleteFunc(set.Points, func(p meanfield.Point) bool { return slices.Min(p.F) == 0 })
		if len(interior) != len(c.Points) || set.Gap != "" {
			t.Errorf("%s: %d points and gap %q, want %d", describe(s), len(interior), set.Gap, len(c.Points))
		}
		for _, want := range c.Points {
			if !slices.ContainsFunc(interior, func(p meanfield.Point) bool {
				return floats.Distance(p.F, want.F, math.Inf(1)) <= 1e-8 && p.UnstableDirections == want.Unstable &&
					math.Abs(p.MaxRealEigenvalue-want.Largest) <= 1e-6*max(1, want.Largest)
			}) {
				t.Errorf("%s: %+v is not among %+v", describe(s), want, interior)
			}
		}
	}
}

func bifurcations(t *testing.T, s *design.Sweep) (found []analysis.Bifurcation) {
	for _, b := range must(analysis.FindFixedPoints(t.Context(), s)).Bifurcations() {
		if b.Response == s.Responses[len(s.Responses)-1].Name() {
			found = append(found, b)
		}
	}
	return found
}

func TestFoldsMatchTheReferenceInBothDirections(t *testing.T) {
	for _, c := range must(load[struct {
		cellCase
		Along string     `json:"along"`
		Range [2]float64 `json:"range"`
		Folds []float64  `json:"folds"`
	}]("folds.json")) {
		along := func(from, to float64) []analysis.Bifurcation {
			return bifurcations(t, must(c.spec(`,"vary":{%q:{"from":%v,"to":%v,"count":7}}`, c.Along, from, to)))
		}
		up, down := along(c.Range[0], c.Range[1]), along(c.Range[1], c.Range[0])
		if !slices.Equal(up, down) || !slices.EqualFunc(up, c.Folds, func(b analysis.Bifurcation, want float64) bool {
			return b.Kind == meanfield.Fold && math.Abs(b.Value-want) <= 1e-4
		}) {
			t.Errorf("%s %s: %v upwards and %v downwards, want folds at %v", c.Parameters, c.Response, up, down, c.Folds)
		}
	}
}

func TestBifurcationsOfHardAxes(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]analysis.Bifurcation{
		// Pais et al.: 4v³/(v²−1)². The axis has a value right on it.
		`"model":"value_sensitive","parameters":{"quality":[3,3]},"vary":{"inhibition":[1,1.6875,2]}`: {{Value: 1.6875, Kind: "pitchfork"}},
		// With no discovery or inhibition, an option invades the empty swarm at λ = 1/q.
		`"parameters":{"quality":[5,10],"discovery":0,"inhibition":0},"vary":{"interdependence":[0.01,0.5]}`: {{Value: 0.1, Kind: "transcritical"}, {Value: 0.2, Kind: "transcritical"}},
		// The slow eigenvalue, −d·f₀/f, is 10⁸ times smaller than the other, and always negative.
		`"model":"generic","parameters":{"quality":[1,1],"abandonment":0.01,"recruitment":100,"inhibition":0},"vary":{"discovery":[0.005,0.05]}`: nil,
		// Both folds lie within a six-hundredth of the axis.
		`"parameters":{"quality":[9,10],"interdependence":0.2},"vary":{"quality_1":{"from":1,"to":1000,"count":6,"scale":"log"}}`: {{Value: 9.538, Kind: "fold"}, {Value: 11.065, Kind: "fold"}},
		// A parameter of one's own may be negative.
		`"model":{"states":{"A[i]":"rest"},"transitions":["A[j] -> A[i] @ A[j] * (exp(level) + (A[i] / N)^2)"]},"parameters":{"quality":[1,1]},"vary":{"level":[-5,3]}`: {{Value: math.Log(0.25), Kind: "pitchfork"}},
	} {
		if !strings.Contains(text, "states") {
			text += `,"responses":[]`
		}
		found := must(analysis.FindFixedPoints(t.Context(), must(design.Read([]byte(`{`+text+`}`)))))
		if got := found.Bifurcations(); len(found.Gaps) > 0 || !slices.EqualFunc(got, want, func(a, b analysis.Bifurcation) bool {
			return a.Kind == b.Kind && math.Abs(a.Value-b.Value) < map[bool]float64{true: 1e-3, false: 1e-6}[a.Kind == "fold"]
		}) {
			t.Errorf("%s: got %v with the gaps %v, want %v", text, got, found.Gaps, want)
		}
	}
}

func TestBifurcationsMatchClosedForms(t *testing.T) {
	t.Parallel()
	assertAgree(t, must(ClosedFormBifurcations(t.Context())), 9)
}

func TestTypedFixedPointsMatchTheReference(t *testing.T) {
	assertAgree(t, must(NetworkFixedPoints()), 50)
}

func TestBranchesAreUnbrokenOnALogAxis(t *testing.T) {
	s := must(design.Read([]byte(`{"model":"best_of_n","responses":[],"parameters":{"quality":[5,5]},
		"vary":{"social":{"from":0.01,"to":1000,"count":6,"scale":"log"}}}`)))
	var stable [][2]float64
	for _, b := range must(analysis.FindFixedPoints(t.Context(), s)).Diagrams[0].Branches() {
		if b.Points[0].Stable() && len(b.Points) > 10 {
			stable = append(stable, [2]float64{b.Values[0], b.Values[len(b.Values)-1]})
		}
	}
	if len(stable) != 3 || stable[0][0] != 0.01 || stable[1][1] != 1000 || stable[2][1] != 1000 || stable[1][0]-stable[0][1] > 1e-4 {
		t.Errorf("the stable branches cover %v", stable)
	}
}

// The paper's Methods give f_α from f₀ for the linear response, up to the sign of a root.
func TestLinearFixedPointsMatchThePapersClosedForm(t *testing.T) {
	const inhibition, discovery = 0.7, 0.1
	qualities := []float64{8, 9, 10}
	s := must(design.Read([]byte(`{"responses":[],"parameters":{"quality":[8,9,10],"inhibition":0.7},"vary":{"interdependence":[0.1,0.5,0.9]}}`)))
	checked := 0
	for cell, set := range must(analysis.FindFixedPoints(t.Context(), s)).Sets {
		lambda := s.Cell(cell).Coordinates[0]
		for _, p := range set.Points {
			for option, f := range p.F {
				b := (lambda+inhibition)*p.Uncommitted() - 1/qualities[option] - inhibition
				root := math.Sqrt(b*b - 4*inhibition*p.Uncommitted()*(1-lambda)*discovery)
				if checked++; !(math.Abs(math.Abs(2*inhibition*f+b)-root) < 1e-10) {
					t.Errorf("λ = %v: %v does not satisfy it", lambda, p.F)
				}
			}
		}
	}
	if checked <= 9 {
		t.Errorf("only %d values checked", checked)
	}
}
