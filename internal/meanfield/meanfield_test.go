package meanfield

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/model"
)

var linear = model.Response{Type: model.Linear}

func les(lambda, inhibition float64, response model.Response, qualities ...float64) model.System {
	s := model.System{Response: response}
	for _, q := range qualities {
		s.Options = append(s.Options, model.Rates{Discovery: 0.1 * (1 - lambda), Abandonment: 1 / q, Recruitment: lambda, Inhibition: inhibition})
	}
	return s
}

func networkOf(s model.System) *model.Network {
	return model.FourRateNetwork(s, 1000, make([]int, len(s.Options)))
}

// asTyped hides that a network has four rates.
func asTyped(n *model.Network) *model.Network {
	general := *n
	general.FourRates = nil
	return &general
}

func solved(t *testing.T, n *model.Network, effort Effort) Set {
	t.Helper()
	set, err := FixedPoints(t.Context(), n, effort)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func leadingFractions(set Set, best []bool) (fractions []float64) {
	for _, p := range set.StableLedBy(best) {
		fractions = append(fractions, p.LeadingFraction())
	}
	return fractions
}

func randomSystem(random *rand.Rand, withDiscovery bool) model.System {
	rate := func() float64 { return math.Pow(10, -2+2.5*random.Float64()) }
	steepness := math.Pow(10, 5*random.Float64())
	s := model.System{Response: []model.Response{
		linear,
		{Type: model.Sigmoid, Threshold: 0.1 + 0.6*random.Float64(), Steepness: steepness},
		{Type: model.BoundedSigmoid, Threshold: random.Float64(), Steepness: steepness},
		{Type: model.Piecewise, Points: [][2]float64{{0, 0}, {0.2, random.Float64()}, {0.25, random.Float64()}, {1, 1}}},
	}[random.IntN(4)]}
	for range []int{2, 2, 2, 3, 3, 4}[random.IntN(6)] {
		o := model.Rates{Discovery: rate() / 10, Abandonment: rate() / 3, Recruitment: rate(), Inhibition: 3 * rate()}
		if !withDiscovery && random.IntN(3) > 0 {
			o.Discovery = 0
		}
		s.Options = append(s.Options, o)
	}
	return s
}

func TestRandomSystems(t *testing.T) {
	t.Parallel()
	random, multistable := rand.New(rand.NewPCG(3, 3)), 0
	for i := range 1200 {
		withDiscovery := i%3 > 0
		s := randomSystem(random, withDiscovery)
		set, index := solved(t, networkOf(s), Thorough), 0
		if set.Gap != "" {
			t.Fatalf("gap %s in %+v", set.Gap, s)
		}
		for _, p := range set.Points {
			speed := make([]float64, len(p.F))
			var occupied uint
			for option, f := range p.F {
				if f > 0 {
					occupied |= 1 << option
				}
			}
			velocity(s, p.F, occupied, speed)
			if floats.Norm(speed, math.Inf(1)) > 1e-9 || slices.Min(p.F) < 0 || floats.Sum(p.F) > 1+1e-12 {
				t.Fatalf("%v is no fixed point of %+v", p.F, s)
			}
			index += 1 - 2*(p.UnstableDirections%2)
		}
		if withDiscovery && index != 1 {
			t.Fatalf("index sum %d for %+v", index, s)
		}
		if len(set.Points) > 1 {
			multistable++
		}
		slices.Reverse(s.Options)
		relabelled := solved(t, networkOf(s), Thorough).Points
		for _, p := range set.Points {
			slices.Reverse(p.F)
			if len(relabelled) != len(set.Points) || !slices.ContainsFunc(relabelled, func(q Point) bool {
				return p.distance(q) < 1e-9 && p.UnstableDirections == q.UnstableDirections
			}) {
				t.Fatalf("relabelling changes the points of %+v", s)
			}
		}
	}
	if multistable < 300 {
		t.Errorf("only %d systems have several points", multistable)
	}
}

func TestPointsOnTheBoundary(t *testing.T) {
	t.Parallel()
	// At λ = 1 nobody discovers: the empty swarm, each option alone at 1 − 1/q, and a saddle.
	set := solved(t, networkOf(les(1, 1, linear, 9, 10)), Thorough)
	for _, want := range []Point{{F: []float64{0, 0}, UnstableDirections: 2}, {F: []float64{8. / 9, 0}}, {F: []float64{0, 0.9}}} {
		if !slices.ContainsFunc(set.Points, func(p Point) bool { return p.distance(want) < 1e-12 && p.UnstableDirections == want.UnstableDirections }) {
			t.Errorf("%+v is not among %+v", want, set.Points)
		}
	}
	if len(set.Points) != 4 || set.Gap != "" {
		t.Errorf("got %+v", set)
	}
}

func TestIncompleteSetsSaySo(t *testing.T) {
	t.Parallel()
	if gap := solved(t, networkOf(les(1, 0, linear, 10, 10)), Thorough).Gap; gap != Continuum {
		t.Errorf("a line of fixed points gives gap %q", gap)
	}
	many := solved(t, networkOf(les(0.6, 1, model.PaperResponses[1], 3, 4, 5, 6, 7, 8, 9, 10)), Quick)
	best := []bool{7: true}
	if fractions := leadingFractions(many, best); many.Gap != SearchLimit || len(fractions) == 0 || slices.Max(fractions) < 0.7 {
		t.Errorf("eight options give gap %q and leading fractions %v", many.Gap, fractions)
	}
}

func TestPathMatchesTheLogisticCurve(t *testing.T) {
	t.Parallel()
	path := NewPath(model.FourRateNetwork(les(1, 1, linear, 9, 10), 1000, []int{0, 1}), 1e-9)
	for step := 1.0; step <= 20; step++ {
		want := 0.9 / (1 + (0.9/0.001-1)*math.Exp(-0.9*step))
		if err := path.Advance(t.Context(), 1); err != nil || path.x[0] != 0 || math.Abs(path.x[1]-want) > 2e-6 {
			t.Fatalf("at t = %v: %v, %v, want %v", step, path.x, err, want)
		}
	}
}

func TestPathsStayInTheSimplexAndEndAtFixedPoints(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(4, 4))
	for range 40 {
		s := randomSystem(random, true)
		s.Options = s.Options[:2] // more can oscillate for ever
		path := NewPath(model.FourRateNetwork(s, 1000, []int{0, 0}), 1e-7)
		for duration := 0.1; duration < 1e6; duration *= 2 {
			if err := path.Advance(t.Context(), duration); err != nil || slices.Min(path.x) < 0 || floats.Sum(path.x) > 1 {
				t.Fatalf("%v, %v in %+v", path.x, err, s)
			}
		}
		if !slices.ContainsFunc(solved(t, networkOf(s), Thorough).Points, func(p Point) bool { return p.Stable() && p.distance(Point{F: path.x}) < 1e-6 }) {
			t.Errorf("the path of %+v ends at %v", s, path.x)
		}
	}
}

// An option that dies out without discovery stays above 0, where this sigmoid is 1/2.
func TestPathPassesTheSigmoidsJump(t *testing.T) {
	t.Parallel()
	s := les(1, 0.4, model.Response{Type: model.Sigmoid}, 0.01, 10)
	path := NewPath(model.FourRateNetwork(s, 1000, []int{100, 100}), 1e-9)
	if err := path.Advance(t.Context(), 500); err != nil || math.Abs(path.x[1]-(1-0.1-0.4/2)) > 1e-7 {
		t.Errorf("%v, %v", path.x, err)
	}
}

func TestEqualOptionsStayEqual(t *testing.T) {
	t.Parallel()
	path := NewPath(model.FourRateNetwork(les(0.6, 1, model.PaperResponses[1], 10, 10), 1000, []int{0, 0}), 1e-9)
	if err := path.Advance(t.Context(), 500); err != nil || path.x[0] != path.x[1] || path.x[0] < 0.25 {
		t.Errorf("%v, %v", path.x, err)
	}
}

func TestBranchesMeetAtAFold(t *testing.T) {
	t.Parallel()
	d, err := Trace(t.Context(), func(lambda float64) *model.Network { return networkOf(les(lambda, 1, linear, 9, 10)) }, []float64{0, 0.95})
	if err != nil {
		t.Fatal(err)
	}
	branches := d.Branches()
	if len(branches) != 3 {
		t.Fatalf("%d branches", len(branches))
	}
	a, b := branches[1], branches[2]
	if a.Points[0].Stable() == b.Points[0].Stable() || a.Points[0].distance(b.Points[0]) > 1e-3 || math.Abs(a.Values[0]-0.22149) > 1e-4 {
		t.Errorf("the branches start at %v: %+v and %+v", a.Values[0], a.Points[0], b.Points[0])
	}
}
