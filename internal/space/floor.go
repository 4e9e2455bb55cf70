package space

import (
	"math"
	"slices"

	"waggle/internal/lib/random"
)

// Floor is the agents of an arena. It only goes forwards: the times that it is asked about must never fall.
type Floor struct {
	// Legs counts the straight parts of the agents' paths so far, as a measure of the work done.
	Legs uint64

	shape                          Shape
	size                           float64
	reach, spacing, speed, turning float64 // lengths are in units of size

	legs    []leg
	walkers []walker
	grid    grid
	found   []int32
}

// newFloor takes how often an agent is expected to look for its neighbours, which changes only the time that it takes.
func newFloor(s *Space, lookingRate float64) *Floor {
	f := &Floor{
		shape: s.Shape, size: s.Size,
		reach: s.Range / s.Size, spacing: s.Spacing / s.Size, speed: s.Speed / s.Size, turning: s.Turning,
		legs: make([]leg, s.Agents),
	}
	if s.Moves() {
		f.walkers = make([]walker, s.Agents)
	} else {
		lookingRate = 1 // any will do, since the lists last for ever
	}
	f.grid = newGrid(s.Agents, f.reach, f.speed, lookingRate, s.Shape == Torus)
	return f
}

// start places the agents and sets them going. It reports false if the spacing left no room for one.
func (f *Floor) start(source *random.Source) bool {
	if !f.scatter(source) {
		return false
	}
	for agent := range f.walkers {
		l, w := &f.legs[agent], &f.walkers[agent]
		w.source = source.Fork()
		f.turn(l, w)
		f.plan(l, w)
	}
	f.Legs, f.grid.until = 0, math.Inf(-1)
	return true
}

// locate is an agent's position in units of the size.
func (f *Floor) locate(agent int, t float64) (x, y float64) {
	l := &f.legs[agent]
	if l.until <= t {
		f.walk(agent, t)
	}
	if x, y = l.at(t); f.shape == Torus {
		return wrapped(x), wrapped(y)
	}
	return x, y
}

// Position is where an agent is at a time, from the arena's centre.
func (f *Floor) Position(agent int, t float64) (x, y float64) {
	x, y = f.locate(agent, t)
	return x * f.size, y * f.size
}

// squaredDistance is that of two points that are dx and dy apart, on a torus by the shortest way.
func (f *Floor) squaredDistance(dx, dy float64) float64 {
	if f.shape == Torus {
		return squared(wrapped(dx), wrapped(dy))
	}
	return squared(dx, dy)
}

// Neighbours lists the agents within range of one at a time, in no fixed order. The list holds until the next call.
func (f *Floor) Neighbours(agent int, t float64) []int32 {
	if t >= f.grid.until {
		f.sort(t)
	}
	x, y := f.locate(agent, t)
	found := f.grid.maybeNear(x, y, f.found[:0])
	f.found = found
	kept := 0
	for _, other := range found {
		// Writing each and counting only some leaves the CPU no branch to guess.
		found[kept] = other
		kept += oneIf(f.isNear(int(other), x, y, t)) & oneIf(int(other) != agent)
	}
	return found[:kept]
}

// HearsAny reports whether one of some agents is a neighbour of another at a time.
func (f *Floor) HearsAny(agent int, others []int32, t float64) bool {
	if len(others) == 0 {
		return false
	}
	x, y := f.locate(agent, t)
	return slices.ContainsFunc(others, func(other int32) bool { return int(other) != agent && f.isNear(int(other), x, y, t) })
}

// isNear reports whether an agent is within range of a point.
func (f *Floor) isNear(agent int, x, y, t float64) bool {
	l := &f.legs[agent]
	if l.until <= t {
		f.walk(agent, t)
	}
	ox, oy := l.at(t)
	return f.squaredDistance(ox-x, oy-y) <= f.reach*f.reach
}

// Candidates is how many agents a search for neighbours looks at on average, with its share of the sorting.
func (f *Floor) Candidates() int { return int(f.grid.searchCost) }

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// MostNeighbours bounds the degree of every agent from time t until a later one.
func (f *Floor) MostNeighbours(t float64) (most int, until float64) {
	if t >= f.grid.until {
		f.sort(t)
	}
	return f.grid.mostAround() - 1, f.grid.until
}

// WalkTo takes every agent to a time. That changes no answer, but bounds the work of the next one.
func (f *Floor) WalkTo(t float64) {
	for agent := range f.walkers {
		f.walk(agent, t)
	}
}

// sort puts the agents into the squares of the grid where they are at a time.
func (f *Floor) sort(t float64) {
	g := &f.grid
	g.noted = resized(g.noted, len(f.legs))
	for agent := range f.legs {
		x, y := f.locate(agent, t)
		g.note(agent, x, y)
	}
	g.sort()
	g.until = max(t+g.lifetime, math.Nextafter(t, math.Inf(1)))
}

// eachLink visits every pair of neighbours at a time, once.
func (f *Floor) eachLink(t float64, visit func(a, b int)) {
	for a := range f.legs {
		for _, b := range f.Neighbours(a, t) {
			if a < int(b) {
				visit(a, int(b))
			}
		}
	}
}
