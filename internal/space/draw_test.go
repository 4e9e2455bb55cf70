package space

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"waggle/internal/lib/random"
)

func drawn(t *testing.T, s Space, index int) *World {
	t.Helper()
	if fault := s.Check(); fault != nil {
		t.Fatal(fault)
	}
	w := NewWorld(&s, 1)
	if err := w.Draw(random.New([]byte("test"), index)); err != nil {
		t.Fatal(err)
	}
	return w
}

// degreeCounts draws graphs, checks that each is simple, and counts the agents of each degree.
func degreeCounts(t *testing.T, s Space, draws int) (counts []float64) {
	t.Helper()
	counts = make([]float64, s.Agents)
	for index := range draws {
		g := drawn(t, s, index).Graph
		for a := range s.Agents {
			others := slices.Sorted(slices.Values(g.Hears.Of(a)))
			if slices.Contains(others, int32(a)) || len(slices.Compact(others)) != g.Hears.Count(a) {
				t.Fatalf("%+v: agent %d has a loop or a repeated link: %v", s, a, g.Hears.Of(a))
			}
			counts[len(others)]++
		}
	}
	return counts
}

// wantDistribution allows each class 4.5 standard deviations of a Poisson count.
func wantDistribution(t *testing.T, name string, counts []float64, total float64, p func(k int) float64) {
	t.Helper()
	for k, got := range counts {
		if want := total * p(k); math.Abs(got-want) > 4.5*math.Sqrt(want)+2 {
			t.Errorf("%s: %v of class %d, want %.1f", name, got, k, want)
		}
	}
}

func TestRingsLatticesAndRegularGraphsHaveOneDegree(t *testing.T) {
	for _, s := range []Space{
		{Type: Ring, Agents: 3, Degree: 2}, {Type: Ring, Agents: 50, Degree: 48}, {Type: Ring, Agents: 51, Degree: 50},
		{Type: Lattice, Agents: 9, Degree: 4}, {Type: Lattice, Agents: 9, Degree: 8}, {Type: Lattice, Agents: 400, Degree: 8},
		{Type: Regular, Agents: 2, Degree: 1}, {Type: Regular, Agents: 10, Degree: 0}, {Type: Regular, Agents: 10, Degree: 9},
		{Type: Regular, Agents: 500, Degree: 3}, {Type: Regular, Agents: 41, Degree: 20}, {Type: Regular, Agents: 40, Degree: 31},
		{Type: SmallWorld, Agents: 30, Degree: 6}, {Type: SmallWorld, Agents: 7, Degree: 6, Rewiring: 1},
	} {
		if got := degreeCounts(t, s, 20)[int(s.Degree)]; got != float64(20*s.Agents) {
			t.Errorf("%+v: only %v agents have the degree", s, got)
		}
	}
}

func TestALatticeJoinsTheAgentsBesideEachOther(t *testing.T) {
	w := drawn(t, Space{Type: Lattice, Agents: 25, Degree: 8}, 0)
	if got := slices.Sorted(slices.Values(w.Graph.Hears.Of(4))); !slices.Equal(got, []int32{0, 3, 5, 8, 9, 20, 23, 24}) {
		t.Error(got)
	}
}

func TestRandomGraphsHaveBinomialDegrees(t *testing.T) {
	for _, s := range []Space{{Agents: 300, Degree: 5.5}, {Agents: 12, Degree: 9}, {Agents: 2, Degree: 0.3}} {
		s.Type = Random
		theory := distuv.Binomial{N: float64(s.Agents - 1), P: s.Degree / float64(s.Agents-1)}
		wantDistribution(t, "random", degreeCounts(t, s, 500), float64(500*s.Agents), func(k int) float64 { return theory.Prob(float64(k)) })
	}
	if degreeCounts(t, Space{Type: Random, Agents: 9, Degree: 8}, 1)[8] != 9 || degreeCounts(t, Space{Type: Random, Agents: 9}, 1)[0] != 9 {
		t.Error("the full or the empty graph is not")
	}
}

// An agent keeps its 3 links, keeps each of 3 others with the probability 1 − p, and gains a Poisson number.
func TestSmallWorldsHaveTheDegreesOfBarratAndWeigt(t *testing.T) {
	const p = 0.3
	counts := degreeCounts(t, Space{Type: SmallWorld, Agents: 5000, Degree: 6, Rewiring: p}, 40)
	wantDistribution(t, "small world", counts, 40*5000, func(k int) (sum float64) {
		for kept := 0; kept <= min(3, k-3); kept++ {
			sum += distuv.Binomial{N: 3, P: 1 - p}.Prob(float64(kept)) * distuv.Poisson{Lambda: 3 * p}.Prob(float64(k-3-kept))
		}
		return sum
	})
}

func TestScaleFreeGraphsHaveTheDegreesOfTheirMasterEquation(t *testing.T) {
	const m = 3
	counts := degreeCounts(t, Space{Type: ScaleFree, Agents: 20000, Degree: 2 * m}, 10)
	wantDistribution(t, "scale free", counts[:60], 10*20000, func(k int) float64 {
		if k < m {
			return 0
		}
		return 2 * m * (m + 1) / float64(k*(k+1)*(k+2))
	})
}

// In a uniform d-regular graph the triangles are Poisson, with the mean (d − 1)³/6.
func TestRegularGraphsHaveAsManyTrianglesAsUniformOnes(t *testing.T) {
	const draws, want = 1500, 27.0 / 6
	triangles := 0.0
	for index := range draws {
		g := drawn(t, Space{Type: Regular, Agents: 400, Degree: 4}, index).Graph
		g.eachLink(func(a, b int) {
			for _, c := range g.Hears.Of(a) {
				triangles += float64(oneIf(slices.Contains(g.Hears.Of(b), c))) / 3
			}
		})
	}
	if math.Abs(triangles/draws-want) > 4*math.Sqrt(want/draws) {
		t.Errorf("%v triangles, want %v", triangles/draws, want)
	}
}

func TestAGivenGraphDropsLoopsAndRepeats(t *testing.T) {
	names, ends := []string{"a", "b", "c", "d"}, []int32{0, 1, 1, 0, 2, 2, 1, 2}
	if g := NewGiven(names, ends, false); g.Links() != 2 || g.Repeated != 1 || g.Loops != 1 || g.structure != NewGiven(names, []int32{2, 1, 0, 1}, false).structure {
		t.Errorf("%+v", g)
	}
	w := drawn(t, Space{Type: OwnGraph, Agents: 4, Given: NewGiven(names, ends, true)}, 0)
	want := Structure{DegreeMean: 0.75, IsolatedShare: 0.25, LargestComponent: 0.75, ActiveLinks: 1.0 / 3}
	if got := w.Structure(0, []uint8{0, 1, 2, 2}, []int{0, 0, 1}); got != want || !slices.Equal(w.Graph.Hears.Of(2), []int32{1}) {
		t.Errorf("%+v", got)
	}
}

func TestASpaceThatCannotExistNamesTheNearestThatCan(t *testing.T) {
	for want, s := range map[string]Space{
		"take 2 or 4":           {Type: Ring, Agents: 10, Degree: 3},
		"has at most 8":         {Type: ScaleFree, Agents: 10, Degree: 10},
		"to 961 or 1024":        {Type: Lattice, Agents: 1000, Degree: 4},
		"must be 4 or 8":        {Type: Lattice, Agents: 100, Degree: 6},
		"3 links; take 2 or 4":  {Type: Regular, Agents: 11, Degree: 3},
		"take 2 or 3":           {Type: Regular, Agents: 10, Degree: 2.5},
		"only 9 others":         {Type: Random, Agents: 10, Degree: 9.5},
		"lower it to 100, or":   {Type: Random, Agents: 1e6, Degree: 101},
		"lower it to 0.00564,":  {Type: Arena, Shape: Torus, Agents: 1e6, Size: 1, Range: 0.1},
		"lower it to 0.0797, o": {Type: Arena, Shape: Torus, Agents: 100, Size: 1, Spacing: 0.08},
	} {
		if fault := s.Check(); fault == nil || !strings.Contains(fault.Detail, want) {
			t.Errorf("%+v gives %v, want %q", s, fault, want)
		}
	}
}

func TestPlacesGoToHubsLeavesAndClusters(t *testing.T) {
	source, states := random.New(nil, 1), make([]uint8, 200)
	w := drawn(t, Space{Type: ScaleFree, Agents: 200, Degree: 4, Places: []Place{
		{State: 1, Rule: Hubs}, {State: 2, Rule: Hubs}, {State: 3, Rule: Leaves}, {State: 4, Agents: []int32{199}},
	}}, 0)
	topHubIsFirst := 0
	for range 400 {
		w.Populate(&source, []int{178, 5, 5, 10, 2}, states)
		degrees := make([][]int, 5)
		for agent, state := range states {
			degrees[state] = append(degrees[state], w.Graph.Hears.Count(agent))
		}
		hubs := slices.Concat(degrees[1], degrees[2])
		if len(hubs) != 10 || slices.Min(hubs) < slices.Max(degrees[0]) || slices.Max(degrees[3]) != 2 || states[199] != 4 || len(degrees[4]) != 2 {
			t.Fatal(degrees)
		}
		topHubIsFirst += oneIf(slices.Max(degrees[1]) > slices.Max(degrees[2]))
	}
	if math.Abs(float64(topHubIsFirst)-200) > 40 {
		t.Errorf("the first state has the largest hub %d times of 400", topHubIsFirst)
	}
	ring := drawn(t, Space{Type: Ring, Agents: 200, Degree: 2, Places: []Place{{State: 1, Rule: Cluster}}}, 0)
	if ring.Populate(&source, []int{170, 30}, states); ring.Structure(0, states, []int{0, 1}).ActiveLinks != 2.0/200 {
		t.Errorf("the cluster is not one block: %v", states)
	}
}
