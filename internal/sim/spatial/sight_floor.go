package spatial

import (
	"math"
	"math/bits"
	"slices"
)

// floorSight is for moving agents. It finds an agent's neighbours at the instant at which it is tried, so a state's
// bound must hold for any neighbours at all.
type floorSight struct {
	byState
	looked      int
	searchSteps uint64 // what a search for neighbours is charged
	around      surroundings
	known       map[surroundings][]float64 // the bounds by state, or nil where there are none
	legs        uint64                     // of the floor's, those that have been charged

	// Near a consensus the rivals are few, and most tries are wasted on the chance that one is near. So it pays to look
	// for those few alone.
	rare        stateSet  // the watched states with few agents
	withoutRare []float64 // the bounds of an agent that hears none of them, or nil if they are not known
}

func (f *floorSight) start() {
	f.byState.start()
	f.legs = 0
	f.world.Floor.Group(f.book.counted, func(agent int) int { return f.book.slot[f.states[agent]] })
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
	f.around = surroundings{period: p, mostNeighbours: most, extent: f.world.Size / 2}
	if f.known[f.around] == nil {
		bounds, err := f.book.boundsAnywhere(f.around)
		if f.failure = err; err != nil {
			return until
		}
		f.known[f.around] = bounds
	}
	copy(f.classes.bounds, f.known[f.around])
	f.rare, f.withoutRare = 0, nil
	f.findRare()
	return until
}

func (f *floorSight) follow(changes []change, p period) {
	f.byState.follow(changes, p)
	for _, c := range changes {
		f.world.Floor.Regroup(int(c.agent), f.book.slot[c.to])
	}
	f.findRare()
}

func (f *floorSight) findRare() {
	// Each new set of states takes a search, and a model with many options has very many.
	const fewAgents, mostKnown = 8, 64
	around := f.around
	for _, state := range f.book.watched {
		around.without |= stateSet(oneIf(f.counts[state] <= fewAgents)) << state
	}
	if around.without == f.rare {
		return
	}
	bounds, searched := f.known[around]
	if !searched && len(f.known) < mostKnown {
		var err error
		if bounds, err = f.book.boundsAnywhere(around); err != nil {
			bounds = nil
		}
		f.known[around] = bounds
	}
	f.rare, f.withoutRare = around.without, bounds
}

func (f *floorSight) rulesOut(agent int, level float64) bool {
	if f.rare == 0 || f.withoutRare == nil || level < f.withoutRare[f.states[agent]] {
		return false
	}
	for rest := uint64(f.rare); rest != 0; rest &= rest - 1 {
		if f.world.Floor.HearsAny(agent, f.classes.members[bits.TrailingZeros64(rest)], f.now) {
			return false
		}
	}
	return true
}

func powerOfTwoAbove(n int) float64 {
	_, exponent := math.Frexp(float64(n))
	return math.Ldexp(1, exponent)
}

func (f *floorSight) look(agent int) *view {
	v, floor := f.view, f.world.Floor
	v.state, v.degree, v.t = int(f.states[agent]), floor.Count(agent, f.now, v.near[:f.book.counted]), f.now
	if f.looked = agent; f.book.usesPosition {
		v.x, v.y = floor.Position(agent, f.now)
	}
	f.steps += f.searchSteps
	return v
}

// among sorts them, so that which is drawn does not depend on how the floor searches.
func (f *floorSight) among(state int) []int32 {
	found := f.inState(f.world.Floor.Neighbours(f.looked, f.now), state)
	slices.Sort(found)
	return found
}
