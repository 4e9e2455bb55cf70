package master

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"waggle/internal/model"
)

// cycle is rock, paper and scissors, which oscillates.
const cycle = `"model": {"states": {"X": "rest", "Y": 5, "Z": 5}, "committed": ["X", "Y"],
	"transitions": ["X -> Y @ X * (Y / N + 0.001)", "Y -> Z @ Y * (Z / N + 0.001)", "Z -> X @ Z * (X / N + 0.001)"]},`

// recorded follows a network in one way, and returns the distribution at each step.
func recorded(t *testing.T, n *model.Network, step float64, steps int, way func(walk) error) [][]float64 {
	t.Helper()
	s, all := must(explore(t.Context(), n, math.MaxInt, nil)), make([][]float64, steps+1)
	w := walk{chain: s.chain, start: make([]float64, s.states()), step: step, steps: steps}
	w.start[0] = 1
	w.visit = func(step int, p []float64) { all[step] = slices.Clone(p) }
	if err := way(w); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestBothWaysGiveTheSameCourse(t *testing.T) {
	for name, c := range map[string]Course{
		"the paper's":          {Network: paper("9, 10", 30, "").Network, Step: 1, Steps: 40},
		"in fine steps":        {Network: paper("9, 10", 20, "").Network, Step: 0.002, Steps: 2000},
		"three options":        {Network: paper("8, 9, 10", 10, "").Network, Step: 2.5, Steps: 8},
		"a single agent":       {Network: problem(oneWay + `"parameters": {"quality": [1, 2], "swarm_size": 2}`).Network, Step: 3, Steps: 9},
		"a narrow pulse":       {Network: problem(oneWay + `"parameters": {"quality": [1, 2], "swarm_size": 1000}`).Network, Step: 1, Steps: 4},
		"many turns in a step": {Network: problem(cycle + `"parameters": {"quality": [1, 2], "swarm_size": 40}`).Network, Step: 30, Steps: 5},
		"a turn in many steps": {Network: problem(cycle + `"parameters": {"quality": [1, 2], "swarm_size": 40}`).Network, Step: 0.2, Steps: 200},
	} {
		want := recorded(t, c.Network, c.Step, c.Steps, func(w walk) error { return w.uniformize(t.Context()) })
		got := recorded(t, c.Network, c.Step, c.Steps, func(w walk) error {
			k := krylov{walk: w, plan: must(newPlan(t.Context(), w.chain)), allowance: maxCourseNanoseconds}
			return k.follow(t.Context())
		})
		worst := 0.0
		for step := range want {
			worst = max(worst, floats.Distance(got[step], want[step], 1))
		}
		if t.Logf("%s: %.2g", name, worst); !(worst < 1e-9) {
			t.Errorf("%s: the differences sum to %.2g", name, worst)
		}
	}
}

// Each agent flips between X and Y at the rate fast, and leaves Y for good at the rate slow. The agents are
// independent, so the count of Z is binomial, with a chance that the eigenvalues of a 2 × 2 matrix give.
func TestAStiffChainKeepsItsSlowRate(t *testing.T) {
	const size, steps = 25, 20
	for _, rates := range [][2]float64{{1, 1}, {1e4, 1}, {1e6, 1e-6}, {1e12, 1e-13}} {
		fast, slow := rates[0], rates[1]
		n := problem(`"model": {"states": {"X": "rest", "Y": 0, "Z": 0}, "committed": ["X", "Y"],
			"transitions": ["X -> Y @ fast * X", "Y -> X @ fast * Y", "Y -> Z @ slow * Y"]},
			"parameters": {"quality": [1, 2], "swarm_size": %d, "fast": %g, "slow": %g}`, size, fast, slow).Network
		high := fast + slow/2 + math.Hypot(fast, slow/2)
		low := fast * slow / high
		c, worst, visits := Course{Network: n, Groups: [][]int{{2}}, Step: 0.5 / slow, Steps: steps}, 0.0, 0
		err := c.Follow(t.Context(), func(step, _ int, m Marginal) {
			time, distance := float64(step)*c.Step, 0.0
			left := distuv.Binomial{N: size, P: 1 - (high*math.Exp(-low*time)-low*math.Exp(-high*time))/(high-low)}
			for i, count := range m.Counts {
				distance += math.Abs(m.Probabilities[i] - left.Prob(float64(count)))
			}
			if step > 0 {
				worst, visits = max(worst, distance), visits+1
			}
		})
		if t.Logf("%v: %.2g", rates, worst); err != nil || visits < steps || !(worst < 1e-9) {
			t.Errorf("with the rates %v, %d visits are off by %.2g, and the error is %v", rates, visits, worst, err)
		}
	}
}

func TestALongCourseEndsInTheLongRun(t *testing.T) {
	p := paper("9, 10", 40, `, "initial": [0.8, 0]`)
	want := must(Solve(t.Context(), p)).Distribution[2]
	got := make([]float64, len(want))
	c := Course{Network: p.Network, Groups: p.Network.Committed[1:], Step: 1e13, Steps: 100}
	if err := c.Follow(t.Context(), func(_, _ int, m Marginal) { copy(got, m.Probabilities) }); err != nil {
		t.Fatal(err)
	}
	if distance := floats.Distance(got, want, 1); !(distance < 1e-9) {
		t.Errorf("the differences sum to %.2g", distance)
	}
}

func TestACourseEndsWithItsContext(t *testing.T) {
	for _, step := range []float64{1e-3, 1e6} { // one for each way
		ctx, cancel := context.WithCancel(t.Context())
		c, last := Course{Network: paper("9, 10", 20, "").Network, Groups: [][]int{{0}}, Step: step, Steps: 100}, 0
		err := c.Follow(ctx, func(step, _ int, _ Marginal) {
			if last = step; step == 3 {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) || last != 3 {
			t.Errorf("it went on to step %d, and gave %v", last, err)
		}
	}
}

func BenchmarkCourse(b *testing.B) {
	for name, size := range map[string]int{"N=50": 50, "N=200": 200} {
		c := Course{Network: paper("9, 10", size, "").Network, Groups: [][]int{{0}, {1}, {2}}, Step: 1, Steps: 500}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := c.Follow(b.Context(), func(int, int, Marginal) {}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
