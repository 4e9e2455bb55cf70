package space

import (
	"math"
	"slices"
	"testing"

	"waggle/internal/lib/random"
)

func distance(w *World, a, b int, t float64) float64 {
	ax, ay := w.Floor.Position(a, t)
	bx, by := w.Floor.Position(b, t)
	if w.Shape == Torus {
		return math.Hypot(math.Remainder(ax-bx, w.Size), math.Remainder(ay-by, w.Size))
	}
	return math.Hypot(ax-bx, ay-by)
}

func TestASearchFindsTheNeighboursThatBruteForceDoes(t *testing.T) {
	for _, shape := range Shapes {
		for _, reach := range []float64{0, 0.1, 0.4, 0.7, 1.8, 5} { // 1.8 is over half the torus
			for _, speed := range []float64{0, 1e-9, 0.05, 30} {
				for _, lookTime := range []float64{vectorLookTime, 100} { // the second makes the finest grid pay
					w := drawn(t, Space{Type: Arena, Shape: shape, Agents: 300, Size: 3, Range: reach, Speed: speed, Turning: 0.3}, 1)
					w.Floor.search = w.Floor.newSearch(w.Floor.newGrid(1, lookTime))
					wantBruteForce(t, w)
				}
			}
		}
	}
}

func wantBruteForce(t *testing.T, w *World) {
	source, groups := random.New(nil, 0), make([]int, w.Agents)
	w.Floor.Group(0, 2, func(int) int { return 0 })
	for now := 0.0; now < 6; now += source.Exponential() / 20 {
		for range 5 {
			moved := source.Below(w.Agents)
			groups[moved] = source.Below(3)
			w.Floor.Regroup(moved, groups[moved])
		}
		a, want := source.Below(w.Agents), []int32{}
		mayHear := make([]bool, w.Agents)
		for b := range mayHear {
			mayHear[b] = w.Floor.MayHear(a, []int32{int32(b)}, now)
		}
		var counts, wantCounts [3]int32
		degree := w.Floor.Count(a, now, counts[:2])
		for b := range w.Agents {
			if b != a && distance(w, a, b, now) <= w.Range {
				want = append(want, int32(b))
				if wantCounts[groups[b]]++; !mayHear[b] {
					t.Fatalf("%+v at t = %v: %d is said not to hear %d", w.Space, now, a, b)
				}
			}
		}
		if counts[2] = int32(degree) - counts[0] - counts[1]; counts != wantCounts {
			t.Fatalf("%+v at t = %v: the groups have %v, want %v", w.Space, now, counts, wantCounts)
		}
		most, _ := w.Floor.MostNeighbours(now)
		if got := slices.Sorted(slices.Values(w.Floor.Neighbours(a, now))); !slices.Equal(got, want) || most < len(want) {
			t.Fatalf("%+v at t = %v: %v, at most %d, want %v", w.Space, now, got, most, want)
		}
	}
}

// A search is exact only while this holds.
func TestATrackIsWithinItsErrorOfThePath(t *testing.T) {
	for _, shape := range Shapes {
		w, worst := drawn(t, Space{Type: Arena, Shape: shape, Agents: 500, Size: 1, Speed: 1, Turning: 0.5}, 5), 0.0
		for s, now := &w.Floor.search, 0.0; now < 4; now += 0.00731 {
			w.Floor.Neighbours(0, now)
			for agent, place := range s.places {
				b, i, tick := &s.blocks[place/blockSize], uint(place%blockSize), int16(s.tick(now))
				if trackX, trackY := b.at(i, tick); tick < b.until[i] {
					x, y := w.Floor.locate(agent, now)
					for _, miss := range []float64{float64(trackX) - x*s.unit, float64(trackY) - y*s.unit} {
						worst = max(worst, math.Abs(math.Remainder(miss, torusWidth)))
					}
				}
			}
		}
		if worst > trackError || worst < trackError/2 {
			t.Errorf("in a %s, a track is off by up to %v", shape, worst)
		}
	}
}

func TestSiftingInAssemblyDoesWhatItsTwinDoes(t *testing.T) {
	source := random.New(nil, 6)
	for range 5000 {
		s, blocks := newSieve(math.Pow(1e5, source.Uniform())), make([]block, 1+source.Below(4))
		s.now = int16(source.Below(ticksPerHorizon - 8))
		scale := source.Below(16) // so that many are near, whatever the reach
		draw := func() int16 { return int16(source.Uint64()) >> scale }
		s.x, s.y = draw(), draw()
		for at := range blocks {
			for b, i := &blocks[at], 0; i < blockSize; i++ {
				b.x[i], b.y[i], b.driftX[i], b.driftY[i] = draw(), draw(), draw()/2, draw()/2
				b.until[i] = s.now + int16(source.Below(8))
			}
		}
		first := &blocks[0] // its first track is as far as can be
		first.x[0], first.y[0], first.driftX[0], first.driftY[0] = s.x+math.MinInt16, s.y+math.MinInt16, 0, 0
		wanted := (source.Uint64() | 1) & (1<<(blockSize*len(blocks)) - 1)
		near, unsure := sift(&s, blocks, wanted)
		if wantNear, wantUnsure := siftInGo(&s, blocks, wanted); near != wantNear || unsure != wantUnsure {
			t.Fatalf("%+v gives %x and %x, want %x and %x", s, near, unsure, wantNear, wantUnsure)
		}
	}
}

func TestTheDensityStaysUniformUpToTheWalls(t *testing.T) {
	const agents, shells = 40000, 40
	for _, shape := range Shapes {
		for _, turning := range []float64{0, 2} {
			w := drawn(t, Space{Type: Arena, Shape: shape, Agents: agents, Size: 2, Speed: 1, Turning: turning}, 2)
			for _, now := range []float64{0, 0.3, 11} {
				counts := make([]float64, shells+1) // of equal area. The last lies outside
				for agent := range agents {
					x, y := w.Floor.Position(agent, now)
					within := max(x*x, y*y)
					if shape == Disc {
						within = x*x + y*y
					}
					counts[int(within*shells*(1-1e-9))]++
				}
				wantDistribution(t, string(shape), counts[:shells], agents, func(int) float64 { return 1.0 / shells })
				if counts[shells] > 0 {
					t.Errorf("%v agents have left the %s", counts[shells], shape)
				}
			}
		}
	}
}

// A walk at the speed v that turns at the rate r has the mean squared displacement 2v²(rt − 1 + e^(−rt))/r².
func TestAgentsSpreadAsAPersistentWalkDoes(t *testing.T) {
	const agents, v, r, now = 20000, 1.5, 0.7, 4.0
	w, mean := drawn(t, Space{Type: Arena, Shape: Torus, Agents: agents, Size: 100, Speed: v, Turning: r}, 3), 0.0
	for agent := range agents {
		x0, y0 := w.Floor.Position(agent, 0)
		x, y := w.Floor.Position(agent, now)
		mean += squared(math.Remainder(x-x0, 100), math.Remainder(y-y0, 100)) / agents
	}
	if want := 2 * v * v * (r*now - 1 + math.Exp(-r*now)) / (r * r); math.Abs(mean/want-1) > 4/math.Sqrt(agents) {
		t.Errorf("got %v, want %v", mean, want)
	}
}

func TestAPathDoesNotDependOnWhenItIsLookedAt(t *testing.T) {
	w := drawn(t, Space{Type: Arena, Shape: Disc, Agents: 50, Size: 1, Range: 0.1, Speed: 0.4, Turning: 1}, 4)
	for now := 0.0; now < 20; now += 0.01 {
		w.Floor.Neighbours(int(now*100)%50, now)
	}
	x, y := w.Floor.Position(7, 20)
	w.Rewind()
	if x2, y2 := w.Floor.Position(7, 20); x != x2 || y != y2 {
		t.Error(x, y, x2, y2)
	}
}

func TestTheMeanDegreeOnATorusIsTheShareOfItWithinRange(t *testing.T) {
	s, mean := Space{Type: Arena, Shape: Torus, Agents: 100, Size: 2, Range: 0.3, Speed: 1}, 0.0
	for index := range 1000 {
		mean += drawn(t, s, index).Structure(3, make([]uint8, 100), []int{0}).DegreeMean / 1000
	}
	// On a torus any two pairs are independent, so the number of links has the variance of a binomial one.
	if want := 99 * math.Pi * 0.09 / 4; math.Abs(mean-want) > 4*math.Sqrt(2*want/100/1000) {
		t.Errorf("got %v, want %v", mean, want)
	}
}

func TestTheSpacingHoldsUpToTheWidestThatIsAllowed(t *testing.T) {
	for _, shape := range Shapes {
		for _, agents := range []int{2, 3, 5, 35, 400} {
			s := Space{Type: Arena, Shape: shape, Agents: agents, Size: 1, Spacing: 2}
			for s.Check() != nil {
				s.Spacing *= 0.99
			}
			w := drawn(t, s, 0)
			for a := range agents {
				for b := range a {
					if distance(w, a, b, 0) < s.Spacing {
						t.Fatalf("%+v: %d and %d are %v apart", s, a, b, distance(w, a, b, 0))
					}
				}
			}
		}
	}
}

func TestASpacingThatLeavesNoRoomIsAnErrorAndNoLoop(t *testing.T) {
	w := NewWorld(&Space{Type: Arena, Shape: Torus, Agents: 3, Size: 1, Spacing: 0.7}, 1)
	if err := w.Draw(random.New(nil, 0)); err == nil {
		t.Error("three agents were placed")
	}
}
