package space

import (
	"math"

	"waggle/internal/lib/random"
)

// Floor is the agents of an arena. It only goes forwards: the times that it is asked about must never fall.
type Floor struct {
	// Legs counts the straight parts of the agents' paths so far, as a measure of the work done.
	Legs uint64

	agents                         int
	shape                          Shape
	size                           float64
	reach, spacing, speed, turning float64 // lengths are in units of size

	legs    []leg
	walkers []walker
	search  search
	crowds  grid // of MostNeighbours, whose answer must not depend on how a CPU searches
}

// unplaced is a floor without the memory for its agents.
func unplaced(s *Space) *Floor {
	return &Floor{
		agents: s.Agents, shape: s.Shape, size: s.Size,
		reach: s.Range / s.Size, spacing: s.Spacing / s.Size, speed: s.Speed / s.Size, turning: s.Turning,
	}
}

// newFloor takes how often an agent is expected to look for its neighbours.
func newFloor(s *Space, lookingRate float64) *Floor {
	const crowdTime = 10 // nanoseconds of wasted tries, since each agent in a crowd raises a bound
	f := unplaced(s)
	f.legs = make([]leg, s.Agents)
	if s.Moves() {
		f.walkers = make([]walker, s.Agents)
		f.search = f.newSearch(f.newGrid(lookingRate, lookTimeHere()))
	} else {
		// The links are listed once, and in the same order on every CPU.
		f.search, lookingRate = f.newSearch(f.newGrid(1, scalarLookTime)), 1
	}
	f.crowds = f.newGrid(lookingRate, crowdTime)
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
	f.Legs, f.search.until, f.crowds.until = 0, math.Inf(-1), math.Inf(-1)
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

// isNear reports whether an agent is within range of a point.
func (f *Floor) isNear(agent int, x, y, t float64) bool {
	l := &f.legs[agent]
	if l.until <= t {
		f.walk(agent, t)
	}
	ox, oy := l.at(t)
	return f.squaredDistance(ox-x, oy-y) <= f.reach*f.reach
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// MostNeighbours bounds the degree of every agent from time t until a later one.
func (f *Floor) MostNeighbours(t float64) (most int, until float64) {
	if t >= f.crowds.until {
		f.crowds.sort(f, t)
	}
	return f.crowds.mostAround() - 1, f.crowds.until
}

// WalkTo takes every agent to a time. That changes no answer, but bounds the work of the next one.
func (f *Floor) WalkTo(t float64) {
	for agent := range f.walkers {
		f.walk(agent, t)
	}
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
