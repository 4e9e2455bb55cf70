package spatial

import (
	"math"
	"slices"
)

// floorSight is for moving agents. It finds an agent's neighbours at the instant at which it is tried, so a state's
// bound must hold for any neighbours at all.
type floorSight struct {
	byState
	looked      int    // the agent
	searchSteps uint64 // what a search for neighbours is charged
	around      surroundings
	known       map[surroundings]rateRanges
	legs        uint64 // of the floor's, those that have been charged
}

// rateRanges are what classes has by those names, for a class of each state.
type rateRanges struct{ bounds, sure []float64 }

func (f *floorSight) start() {
	f.byState.start()
	f.legs = 0
	f.world.Floor.Group(f.now, f.book.counted, func(agent int) int { return f.book.slot[f.states[agent]] })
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
	// A rate with no bound is reported, whichever states are absent just now.
	if _, f.failure = f.rangesIn(f.around); f.failure == nil {
		f.setBounds(f.absent())
	}
	return until
}

func (f *floorSight) follow(changes []change, p period) {
	f.byState.follow(changes, p)
	for _, c := range changes {
		f.world.Floor.Regroup(int(c.agent), f.book.slot[c.to])
	}
	if absent := f.absent(); absent != f.around.without {
		f.setBounds(absent)
	}
}

// absent gives the watched states that no agent is in. At a consensus, most tries would otherwise be wasted on the chance
// that a rival is near. Each set takes its own search for bounds, so it gives none where a run could meet many.
func (f *floorSight) absent() (states stateSet) {
	const fewStates = 4
	present := 0
	for _, state := range f.book.watched {
		states |= stateSet(oneIf(f.counts[state] == 0)) << state
		present += oneIf(f.counts[state] > 0)
	}
	if f.book.usesTime || len(f.book.watched) > fewStates && present > 1 {
		return 0
	}
	return states
}

func (f *floorSight) setBounds(absent stateSet) {
	whole := f.around
	whole.without, f.around.without = 0, absent
	ranges, err := f.rangesIn(f.around)
	if err != nil { // a search may give up on a part of the surroundings, though it has bounded the whole
		ranges = f.known[whole]
		f.known[f.around] = ranges
	}
	copy(f.classes.bounds, ranges.bounds)
	copy(f.classes.sure, ranges.sure)
}

func (f *floorSight) rangesIn(around surroundings) (ranges rateRanges, err error) {
	ranges, known := f.known[around]
	if known {
		return ranges, nil
	}
	if ranges.bounds, err = f.book.boundsAnywhere(around); err == nil {
		ranges.sure = f.book.leastFirstRates(around)
		f.known[around] = ranges
	}
	return ranges, err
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
