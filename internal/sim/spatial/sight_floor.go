package spatial

import (
	"math"
	"slices"
)

// floorSight is for moving agents. It finds an agent's neighbours at the instant at which it is tried, so a state's
// bound must hold for any neighbours at all.
type floorSight struct {
	byState
	neighbours []int32
	known      map[boundsKey][]float64 // by state
	legs       uint64                  // of the floor's, those that have been charged
}

type boundsKey struct{ period, mostNeighbours int }

func (f *floorSight) start() {
	f.byState.start()
	f.legs = 0
}

func (f *floorSight) renew(p period) (until float64) {
	const legsAtOnce = 1 << 20 // so that a realization can be stopped, however fast its agents turn
	floor, agents := f.world.Floor, len(f.states)
	floor.WalkTo(f.now)
	f.steps += floor.Legs - f.legs
	f.legs = floor.Legs
	f.charge(agents)
	until = f.now + max(1, legsAtOnce/float64(agents))/f.world.LegRate()
	most := agents - 1
	if f.book.usesRawNumbers {
		// A bound for N − 1 neighbours would waste nearly all tries in a large arena.
		crowd, sorted := floor.MostNeighbours(f.now)
		most, until = min(most, int(math.Ceil(math.Sqrt(powerOfTwoAbove(crowd*crowd))))), min(until, sorted)
	}
	key := boundsKey{period: p.index, mostNeighbours: most}
	if f.known[key] == nil {
		bounds, err := f.book.boundsAnywhere(most, f.world.Size/2, p)
		if f.failure = err; err != nil {
			return until
		}
		f.known[key] = bounds
	}
	copy(f.classes.bounds, f.known[key])
	return until
}

func powerOfTwoAbove(n int) float64 {
	_, exponent := math.Frexp(float64(n))
	return math.Ldexp(1, exponent)
}

// boundsAnywhere is boundAnywhere for each state.
func (r *rules) boundsAnywhere(mostNeighbours int, extent float64, p period) (bounds []float64, err error) {
	bounds = make([]float64, len(r.states))
	for state := 0; state < len(bounds) && err == nil; state++ {
		bounds[state], err = r.boundAnywhere(state, mostNeighbours, extent, p)
	}
	return bounds, err
}

func (f *floorSight) look(agent int) *view {
	v, floor := f.view, f.world.Floor
	f.neighbours = floor.Neighbours(agent, f.now)
	v.state, v.degree, v.t = int(f.states[agent]), len(f.neighbours), f.now
	clear(v.near)
	for _, other := range f.neighbours {
		v.near[f.book.slot[f.states[other]]]++
	}
	if f.book.usesPosition {
		v.x, v.y = floor.Position(agent, f.now)
	}
	f.charge(floor.Candidates())
	return v
}

// among sorts them, so that which is drawn does not depend on how the floor searches.
func (f *floorSight) among(state int) []int32 {
	found := f.inState(f.neighbours, state)
	slices.Sort(found)
	return found
}
