package validation

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/meanfield"
	"waggle/internal/spec"
	"waggle/internal/sweep"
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
		set := meanfield.FixedPoints(lastCell(s).System(), meanfield.Thorough)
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

func bifurcations(t *testing.T, s *spec.Spec) (found []sweep.Bifurcation) {
	for _, b := range must(sweep.FindFixedPoints(t.Context(), s)).Bifurcations() {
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
		along := func(from, to float64) []sweep.Bifurcation {
			return bifurcations(t, must(c.spec(`,"vary":{%q:{"from":%v,"to":%v,"count":7}}`, c.Along, from, to)))
		}
		up, down := along(c.Range[0], c.Range[1]), along(c.Range[1], c.Range[0])
		if !slices.Equal(up, down) || !slices.EqualFunc(up, c.Folds, func(b sweep.Bifurcation, want float64) bool {
			return b.Kind == meanfield.Fold && math.Abs(b.Value-want) <= 1e-4
		}) {
			t.Errorf("%s %s: %v upwards and %v downwards, want folds at %v", c.Parameters, c.Response, up, down, c.Folds)
		}
	}
}

func TestBifurcationsMatchClosedForms(t *testing.T) {
	for text, want := range map[string][]sweep.Bifurcation{
		// Pais et al.: 4v³/(v²−1)². The second axis has a value right on it.
		`"model":"value_sensitive","parameters":{"quality":[3,3]},"vary":{"inhibition":{"from":0,"to":4,"count":10}}`: {{Value: 1.6875, Kind: "pitchfork"}},
		`"model":"value_sensitive","parameters":{"quality":[3,3]},"vary":{"inhibition":[1,1.6875,2]}`:                 {{Value: 1.6875, Kind: "pitchfork"}},
		// With no discovery or inhibition, an option invades the empty swarm at λ = 1/q.
		`"parameters":{"quality":[5,10],"discovery":0,"inhibition":0},"vary":{"interdependence":[0.01,0.5]}`: {{Value: 0.1, Kind: "transcritical"}, {Value: 0.2, Kind: "transcritical"}},
	} {
		got := bifurcations(t, must(spec.Read([]byte(`{"responses":[],`+text+`}`))))
		if !slices.EqualFunc(got, want, func(a, b sweep.Bifurcation) bool { return a.Kind == b.Kind && math.Abs(a.Value-b.Value) < 1e-6 }) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

// The paper's Methods give f_α from f₀ for the linear response, up to the sign of a root.
func TestLinearFixedPointsMatchThePapersClosedForm(t *testing.T) {
	const inhibition, discovery = 0.7, 0.1
	qualities := []float64{8, 9, 10}
	s := must(spec.Read([]byte(`{"responses":[],"parameters":{"quality":[8,9,10],"inhibition":0.7},"vary":{"interdependence":[0.1,0.5,0.9]}}`)))
	checked := 0
	for cell, set := range must(sweep.FindFixedPoints(t.Context(), s)).Sets {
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
