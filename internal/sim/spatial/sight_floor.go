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
	looked      int    // the agent
	searchSteps uint64 // what a search for neighbours is charged
	around      surroundings
	known       map[surroundings]rateRanges
	legs        uint64 // of the floor's, those that have been charged

	// Near a consensus, most tries would be wasted on the chance that a rival is near. So the bounds leave out the states
	// that are absent, and where a state has few agents it pays to look for those alone.
	absent, rare stateSet
	withoutRare  []float64 // the bounds of an agent that hears none of the rare states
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
		f.setBounds(f.scarce())
	}
	return until
}

func (f *floorSight) follow(changes []change, p period) {
	f.byState.follow(changes, p)
	for _, c := range changes {
		f.world.Floor.Regroup(int(c.agent), f.book.slot[c.to])
	}
	if absent, rare := f.scarce(); absent != f.absent || rare != f.rare {
		f.setBounds(absent, rare)
	}
}

// scarce gives the watched states that have no agent, and those that have few or none. Each set takes its own search
// for bounds, so it gives none where a run could meet many.
func (f *floorSight) scarce() (absent, rare stateSet) {
	const fewAgents, fewStates = 4, 4
	if f.book.usesTime {
		return 0, 0
	}
	for _, state := range f.book.watched {
		absent |= stateSet(oneIf(f.counts[state] == 0)) << state
		rare |= stateSet(oneIf(f.counts[state] <= fewAgents)) << state
	}
	if watched := len(f.book.watched); watched > fewStates {
		ifAllButOne := func(s stateSet) stateSet { return s * stateSet(oneIf(bits.OnesCount64(uint64(s)) >= watched-1)) }
		return ifAllButOne(absent), ifAllButOne(rare)
	}
	return absent, rare
}

func (f *floorSight) setBounds(absent, rare stateSet) {
	ranges := f.rangesWithout(absent)
	copy(f.classes.bounds, ranges.bounds)
	copy(f.classes.sure, ranges.sure)
	f.absent, f.rare, f.withoutRare = absent, rare, f.rangesWithout(rare).bounds
}

func (f *floorSight) rangesWithout(states stateSet) rateRanges {
	part := f.around
	part.without = states
	ranges, err := f.rangesIn(part)
	if err != nil { // a search may give up on a part of the surroundings, though it has bounded the whole
		ranges = f.known[f.around]
		f.known[part] = ranges
	}
	return ranges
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

func (f *floorSight) rulesOut(agent int, level float64) bool {
	f.steps += f.searchSteps // whatever the answer, which may depend on how a CPU searches
	if level < f.withoutRare[f.states[agent]] {
		return false
	}
	for rest := uint64(f.rare &^ f.absent); rest != 0; rest &= rest - 1 {
		if f.world.Floor.MayHear(agent, f.classes.members[bits.TrailingZeros64(rest)], f.now) {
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
	return v
}

// among sorts them, so that which is drawn does not depend on how the floor searches.
func (f *floorSight) among(state int) []int32 {
	found := f.inState(f.world.Floor.Neighbours(f.looked, f.now), state)
	slices.Sort(found)
	return found
}
