package mixed

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"waggle/internal/model"
	"waggle/internal/sim"
)

const epidemic = `{"model": {"states": {"S": "rest", "I": 1, "R": 0}, "committed": ["I", "R"],
	"transitions": ["S -> I @ 1e-5 * S * I", "I -> R @ 0.01 * I"]}, "parameters": {"quality": [1, 1], "swarm_size": 10000}}`

// inStep hides that a simulator is a sim.FreeRunner.
type inStep struct{ sim.Simulator }

// runningFree returns a simulator that takes its lanes to lose much by waiting.
func runningFree(p Process, kernel Kernel) *Simulator {
	s, impatient := New(p, 1, kernel), pace{stepCost: 1, edges: 1, slots: 1 << 60}
	switch e := s.engine.(type) {
	case *builtIn:
		e.pace = impatient
	case *typed:
		e.pace = impatient
	}
	return s
}

// digestOfRuns hashes all that can be seen of two sets of realizations, the second of which leaves lanes unused.
func digestOfRuns(t *testing.T, p Process, s sim.Simulator, bins int) string {
	digest := sha256.New()
	for _, lanes := range []int{Lanes, 35} {
		sim.StopAll(s)
		for lane := range lanes {
			s.StartLane(lane, lanes+lane)
		}
		var seen []float32
		err := sim.AdvanceBy(t.Context(), s, bins, func(int) {
			for population := range p.Options() + 1 {
				seen = append(append(seen, s.PopulationCounts(population)[:lanes]...), s.PopulationMeans(population)[:lanes]...)
			}
			for state := range p.startByState() {
				seen = append(seen, s.StateCounts(state)[:lanes]...)
			}
		})
		if err != nil {
			return err.Error()
		}
		digest.Write(fmt.Appendf(nil, "%b %d", seen, s.Events()))
		for lane := range lanes {
			digest.Write(fmt.Appendln(nil, fmt.Sprint(s.Decision(lane))))
			if p.Conditions != nil {
				digest.Write(fmt.Appendln(nil, s.Reached(lane)))
			}
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil)[:8])
}

func checkCrossing(t *testing.T, name string, p Process, bins int) string {
	want := digestOfRuns(t, p, inStep{New(p, 1, Kernels()[0])}, bins)
	for _, kernel := range Kernels() {
		if got := digestOfRuns(t, p, runningFree(p, kernel), bins); got != want {
			t.Fatalf("%s\non %s: %s, but in step %s", name, kernel, got, want)
		}
	}
	return want
}

func TestLanesThatCrossEdgesAloneHaveTheSameBits(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 3))
	for i := range 60 {
		p := randomProcess(random)
		if i%2 == 0 {
			p.Quorum = &model.Quorum{After: float64(random.IntN(8)) * p.BinWidth / 2}
			for range p.Start {
				p.Quorum.Agents = append(p.Quorum.Agents, 1+p.Size/3)
			}
		}
		p.StopAtQuorum = i%6 == 0
		checkCrossing(t, fmt.Sprintf("%+v", p), p, 2+i%9)
	}
	checkCrossing(t, "more bins than a history holds", les(16, 7, sharp), 300)
	failed := 0
	for text, p := range randomModels(100) {
		if strings.Contains(checkCrossing(t, text, p, 5), " ") {
			failed++
		}
	}
	if failed == 0 || failed > 50 {
		t.Errorf("%d models met a bad rate", failed)
	}
}

func TestOnlyUnevenLanesRunFree(t *testing.T) {
	t.Parallel()
	kernel := Kernels()[0]
	for _, c := range []struct {
		process Process
		want    bool
	}{{processOf(t, epidemic, 2), true}, {paperCell(t, true, "swarm_size=50"), false}, {les(2, 50, linear), false}} {
		s := New(c.process, 1, kernel)
		s.Start(0, Lanes)
		if err := s.AdvanceBy(t.Context(), 125, func(int) {}); err != nil || s.engine.mostBins() > 1 != c.want {
			t.Errorf("%d agents go %d bins at a time: %v", c.process.Size, s.engine.mostBins(), err)
		}
	}
}

func TestConditionsOfABuiltInModelHaveTheSameBitsOnEveryKernel(t *testing.T) {
	t.Parallel()
	for _, qualities := range []string{"9,10", "8,9,10"} {
		seen := map[string]bool{}
		for _, until := range []string{`null`, `["a", "b"]`, `["c", "quorum"]`} {
			text := `{"parameters": {"quality": [` + qualities + `], "swarm_size": 200, "interdependence": 0.5, "quorum": 0.35},
				"reach": {"a": "A[1] > 0.45 * N", "b": "A[2] - A[1] > 0.2 * N", "c": "U < 0.13 * N"}, "until": ` + until + `}`
			p := processOf(t, text, 1)
			seen[checkCrossing(t, text, p, 20)] = true
		}
		if len(seen) != 3 {
			t.Errorf("some lanes of %s never stopped: %v", qualities, seen)
		}
	}
}

// The digests are from kernels whose lanes all met at the edge of every bin and window, as in release 0.2.0.
func TestReleasedSeedsKeepTheirTypedTrajectories(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, text string
		binWidth   float64
		bins       int
		want       string
	}{
		{"runs that take off at different times, or die out", epidemic, 5, 50, "87ebd3ced78851fe"},
		{"clocks that start again within a bin", switching(2), 4, 5, "f600a19abed45326"},
		{"the same, in several windows", interacting("4 * t / 30"), 6, 4, "532e9fdb81078b0d"},
		{"many doubts", interacting("2 + sin(t)"), 1, 12, "9beadb7d2f1c259b"},
		{"wide values", interacting("2 * exp(-A[1] * A[2] / N^2)"), 1, 12, "dc7a5c8238d9d7e1"},
		{"many channels", switching(16), 0.1, 4, "f15d37bc6c28c454"},
	} {
		if got := checkCrossing(t, c.name, processOf(t, c.text, c.binWidth), c.bins); got != c.want {
			t.Errorf("%s: digest %s, want %s", c.name, got, c.want)
		}
	}
}
