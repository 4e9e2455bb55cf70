package spatial

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/design"
	"waggle/internal/lib/random"
	"waggle/internal/sim"
	"waggle/internal/space"
)

const (
	sharpLES = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":64,"quorum":0.6,"quorum_after":1.5},
		"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}],"t_max":30`
	robots = `{"type":"arena","shape":"square","size":1,"range":0.2,"speed":0.1,"turning":0.3}`
)

// twoStates is a model of X and Y, half of each, with the quorum of sharpLES.
func twoStates(size int, transitions ...string) string {
	return fmt.Sprintf(`"model":{"states":{"X":"rest","Y":"N / 2"},"committed":["X","Y"],"transitions":["%s"]},
		"parameters":{"quality":[1,2],"swarm_size":%d,"quorum":0.6,"quorum_after":1.5},"t_max":30`, strings.Join(transitions, `","`), size)
}

var (
	voters   = twoStates(64, "X -> Y @ X * (0.01 + Y / (N - 1))", "Y -> X @ Y * (0.01 + X / (N - 1))")
	partners = twoStates(64, "X + 2 Y -> 3 Y @ X * (Y / N)^2 * (1 + sin(t))", "Y + X -> 2 X @ Y * near(X) / 9", "X + Y -> Y + X @ X")
)

// processOf is that of a spec's last cell.
func processOf(t testing.TB, keys, space string) sim.Process {
	t.Helper()
	s, err := design.Read([]byte("{" + keys + `,"space":` + space + "}"))
	if err != nil {
		t.Fatal(err)
	}
	c := s.Cell(s.Cells() - 1)
	return sim.Process{
		Network: c.Network(), Space: c.Space, BinWidth: c.Settings().BinWidth(), Bins: c.Settings().Bins,
		Quorum: c.Quorum(), Conditions: c.Conditions(),
	}
}

// run takes a realization to its end, and returns all that can be seen of it.
func run(t testing.TB, s *simulator, realization int) (seen string, err error) {
	s.StartLane(0, realization)
	for bin := 0; bin < s.process.Bins && s.running && err == nil; bin++ {
		err = s.Advance(t.Context())
		seen += fmt.Sprint(s.counts, s.PopulationMeans(1)[0])
	}
	option, time, decided := s.Decision(0)
	if decided {
		seen += fmt.Sprint(option, time)
	}
	if err == nil {
		seen += fmt.Sprintf("%v %v", s.states, s.Structure(0))
	}
	return seen, err
}

func mustRun(t testing.TB, s *simulator, realization int) string {
	t.Helper()
	seen, err := run(t, s, realization)
	if err != nil {
		t.Fatal(err)
	}
	return seen
}

// eachKind has every kernel and sight, and every way to draw a world.
func eachKind(t *testing.T, visit func(sim.Process)) {
	for _, space := range []string{
		`{"type":"complete"}`, `{"type":"ring","degree":2,"place":{}}`, `{"type":"lattice","degree":8}`,
		`{"type":"random","degree":3}`, `{"type":"regular","degree":5,"redraw":false}`,
		`{"type":"small_world","degree":4,"rewiring":0.2}`, `{"type":"scale_free","degree":4}`, robots,
		`{"type":"arena","shape":"disc","size":37,"range":7,"spacing":3}`,
		`{"type":"arena","shape":"disc","size":37,"range":7,"speed":0.9}`,
		`{"type":"arena","shape":"torus","size":1,"range":0.1,"speed":0.3,"turning":2}`,
	} {
		for _, keys := range []string{sharpLES, voters, partners} {
			visit(processOf(t, keys, space))
		}
	}
}

// If this fails, either a CPU computes other bits, or a new engine version is needed.
func TestSpaceHasTheSameBitsEverywhere(t *testing.T) {
	digest := sha256.New()
	eachKind(t, func(p sim.Process) {
		s := newSimulator(p, 1)
		digest.Write(s.key)
		for realization := range 4 {
			digest.Write([]byte(mustRun(t, s, realization)))
		}
	})
	if got := fmt.Sprintf("%x", digest.Sum(nil)); got != "5b4b02cf29706224f72e653fd49d295c3e4627ae39c83e9859f4a0d9a7d741d5" {
		t.Error(got)
	}
}

func TestARealizationDoesNotDependOnThoseBeforeIt(t *testing.T) {
	eachKind(t, func(p sim.Process) {
		used := newSimulator(p, 1)
		for realization := range 6 {
			if mustRun(t, used, realization) != mustRun(t, newSimulator(p, 1), realization) {
				t.Fatalf("%+v: realization %d differs", p.Space, realization)
			}
		}
	})
}

func TestStoppingAtTheQuorumLeavesTheSwarmOfThatInstant(t *testing.T) {
	decisions := 0
	eachKind(t, func(p sim.Process) {
		full := newSimulator(p, 1)
		p.StopAtQuorum = true
		stopping := newSimulator(p, 1)
		for realization := range 4 {
			mustRun(t, full, realization)
			mustRun(t, stopping, realization)
			if full.decided != stopping.decided || full.decided && (full.time != stopping.time || full.option != stopping.option) {
				t.Fatalf("%+v: the decisions are %+v and %+v", p.Space, full.ballot, stopping.ballot)
			}
			if !full.decided {
				continue
			}
			decisions++
			err := Watch(t.Context(), p, 1, realization, []float64{full.time}, func(s Snapshot) error {
				if !slices.Equal(s.States, stopping.states) || s.World.Structure(s.Time, s.States, full.populations) != stopping.Structure(0) {
					return errors.New("the snapshot differs")
				}
				return nil
			})
			if err != nil {
				t.Errorf("%+v: %v", p.Space, err)
			}
		}
	})
	if decisions < 60 {
		t.Errorf("only %d decisions", decisions)
	}
}

// finalShares gives the last state's share at the end of each realization.
func finalShares(t *testing.T, s *simulator) (shares []float64) {
	for realization := range 2000 {
		s.StartLane(0, realization)
		for range s.process.Bins {
			if err := s.Advance(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		shares = append(shares, float64(s.counts[len(s.counts)-1])/float64(len(s.states)))
	}
	return shares
}

func wantSameMean(t *testing.T, a, b []float64) {
	t.Helper()
	meanA, varianceA := stat.MeanVariance(a, nil)
	meanB, varianceB := stat.MeanVariance(b, nil)
	if sem := math.Sqrt(varianceA/float64(len(a)) + varianceB/float64(len(b))); !(math.Abs(meanA-meanB) < 4*sem) {
		t.Errorf("the means are %v and %v, ± %v", meanA, meanB, sem)
	}
}

func TestTheKernelsAgree(t *testing.T) {
	const leaves = `{"type":"scale_free","degree":4,"place":{"Y":"leaves"}}`
	for _, keys := range []string{
		twoStates(40, "X -> Y @ X * (0.001 + 0.2 * Y / N)", "Y -> X @ Y * (0.01 + 0.15 * X / N)"),
		twoStates(40, "X -> Y @ 0.05 * X * near(Y)^2", "Y + X -> 2 X @ Y * X / N / 5"),
		// This one is busy in bursts, so that a realization changes its kernel back and forth.
		twoStates(40, "X -> Y @ X * (0.002 + 8 * Y / N)", "Y -> X @ 3.5 * Y"),
	} {
		usual, weighted := newSimulator(processOf(t, keys, leaves), 1), newSimulator(processOf(t, keys, leaves), 2)
		if weighted.uniform == nil {
			t.Fatal("there is no other kernel")
		}
		weighted.uniform = nil
		wantSameMean(t, finalShares(t, usual), finalShares(t, weighted))
	}
}

func TestAgentsAtRestAreTheGraphOfTheirPositions(t *testing.T) {
	wantTheGraphOfThePositions(t, twoStates(30, "X -> Y @ X * near(Y) / 20", "Y + X -> 2 X @ Y * X / N / 4"))
	// Here Y is now absent and now rare, and a part of each rate needs no look.
	wantTheGraphOfThePositions(t, twoStates(30, "X -> Y @ X * (0.004 + 0.5 * Y / N)", "Y -> X @ Y * (0.3 + 0.25 * X / N)"))
}

func wantTheGraphOfThePositions(t *testing.T, keys string) {
	for _, speed := range []string{"0", "1e-12"} { // the second is at rest too, but has the sight of moving agents
		p := processOf(t, keys, `{"type":"arena","shape":"square","size":1,"range":0.3,"redraw":false,"speed":`+speed+`}`)
		arena, ends := newSimulator(p, 1), []int32{}
		arena.StartLane(0, 0)
		arena.world.EachLink(0, func(a, b int) { ends = append(ends, int32(a), int32(b)) })
		p.Space = &space.Space{Type: space.OwnGraph, Agents: 30, Given: space.NewGiven(make([]string, 30), ends, false)}
		wantSameMean(t, finalShares(t, arena), finalShares(t, newSimulator(p, 1)))
	}
}

func TestFewTriesAreWastedWhereTheBoundIsFarAboveTheUsualRate(t *testing.T) {
	const hubs, crowd = `{"type":"scale_free","degree":4}`, `{"type":"arena","shape":"torus","size":1,"range":0.02,"speed":0.01}`
	for _, c := range []struct {
		keys, space string
		most        uint64 // tries for each event and agent
	}{
		{twoStates(3000, "X -> Y @ X * near(Y)", "Y -> X @ Y * near(X)"), hubs, 3},
		{twoStates(300, "X -> Y @ 1e6 * X * Y / N"), hubs, 60},
		{twoStates(3000, "X -> Y @ X * near(Y) / 10", "Y -> X @ Y * near(X) / 10"), crowd, 40},
	} {
		s := newSimulator(processOf(t, c.keys, c.space), 1)
		if mustRun(t, s, 0); s.tries > c.most*(s.events+uint64(len(s.states))) {
			t.Errorf("%s: %d tries for %d events", c.keys, s.tries, s.events)
		}
	}
}

func TestNoViewHasARateAboveTheBoundOfMovingAgents(t *testing.T) {
	source := random.New(nil, 1)
	for _, rate := range []string{
		"U * (0.1 + A[i] / N)", "U * A[i] / sum(k, A[k])", "quality[i] * U * A[i] / sum(k, quality[k] * A[k])",
		"U * if(A[1] > 0, A[i] / A[1], 0)", "U * near(A[i])^2 / degree", "A[i] * sqrt(U)", "U * (2 * near(A[i]) > degree)",
		"U * exp(-distance(0.2, 0.1)) * (2 + sin(t)) / (t^2 - 4 * t + 5)", "U * max(0, A[i] - U / 2) / N", "min(U, 3) * (1 - A[i] / N)",
	} {
		p := processOf(t, `"model":{"states":{"U":"rest","A[i]":1},"transitions":["U -> A[i] @ `+rate+`"]},
			"parameters":{"quality":[1,2,3],"swarm_size":25}`, robots)
		r := newRules(p.Network, 0)
		bound, err := r.boundAnywhere(0, surroundings{period: period{start: 1, end: 3}, mostNeighbours: 24, extent: 0.5})
		v, sums, highest := r.newView(), make([]float64, r.mostMoves), 0.0
		for range 20000 {
			clear(v.near)
			v.degree, v.t, v.x, v.y = source.Below(25), 1+2*source.Uniform(), source.Uniform()-0.5, source.Uniform()-0.5
			for i, favourite := 0, source.Below(4); i < v.degree; i++ {
				v.near[r.slot[[]int{favourite, source.Below(4)}[oneIf(i < v.degree*int(v.t*5-5)/10)]]]++
			}
			err = errors.Join(err, r.accumulate(v, sums))
			highest = max(highest, sums[len(sums)-1])
		}
		if err != nil || highest > bound || bound > 8*highest {
			t.Errorf("%s: the bound is %v, and the highest rate %v. %v", rate, bound, highest, err)
		}
	}
}

func TestAShareOfTheNeighboursMeetsItsThresholdExactly(t *testing.T) {
	for _, condition := range []string{"Y / (N - 1) >= 0.3", "not (Y / (N - 1) > 0.3)", "Y / (N - 1) == 0.3", "floor(10 * Y / (N - 1)) == 3", "1 + (1 - (X + Y) / N) * 1e20"} {
		for size := 12; size < 300; size++ {
			r := newRules(processOf(t, twoStates(size, "X -> Y @ X * ("+condition+")"), robots).Network, 0)
			v, sums := r.newView(), make([]float64, 1)
			v.degree, v.near[r.slot[0]], v.near[r.slot[1]] = 10, 7, 3
			if err := r.accumulate(v, sums); err != nil || sums[0] != 1 {
				t.Fatalf("%s is %v with %d agents. %v", condition, sums, size, err)
			}
		}
	}
}

func TestABadRateIsReportedWhereItIsMetAndOnlyThere(t *testing.T) {
	const ring = `{"type":"ring","degree":4,"place":{"Y":"cluster"}}`
	for _, c := range []struct{ rate, space, want string }{
		{"X * (1 - near(Y))", ring, "the rate of X -> Y is -1 for an agent that sees degree = 4"},
		{"X / Y", ring, "is infinite for an agent"},
		{"X * (0.01 - t / 100)", ring, "t = "},
		{"X / Y", robots, "has no upper bound"},
		{"X * (0.1 - Y / N)", robots, "for an agent that sees"},
		{"X * (0.1 - Y / N)", `{"type":"complete"}`, "for an agent that sees degree = 63"},
		{"X * (2 - near(Y)) * (near(Y) == 2)", ring, ""}, // negative only with three, which no X has
	} {
		_, err := run(t, newSimulator(processOf(t, twoStates(64, "X -> Y @ "+c.rate), c.space), 1), 3)
		failure, failed := errors.AsType[*sim.RealizationError](err)
		reported := failed && failure.Warning == sim.BadRate && failure.Realization == 3 && strings.Contains(err.Error(), c.want)
		if c.want == "" && err != nil || c.want != "" && !reported {
			t.Errorf("%s in %s: %v", c.rate, c.space, err)
		}
	}
}

func TestABinsMeanIsWeightedByTime(t *testing.T) {
	for _, keys := range []string{voters, sharpLES, partners} {
		p := processOf(t, keys, `{"type":"random","degree":3}`)
		const looks = 20000
		times, mean := make([]float64, looks), 0.0
		for i := range times {
			times[i] = 2 + (float64(i)+0.5)/looks
		}
		s := newSimulator(p, 1)
		s.StartLane(0, 0)
		err := errors.Join(s.Advance(t.Context()), s.Advance(t.Context()), s.Advance(t.Context()),
			Watch(t.Context(), p, 1, 0, times, func(at Snapshot) error {
				mean += float64(bytes.Count(at.States, []byte{uint8(len(s.counts) - 1)})) / looks
				return nil
			}))
		if got := float64(s.PopulationMeans(2)[0]); err != nil || math.Abs(got-mean) > 1e-3 {
			t.Errorf("the mean is %v, and that of the snapshots %v. %v", got, mean, err)
		}
	}
}

func TestALongBinCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, space := range []string{`{"type":"ring","degree":2}`, `{"type":"arena","shape":"torus","size":1,"range":0,"speed":1,"turning":1000}`} {
		p := processOf(t, voters, space)
		p.BinWidth = 1e9
		s := newSimulator(p, 1)
		if s.StartLane(0, 0); !errors.Is(s.Advance(ctx), context.Canceled) {
			t.Errorf("%s went on", space)
		}
	}
}

// A voter who listens takes one agent's opinion from the hub of a star of six to everyone in half of all runs.
func Example() {
	sweep, err := design.Read([]byte(`{
		"model": {"states": {"X": "rest", "Y": 1}, "committed": ["X", "Y"],
			"transitions": ["X -> Y @ X * Y / (N - 1)", "Y -> X @ X * Y / (N - 1)"]},
		"parameters": {"quality": [1, 2]},
		"space": {"type": "graph", "links": [[0, 1], [0, 2], [0, 3], [0, 4], [0, 5]], "place": {"Y": [0]}}}`))
	if err != nil {
		panic(err)
	}
	cell, wins := sweep.Cell(0), float32(0)
	simulator := Kind{}.New(sim.Process{Network: cell.Network(), Space: cell.Space, BinWidth: 100, Bins: 1}, 1)
	for realization := range 2000 {
		simulator.StartLane(0, realization)
		if err := simulator.Advance(context.Background()); err != nil {
			panic(err)
		}
		wins += simulator.PopulationCounts(2)[0] / 6
	}
	fmt.Printf("%.1f\n", wins/2000)
	// Output: 0.5
}

func TestCountingChangesTogetherMissesNoQuorumAndNoCondition(t *testing.T) {
	const reach = `,"reach":{"low":"Y < 0.46 * N","high":"Y > 0.55 * N"}`
	met := 0
	for _, rate := range []string{"Y / N", "(Y / N)^1.01"} {
		keys := twoStates(1000, "X -> Y @ X * (0.01 + "+rate+")", "Y -> X @ Y * (0.01 + X / N)") + reach
		p := processOf(t, keys, `{"type":"random","degree":4}`)
		together, singly := newSimulator(p, 1), newSimulator(p, 1)
		singly.witness = func(change, float64) {}
		for realization := range 40 {
			got := fmt.Sprint(mustRun(t, together, realization), together.Reached(0), together.events)
			if want := fmt.Sprint(mustRun(t, singly, realization), singly.Reached(0), singly.events); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
			met += oneIf(together.decided && !math.IsNaN(together.Reached(0)[0]+together.Reached(0)[1]))
		}
	}
	if met == 0 {
		t.Error("no realization met the quorum and both conditions")
	}
}

func TestTriesGoOnAcrossTheEdgesOfBins(t *testing.T) {
	p := processOf(t, twoStates(64, "X -> Y @ X * Y / N", "Y -> X @ Y / 2"), `{"type":"ring","degree":4}`)
	var ends [2]string
	for i, bins := range []int{1, 1 << 16} {
		p.Bins, p.BinWidth = bins, 2/float64(bins)
		s := newSimulator(p, 1)
		s.SetStream([sha256.Size]byte{})
		s.StartLane(0, 0)
		for range bins {
			if err := s.Advance(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		ends[i] = fmt.Sprintf("%d %v", s.tries, s.states)
	}
	if ends[0] != ends[1] {
		t.Errorf("the swarms are %s and %s", ends[0], ends[1])
	}
}
