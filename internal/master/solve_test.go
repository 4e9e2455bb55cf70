package master

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/model"
)

// problem is the last cell of a spec with the given keys.
func problem(keys string, args ...any) Problem {
	s := must(design.Read([]byte(`{"method": "exact", ` + fmt.Sprintf(keys, args...) + `}`)))
	c := s.Cell(s.Cells() - 1)
	return Problem{Network: c.Network(), Best: c.Best(), Quorum: c.Quorum(), Observed: c.Observables()}
}

func solve(t testing.TB, keys string, args ...any) *Solution {
	return must(Solve(t.Context(), problem(keys, args...)))
}

// paper is the paper's model with the sharp sigmoid. more holds further parameters, each after a comma.
func paper(qualities string, size int, more string) Problem {
	return problem(`"parameters": {"quality": [%s], "interdependence": 0.5, "swarm_size": %d%s},
		"responses": [{"type": "sigmoid", "threshold": 0.3, "steepness": 500}]`, qualities, size, more)
}

// assertNear wants a relative 10⁻¹¹, and so a 0 to be exact. NaN is near NaN.
func assertNear(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-11*math.Abs(want)) && (!math.IsNaN(got) || !math.IsNaN(want)) {
		t.Errorf("%s is %.15g, want %.15g", name, got, want)
	}
}

// oneWay has agents that leave X for Y, each at rate 1.
const oneWay = `"model": {"states": {"X": "rest", "Y": 0}, "transitions": ["X -> Y @ X"], "committed": ["X", "Y"]},`

// ruin is a walk of one agent at a time, with absorbing ends. Y gains at the rate up and loses at 1.
const ruin = `"model": {"states": {"X": "rest", "Y": "start"}, "committed": ["X", "Y"],
	"transitions": ["X + Y -> 2 Y @ up", "X + Y -> 2 X @ 1"]},`

func TestAbsorbingEndsAreReachedAsInTheGamblersRuin(t *testing.T) {
	const size, start, up = 150, 3, 0.01
	s := solve(t, ruin+`"parameters": {"quality": [1, 2], "swarm_size": %d, "start": %d, "up": %g, "quorum": 1}`,
		size, start, up)
	wins := (math.Pow(up, -start) - 1) / (math.Pow(up, -size) - 1) // about 10⁻²⁹⁴
	assertNear(t, "p_best", s.PBest, wins)
	assertNear(t, "p_correct", s.Decision.PCorrect, wins)
	assertNear(t, "the chance of all on Y", s.Distribution[2][size], wins)
	assertNear(t, "f_best", s.FBest, 1)
	assertNear(t, "t_quorum", s.Decision.Time, start/(1-up))
	if s.ClosedClasses != 2 || s.States != size+1 || s.BeyondFloat64 {
		t.Errorf("%d classes among %d states, BeyondFloat64 = %v", s.ClosedClasses, s.States, s.BeyondFloat64)
	}
}

func TestTimesAreOfThoseThatDecide(t *testing.T) {
	// A fair walk from k gets to N first with probability k/N, and then after (N² − k²)/3 steps, two to a unit of time.
	d := solve(t, ruin+`"parameters": {"quality": [1, 2], "swarm_size": 40, "start": 10, "up": 1, "quorum": [2, 1]}`).
		Decision
	assertNear(t, "p_decided", d.PDecided, 0.25)
	assertNear(t, "p_quorum_1", d.PQuorum[0], 0)
	assertNear(t, "p_correct", d.PCorrect, 1)
	assertNear(t, "t_quorum", d.Time, (40*40-10*10)/6.0)
}

func TestTheTimeToAQuorumIsASumOfWaits(t *testing.T) {
	const size, needed = 1000, 700
	d := solve(t, oneWay+`"parameters": {"quality": [1, 2], "swarm_size": %d, "quorum": [2, 0.7]}`, size).Decision
	var mean, variance float64
	for left := float64(size); left > size-needed; left-- {
		mean += 1 / left
		variance += 1 / (left * left)
	}
	assertNear(t, "t_quorum", d.Time, mean)
	assertNear(t, "t_quorum_sd", d.TimeSD, math.Sqrt(variance))
}

func TestAQuorumThatIsMetAtTheStartOrNever(t *testing.T) {
	for quorum, want := range map[string]Decision{
		"0.7":    {PDecided: 1, PCorrect: 0, Time: 0, TimeSD: 0},
		"[2, 2]": {PDecided: 0, PCorrect: math.NaN(), Time: math.NaN(), TimeSD: math.NaN()},
	} {
		s := solve(t, oneWay+`"parameters": {"quality": [1, 2], "swarm_size": 10, "quorum": %s}`, quorum)
		assertNear(t, quorum+": p_decided", s.Decision.PDecided, want.PDecided)
		assertNear(t, quorum+": p_correct", s.Decision.PCorrect, want.PCorrect)
		assertNear(t, quorum+": t_quorum", s.Decision.Time, want.Time)
		assertNear(t, quorum+": t_quorum_sd", s.Decision.TimeSD, want.TimeSD)
		assertNear(t, quorum+": p_best, for which a quorum stops nothing", s.PBest, 1)
	}
}

func TestAQuorumCountsOnlyFromItsTime(t *testing.T) {
	// Of two agents, both have left by then, or one has and the other takes 1 more. If neither has, X wins at once.
	const after = 0.8
	d := solve(t, oneWay+`"parameters": {"quality": [1, 2], "swarm_size": 2, "quorum": 1, "quorum_after": %g}`, after).
		Decision
	stays := math.Exp(-after)
	oneLeft := 2 * stays * (1 - stays)
	assertNear(t, "p_quorum_1", d.PQuorum[0], stays*stays)
	assertNear(t, "t_quorum", d.Time, oneLeft)
	assertNear(t, "t_quorum_sd", d.TimeSD, math.Sqrt(2*oneLeft-oneLeft*oneLeft))
}

func TestCastesKeepTheirAgents(t *testing.T) {
	p := problem(`"model": {"states": {"A[i]": "rest", "B[i]": 3, "Z[i]": 2},
		"transitions": ["A[j] -> A[i] @ quality[i] * A[j]", "B[j] -> B[i] @ B[j]"]},
		"parameters": {"quality": [1, 3], "swarm_size": 30}, "observe": {"second": "A[2] + B[2]", "tilt": "B[1] - B[2]"}`)
	s := must(Solve(t.Context(), p))
	// Each agent is on its own, so the counts are binomial.
	assertNear(t, "the mean", s.Observed[0].Mean, 20*0.75+6*0.5)
	assertNear(t, "the sd", s.Observed[0].SD, math.Sqrt(20*0.75*0.25+6*0.5*0.5))
	assertNear(t, "a mean that cancels", s.Observed[1].Mean, 0)
	if bound := Estimate(p).States; s.States != 21*7 || bound != 21*7 {
		t.Errorf("%d states and a bound of %v, want 21·7", s.States, bound)
	}
}

func TestEachClosedClassHasItsOwnBalance(t *testing.T) {
	// A scout picks a side for good, and the others then follow it at twice the rate at which they stray.
	s := solve(t, `"model": {"states": {"Scout": 1, "Leader[i]": 0, "U": "rest", "A[i]": 0}, "transitions": [
		"Scout -> Leader[i] @ quality[i]", "U -> A[i] @ 2 * U * Leader[i]", "A[i] -> U @ A[i]"]},
		"parameters": {"quality": [1, 4], "swarm_size": 10}`)
	assertNear(t, "p_best", s.PBest, 0.8)
	assertNear(t, "f_best", s.FBest, (1+9*2.0/3)/10)
	assertNear(t, "the chance of all on the first", s.Distribution[1][10], 0.2*math.Pow(2.0/3, 9))
	if s.ClosedClasses != 2 || s.States != 21 {
		t.Errorf("%d classes among %d states", s.ClosedClasses, s.States)
	}
}

func TestASwarmThatCannotMoveStaysAtItsStart(t *testing.T) {
	s := solve(t, `"parameters": {"quality": [1, 2], "interdependence": 1, "quorum": 0.5, "quorum_after": 3}`)
	if s.States != 1 || s.PEmpty != 1 || s.PBest != 0 || !math.IsNaN(s.FBest) || s.Decision.PDecided != 0 {
		t.Errorf("%d states, PEmpty %v, PBest %v, FBest %v, %+v", s.States, s.PEmpty, s.PBest, s.FBest, s.Decision)
	}
}

func TestTimesKeepTheirDigitsUpToTheEndOfFloat64(t *testing.T) {
	// Against a drift of 10 to 1, the step from k to k+1 takes 1 + 10 + … + 10^k.
	const uphill = `"model": {"states": {"X": "rest", "Y": 0}, "committed": ["X", "Y"],
		"transitions": ["X -> Y @ 1", "Y -> X @ 10"]}, "parameters": {"quality": [2, 1], "swarm_size": %d, "quorum": [2, 1]}`
	s := solve(t, uphill, 300)
	assertNear(t, "t_quorum", s.Decision.Time, 1e301/81)
	assertNear(t, "t_quorum_sd", s.Decision.TimeSD, 1e301/81)
	if s.BeyondFloat64 {
		t.Error("10²⁹⁹ is said to be beyond float64")
	}
	s = solve(t, uphill, 1000)
	assertNear(t, "t_quorum", s.Decision.Time, math.NaN())
	assertNear(t, "p_lead_2, which is 10⁻⁵⁰¹", s.PLead[1], math.NaN())
	assertNear(t, "p_decided", s.Decision.PDecided, 1)
	if !s.BeyondFloat64 {
		t.Error("10⁹⁹⁹ is not said to be beyond float64")
	}
}

func TestTheOrderOfOptionsAndTheUnitOfTimeChangeNothing(t *testing.T) {
	const keys = `"model": "generic", "parameters": {"quality": [%s], "discovery": [%s], "abandonment": %g,
		"recruitment": %g, "inhibition": %g, "swarm_size": 24, "quorum": 0.75}`
	first := solve(t, keys, "1, 2, 3", "0.01, 0.02, 0.03", 0.1, 0.5, 1.0)
	second := solve(t, keys, "3, 1, 2", "3e-92, 1e-92, 2e-92", 1e-91, 5e-91, 1e-90)
	assertNear(t, "p_lead", second.PLead[1], first.PLead[0])
	assertNear(t, "p_correct", second.Decision.PCorrect, first.Decision.PCorrect)
	assertNear(t, "t_quorum", second.Decision.Time, 1e90*first.Decision.Time)
	assertNear(t, "t_quorum_sd", second.Decision.TimeSD, 1e90*first.Decision.TimeSD)
}

func TestOnlyWhatCanBeReachedIsAtFault(t *testing.T) {
	const keys = `"model": {"states": {"X": "rest", "Y": 0}, "committed": ["X", "Y"], "transitions": ["X -> Y @ %g - Y"]},
		"parameters": {"quality": [1, 2], "swarm_size": 10}, "observe": {"early": "1 / Y", "late": "1 / (Y - 4)"}`
	s := solve(t, keys, 4.0)
	assertNear(t, "what is infinite only on the way", s.Observed[0].Mean, 0.25)
	assertNear(t, "what is infinite at the end", s.Observed[1].Mean, math.NaN())
	if !s.NotFinite || s.States != 5 {
		t.Errorf("NotFinite = %v, with %d states", s.NotFinite, s.States)
	}
	_, err := Solve(t.Context(), problem(keys, 4.5))
	bad, isBadRate := errors.AsType[*model.BadRateError](err)
	if !isBadRate || !slices.Equal(bad.Counts, []int{5, 5}) || !strings.Contains(bad.Error(), "X -> Y is -0.5") {
		t.Errorf("got %v, want the negative rate", err)
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestSolvingStopsAtAnyStage(t *testing.T) {
	p := paper("9, 10", 30, `, "quorum": 0.7, "quorum_after": 2`)
	whole := &countdown{Context: t.Context(), left: math.MaxInt}
	must(Solve(whole, p))
	asked := math.MaxInt - whole.left
	for left := 0; left < asked; left += 7 {
		if _, err := Solve(&countdown{Context: t.Context(), left: left}, p); !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at %d of %d, the error is %v", left, asked, err)
		}
	}
}
