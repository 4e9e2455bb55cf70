package spatial

import (
	"math/bits"
	"slices"

	"waggle/internal/lib/random"
)

// copying is the kernel for rules that are affine, as those of voter models are. An agent that is tried looks at one
// random neighbour, and acts as if all were like it. That is exact, and takes the same time whatever the degree.
type copying struct {
	*swarm
	bound float64 // on one agent's total rate
	// outcomes has an alias table for each state of an agent and of the neighbour that it looks at, or none.
	outcomes  []alias
	kinds     int // the states, and one more for no neighbour
	entryBits uint

	next tries
	// By try:
	heard   [triesAtOnce]int32 // the neighbour that is looked at
	changed [triesAtOnce]change
}

// alias is one of the equally likely entries of Walker's alias table, which draws among outcomes of any probabilities
// with one comparison.
type alias struct {
	threshold uint64
	outcome   [2]uint8 // for random bits below the threshold, and for the others
}

// mostCopyingStates keeps the tables within the CPU's caches.
const mostCopyingStates = 24

// newCopying returns nil if the rules do not allow it.
func newCopying(s *swarm, r *rules) *copying {
	states := len(r.states)
	if !r.affine || states > mostCopyingStates {
		return nil
	}
	k := &copying{swarm: s, kinds: states + 1, entryBits: uint(bits.Len(uint(states - 1)))}
	var rates [][]float64 // by table, then by the state that results
	sums := make([]float64, r.mostMoves)
	for table := range states * k.kinds {
		v, heard := r.newView(), table%k.kinds
		if v.state = table / k.kinds; heard < states {
			v.degree, v.near[r.slot[heard]] = 1, 1
		}
		if r.accumulate(v, sums) != nil {
			return nil // only a kernel that counts all neighbours can tell whether the bad rate is ever met
		}
		into, before := make([]float64, 1<<k.entryBits), 0.0
		for i, move := range r.byState[v.state].moves {
			into[move.Right[0]] += sums[i] - before
			before = sums[i]
		}
		into[v.state] = -before
		rates, k.bound = append(rates, into), max(k.bound, before)
	}
	if k.bound == 0 {
		return nil
	}
	for table, into := range rates {
		into[table/k.kinds] += k.bound // the agent stays as it is
		k.outcomes = append(k.outcomes, aliasTable(into, k.bound)...)
	}
	return k
}

// aliasTable shares weights that add up to a total among as many entries. Each entry takes all of an outcome that has
// less than an entry's worth left, and is filled up from the one that has most.
func aliasTable(weights []float64, total float64) []alias {
	entries, worth := make([]alias, len(weights)), total/float64(len(weights))
	open := make([]int, len(weights))
	for outcome := range open {
		open[outcome] = outcome
	}
	for i := range entries {
		slices.SortStableFunc(open, func(a, b int) int { return oneIf(weights[a] > weights[b]) - oneIf(weights[a] < weights[b]) })
		least, most := open[0], open[len(open)-1]
		share := min(max(weights[least]/worth, 0), 1-0x1p-53)
		entries[i] = alias{threshold: uint64(share * 0x1p64), outcome: [2]uint8{uint8(least), uint8(most)}}
		weights[most] -= worth - weights[least]
		open = open[1:]
	}
	return entries
}

func (k *copying) start() bool { return true }

func (k *copying) pace() float64 { return k.bound * float64(len(k.states)) }

func (k *copying) run(steps uint64) {
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		k.next.draw(k.swarm, k.pace())
		k.choose()
		k.account(k.try())
	}
}

// choose gives each try its agent and its neighbour, or −1 for none, and leaves the rest of its random bits. None of
// this depends on a state, so the CPU fetches the links of many tries at once.
func (k *copying) choose() {
	first, others, agents := k.world.Graph.Hears.First, k.world.Graph.Hears.Others, len(k.states)
	for i := range min(k.next.count, triesAtOnce) {
		agent, rest := random.Split(k.next.choices[i], agents)
		k.changed[i].agent, k.heard[i] = int32(agent), -1
		if degree := first[agent+1] - first[agent]; degree > 0 {
			var link int
			link, rest = random.Split(rest, int(degree))
			k.heard[i] = others[int(first[agent])+link]
		}
		k.next.choices[i] = rest
	}
}

// trySet has a bit for each try.
type trySet [triesAtOnce / 64]uint64

// try makes all the tries, and returns those that changed an agent. No branch depends on an outcome.
func (k *copying) try() (changes trySet) {
	states, outcomes, kinds, entryBits := k.states, k.outcomes, k.kinds, k.entryBits%64
	for i := range min(k.next.count, triesAtOnce) {
		c, heard := &k.changed[i], kinds-1
		if other := k.heard[i]; other >= 0 {
			heard = int(states[other])
		}
		own := &states[c.agent]
		entry, rest := random.Split(k.next.choices[i], 1<<entryBits)
		a := &outcomes[(int(*own)*kinds+heard)<<entryBits+entry]
		from, to := *own, a.outcome[oneIf(rest >= a.threshold)]
		c.from, c.to, *own = from, to, to
		changes[i/64] |= uint64(oneIf(from != to)) << (i % 64)
	}
	return changes
}

// account enters the changes, and takes back those that came after the realization stopped.
func (k *copying) account(changes trySet) {
	for word, set := range changes {
		for ; set != 0; set &= set - 1 {
			i := (64*word + bits.TrailingZeros64(set)) % triesAtOnce
			if !k.isWatched() && !k.stopped {
				k.count(k.changed[i], k.next.times[i])
				k.events++
			} else if !k.enter(k.changed[i:i+1], k.next.times[i]) {
				for _, c := range slices.Backward(k.changed[i:k.next.count]) {
					k.states[c.agent] = c.from
				}
				return
			}
		}
	}
}
