package spatial

import (
	"slices"

	"waggle/internal/lib/random"
)

// copying is the kernel for rules that are affine, as those of voter models are. An agent that is tried looks at one
// random neighbour, and acts as if all were like it. That is exact, and takes the same time whatever the degree.
type copying struct {
	*swarm
	bound float64 // on one agent's total rate
	next  tries
	work  copyingWork
}

// copyingWork is all that a run of tries reads and writes. copying_amd64.s knows its layout, and that of its parts.
type copyingWork struct {
	states        []uint8
	first, others []int32 // the lists of neighbours
	// outcomes has an alias table for each state of an agent and of the neighbour that it looks at, or none.
	outcomes []alias
	kinds    int // the states, and one more for no neighbour
	entries  int // of an alias table: one for each state
	made     [triesAtOnce]madeChange
}

// madeChange is a change, and the try that made it.
type madeChange struct {
	agent         int32
	from, to, try uint8
}

func (m madeChange) change() change { return change{agent: m.agent, from: m.from, to: m.to} }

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
	k, kinds := &copying{swarm: s}, states+1
	k.work = copyingWork{states: s.states, kinds: kinds, entries: states}
	var rates [][]float64 // by table, then by the state that results
	sums := make([]float64, r.mostMoves)
	for table := range states * kinds {
		v, heard := r.newView(), table%kinds
		if v.state = table / kinds; heard < states {
			v.degree, v.near[r.slot[heard]] = 1, 1
		}
		if r.accumulate(v, sums) != nil {
			return nil // only a kernel that counts all neighbours can tell whether the bad rate is ever met
		}
		into, before := make([]float64, states), 0.0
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
		into[table/kinds] += k.bound // the agent stays as it is
		k.work.outcomes = append(k.work.outcomes, aliasTable(into, k.bound)...)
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

func (k *copying) start() bool {
	k.work.first, k.work.others = k.world.Graph.Hears.First, k.world.Graph.Hears.Others
	return true
}

func (k *copying) pace() float64 { return k.bound * float64(len(k.states)) }

func (k *copying) run(steps uint64) {
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		k.next.draw(k.swarm, k.pace())
		k.account(k.work.made[:copyStates(&k.work, k.next.choices, k.next.count)])
	}
}

// copyStatesInGo makes so many tries, and returns how many changed an agent. It defines what its twin in assembly must
// do. No branch depends on an outcome, so the CPU works on several tries at once.
func copyStatesInGo(w *copyingWork, choices random.Burst, tries int) (changes int) {
	for try := range tries {
		var choice uint64
		choice, choices = choices.Next()
		agent, rest := random.Split(choice, len(w.states))
		heard := w.kinds - 1
		if neighbours := w.others[w.first[agent]:w.first[agent+1]]; len(neighbours) > 0 {
			var link int
			link, rest = random.Split(rest, len(neighbours))
			heard = int(w.states[neighbours[link]])
		}
		from := w.states[agent]
		entry, rest := random.Split(rest, w.entries)
		a := &w.outcomes[(int(from)*w.kinds+heard)*w.entries+entry]
		to := a.outcome[oneIf(rest >= a.threshold)]
		w.states[agent], w.made[changes] = to, madeChange{agent: int32(agent), from: from, to: to, try: uint8(try)}
		changes += oneIf(from != to)
	}
	return changes
}

// account enters the changes, and takes back those that came after the realization stopped.
func (k *copying) account(made []madeChange) {
	if s := k.swarm; !s.isWatched() {
		for i := range made {
			s.count(made[i].from, made[i].to, k.next.times[made[i].try])
		}
		s.events += uint64(len(made))
		return
	}
	for len(made) > 0 && k.enter([]change{made[0].change()}, k.next.times[made[0].try]) {
		made = made[1:]
	}
	for _, m := range slices.Backward(made) {
		k.states[m.agent] = m.from
	}
}
