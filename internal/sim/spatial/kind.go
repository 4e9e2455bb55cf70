package spatial

import (
	"crypto/sha256"
	"encoding/binary"
	"math"

	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/space"
)

// Kind is the sim.Kind of this package. Its processes have a Space.
type Kind struct{}

// New prepares a simulator.
func (k Kind) New(p sim.Process, seed uint64) sim.Simulator { return newSimulator(p, seed) }

// Key leaves out the names of states and agents, and the parameters that no rate uses.
func (Kind) Key(p sim.Process, seed uint64) []byte {
	key := model.AppendNumbers(binary.LittleEndian.AppendUint64([]byte("space"), seed), p.BinWidth)
	key = binary.AppendUvarint(key, uint64(len(p.Network.Start)))
	for _, count := range p.Network.Start {
		key = binary.AppendUvarint(key, uint64(count))
	}
	key = p.Network.AppendLotteries(key)
	sum := sha256.Sum256(p.Network.Local(p.Space.Period()).AppendKey(p.Space.AppendKey(key)))
	return sum[:]
}

// CountsAreState is false, since it matters who is where: a lattice goes on coarsening while its counts stand still.
func (Kind) CountsAreState() bool { return false }

// Size has one lane. The agents of one realization are enough to keep a core busy, and often to fill its caches.
func (Kind) Size(p sim.Process) sim.Size {
	const tables, perAgent, perCount = 24 << 20, 32, 4
	bytes := tables + p.Space.Bytes() + perAgent*float64(p.Space.Agents)
	if p.Space.Type != space.Complete && !p.Space.Moves() {
		bytes += perCount * float64(p.Space.Agents) * float64(len(p.Network.States))
	}
	return sim.Size{Lanes: 1, Bytes: int64(bytes)}
}

// What the parts of a realization take, in nanoseconds, while the swarm fits in a cache.
const (
	unitTime      = 2 // of a cost
	agentTime     = 30
	linkTime      = 25 // to draw, list and measure
	binTime       = 400
	eventTime     = 25  // with the tries that it takes
	neighbourTime = 4   // of an event of the tabulated kernel
	sortingTime   = 150 // of an event of the weighted kernel
	resortingTime = 40  // of each neighbour of such an event on a graph
	lookingTime   = 100 // of a moving agent's try, without its search
	stepTime      = 12
	legTime       = 50
	// mostCost keeps a realization within minutes.
	mostCost = 1e11
)

// Load takes the events of the well-mixed swarm for those in space, where the rates allow that.
func (Kind) Load(p sim.Process, meanFieldEvents func() float64) sim.Load {
	const margin, cachedAgents = 2, 3e4
	s, r := p.Space, newRules(p.Network, p.Space.Period())
	agents, degree := float64(s.Agents), s.MeanDegree()
	events := meanFieldEvents()
	if r.usesRawNumbers || r.usesPosition || events == 0 {
		events = r.typicalRate(int(math.Ceil(degree)), p.Duration()/2) * agents * p.Duration()
	}
	fixed, each := agents*(agentTime+linkTime*degree/2), eventTime+neighbourTime*degree
	switch {
	case s.Type == space.Complete:
		fixed, each = agents*agentTime, sortingTime
	case s.Moves():
		tries := lookingRate(p, r)
		fixed += agents * p.Duration() * (tries*(lookingTime+s.SearchTime(tries)) + legTime*s.LegRate())
		each = eventTime
	case r.affine && len(r.states) <= nobody:
		each = eventTime
	case r.tableRows(s.LikelyMaxDegree()+1) == 0:
		each = sortingTime + resortingTime*degree
	}
	misses := 1 + math.Log10(max(1, agents/cachedAgents)) // the cache's
	return sim.Load{
		Events: margin * (events + agents), EventCost: each * misses / unitTime,
		Fixed:    (fixed*misses + binTime*float64(p.Bins)) / unitTime,
		MostCost: mostCost, Slowdown: 1, UnitNanoseconds: unitTime, InStep: 1,
	}
}

// typicalRate is the mean over the states of an agent's total rate, with its neighbours spread evenly over the states.
// A rate that is bad there is left out.
func (r *rules) typicalRate(degree int, t float64) (rate float64) {
	v, sums := r.newView(), make([]float64, r.mostMoves)
	v.degree, v.t = degree, t
	for slot, state := range r.watched[:r.counted] {
		v.near[slot] = int32((degree + state) / len(r.states))
	}
	for v.state = range r.states {
		if r.accumulate(v, sums) == nil {
			rate += sums[len(sums)-1] / float64(len(r.states))
		}
	}
	return rate
}

// lookingRate is about how often a moving agent is tried, and at least once in a run. An agent spends the more of its
// time in a state the slower it leaves it, so this is the harmonic mean of the bounds of the states that can be left.
func lookingRate(p sim.Process, r *rules) float64 {
	if !p.Space.Moves() {
		return 0
	}
	most := p.Space.Agents - 1
	if r.usesRawNumbers {
		most = min(most, 16+int(float64(6*p.Space.MeanDegree())))
	}
	around := surroundings{period: period{end: p.BinWidth}, mostNeighbours: most, extent: p.Space.Size / 2}
	bounds, _ := r.boundsAnywhere(around) // the realization reports an error
	active, waits := 0.0, 0.0
	for _, bound := range bounds {
		if bound > 0 {
			active, waits = active+1, waits+1/bound
		}
	}
	return max(active/max(waits, math.SmallestNonzeroFloat64), 1/p.Duration())
}
