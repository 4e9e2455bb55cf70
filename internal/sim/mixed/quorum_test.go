package mixed

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// ending is a realization's decision, and the agents on each option when its lane stopped.
type ending struct {
	decision
	committed []int
}

func committedIn(s *Simulator, lane, options int) []int {
	committed := make([]int, options)
	for option := range committed {
		committed[option] = int(s.PopulationCounts(option + 1)[lane])
	}
	return committed
}

// endings runs realizations for at most so many bins in the first width lanes, each of which takes the next as soon
// as it is free. It fails if a lane is seen to hold the quorum at a bin's edge without having decided.
func endings(t *testing.T, p Process, kernel Kernel, count, bins, width int) []ending {
	s, all := New(p, 5, kernel), make([]ending, count)
	var realization, age [Lanes]int
	var busy uint64
	for next := 0; next < count || busy != 0; {
		for lane := 0; lane < width && next < count; lane++ {
			if busy>>lane&1 == 0 {
				s.StartLane(lane, next)
				realization[lane], age[lane] = next, 0
				busy |= 1 << lane
				next++
			}
		}
		if err := s.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
		for lane := range sim.EachLane(busy) {
			age[lane]++
			e := ending{committed: committedIn(s, lane, len(p.Start))}
			e.option, e.time, e.made = s.Decision(lane)
			if p.Quorum != nil && !e.made && float64(age[lane])*p.BinWidth >= p.Quorum.After {
				if _, held := p.Quorum.Decided(e.committed); held {
					t.Fatalf("%s missed the quorum of %v in %+v", kernel, e.committed, p)
				}
			}
			if age[lane] == bins || s.Running()>>lane&1 == 0 {
				all[realization[lane]] = e
				s.StopLane(lane)
				busy &^= 1 << lane
			}
		}
	}
	return all
}

func withRandomQuorum(p Process, random *rand.Rand) Process {
	p.Quorum = &model.Quorum{After: p.BinWidth * []float64{0, 0, 0.4, 2, 2.75}[random.IntN(5)]}
	for range p.Start {
		share := []float64{0, 0.1, 0.3, 0.3, 0.5, 0.7, 2}[random.IntN(7)]
		p.Quorum.Agents = append(p.Quorum.Agents, model.QuorumAgents(share, p.Size))
	}
	return p
}

func TestDecisionsIgnoreKernelLaneAndStopping(t *testing.T) {
	t.Parallel()
	const count, bins = 80, 5
	random := rand.New(rand.NewPCG(3, 3))
	sliced := les(2, 40_000, sharp)
	sliced.Quorum = &model.Quorum{Agents: []int{6000, 6000}, After: 1.6}
	processes := []Process{sliced}
	for range 60 {
		processes = append(processes, withRandomQuorum(randomProcess(random), random))
		processes = append(processes, withRandomQuorum(withFloat64(randomProcess(random)), random))
	}
	var decided, undecided int
	for _, p := range processes {
		unwatched, stopping := p, p
		unwatched.Quorum, stopping.StopAtQuorum = nil, true
		paths := endings(t, unwatched, Kernels()[0], count, bins, Lanes)
		full, stopped := endings(t, p, Portable, count, bins, Lanes), endings(t, stopping, Portable, count, bins, Lanes)
		for i, e := range stopped {
			if !slices.Equal(full[i].committed, paths[i].committed) {
				t.Fatalf("the quorum changes the path of %+v", p)
			}
			if e.decision != full[i].decision {
				t.Fatalf("stopping turns %+v into %+v in %+v", full[i], e, p)
			}
			if option, held := p.Quorum.Decided(e.committed); e.made && (!held || option != e.option) {
				t.Fatalf("%+v stopped without the quorum in %+v", e, p)
			}
			if e.made && e.time > p.Quorum.After {
				decided++
			} else if !e.made {
				undecided++
			}
		}
		for _, kernel := range Kernels() {
			if !reflect.DeepEqual(endings(t, p, kernel, count, bins, Lanes), full) ||
				!reflect.DeepEqual(endings(t, stopping, kernel, count, bins, 37), stopped) {
				t.Fatalf("%s decides differently for %+v", kernel, p)
			}
		}
	}
	if decided < 1000 || undecided < 1000 {
		t.Errorf("only %d realizations decided at an event, and %d not at all", decided, undecided)
	}
}

// Agents that join and leave one option by themselves make a birth and death chain, whose mean time to climb from n
// to n+1 is τₙ = (1 + downₙ·τₙ₋₁)/upₙ. It is above the quorum only in brief visits, which a bin's edge would miss.
func TestTimeToQuorumIsTheFirstPassageTime(t *testing.T) {
	t.Parallel()
	const size, needed, count = 20, 14, 4000
	want := 0.0
	for n, climb := 0.0, 0.0; n < needed; n++ {
		climb = (1 + n*climb) / (size - n)
		want += climb
	}
	for name, c := range map[string]struct {
		others   []model.Rates
		binWidth float64
	}{
		"short bins":     {others: make([]model.Rates, 1), binWidth: 0.25},
		"one long bin":   {others: make([]model.Rates, 1), binWidth: 100},
		"several slices": {others: make([]model.Rates, 1), binWidth: 5000},
		"three options":  {others: make([]model.Rates, 2), binWidth: 10},
		"float64":        {others: []model.Rates{{Discovery: 1e-12}}, binWidth: 10},
	} {
		rates := append([]model.Rates{{Discovery: 1, Abandonment: 1}}, c.others...)
		p := Process{
			System:       model.System{Options: rates, Response: linear},
			Size:         size,
			Start:        make([]int, len(rates)),
			BinWidth:     c.binWidth,
			Quorum:       &model.Quorum{Agents: slices.Repeat([]int{needed}, len(rates))},
			StopAtQuorum: true,
		}
		var sum, squares float64
		for _, e := range endings(t, p, Kernels()[0], count, 1000, Lanes) {
			if !e.made || e.committed[0] != needed {
				t.Fatalf("%s: ended as %+v", name, e)
			}
			sum += e.time
			squares += e.time * e.time
		}
		mean := sum / count
		if sem := math.Sqrt((squares/count - mean*mean) / count); math.Abs(mean-want) > 4*sem {
			t.Errorf("%s: mean time %v ± %v, want %v", name, mean, sem, want)
		}
	}
}

func TestHeldQuorumDecidesWhenItOpens(t *testing.T) {
	t.Parallel()
	for _, p := range []Process{les(2, 100, linear), les(3, 100, sharp), withFloat64(les(2, 100, linear))} {
		p.Start[1], p.BinWidth = 90, 0.3
		for _, after := range []float64{0, 0.1, 0.3, 2.1} { // the last is where the run ends
			p.Quorum = &model.Quorum{Agents: slices.Repeat([]int{20}, len(p.Start)), After: after}
			for _, kernel := range Kernels() {
				for _, e := range endings(t, p, kernel, 10, 7, Lanes) {
					if want := (decision{option: 1, time: after, made: true}); e.decision != want {
						t.Fatalf("%s: got %+v, want %+v", kernel, e.decision, want)
					}
				}
			}
		}
	}
}
