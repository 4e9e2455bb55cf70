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
	looks [triesAtOnce]look

	// These three are by meeting: an agent's state and a second one.
	// shares adds up, state by state, the chances that an agent turns into it on hearing the second.
	shares [meetings][]float64
	// outcomes has that state for each of 256 equal parts of the chance, or undecided if a share ends within the part.
	outcomes [meetings][256]uint8
	// turned sums up the tries that turned an agent into the second state.
	turned [meetings]struct{ tries, times float64 }
}

const (
	nobody    = 15 // is what an agent with no neighbour hears. States must be fewer, so that a meeting is one byte.
	meetings  = 256
	undecided = 255

	noNeighbour = 1<<31 - 1
)

func meeting(own, second uint8) uint8 { return own<<4 | second }

// look is one try. Every try has its own place, also one that changes nothing, because a store to an address that
// depends on an outcome would hold up the loads of the next try.
type look struct {
	agent, neighbour uint32
	part             uint8 // of the chance: the low bits of the number whose high bits choose the agents
	turn             uint8 // the meeting of the agent's old state and its new one
}

func (l look) change() change {
	return change{agent: int32(l.agent), from: l.turn >> 4, to: l.turn & 15}
}

// newCopying returns nil if the rules do not allow it.
func newCopying(s *swarm, r *rules) *copying {
	states := len(r.states)
	if !r.affine || states > nobody {
		return nil
	}
	k, sums := &copying{swarm: s}, make([]float64, r.mostMoves)
	for m := range meetings {
		v, heard := r.newView(), m&15
		if v.state = m >> 4; v.state >= states || heard >= states && heard != nobody {
			continue
		}
		if heard != nobody {
			v.degree, v.near[r.slot[heard]] = 1, 1
		}
		if r.accumulate(v, sums) != nil {
			return nil // only a kernel that counts all neighbours can tell whether the bad rate is ever met
		}
		k.shares[m] = make([]float64, states)
		before := 0.0
		for i, move := range r.byState[v.state].moves {
			k.shares[m][move.Right[0]] += sums[i] - before
			before = sums[i]
		}
		k.bound = max(k.bound, before)
	}
	if k.bound == 0 {
		return nil
	}
	for m := range meetings {
		if k.shares[m] != nil {
			k.tabulate(uint8(m))
		}
	}
	return k
}

// tabulate turns a meeting's rates into shares, and fills its outcomes.
func (k *copying) tabulate(m uint8) {
	total := 0.0
	for state, rate := range k.shares[m] {
		total += rate
		k.shares[m][state] = total / k.bound
	}
	for part := range 256 {
		k.outcomes[m][part] = k.outcome(m, float64(part)/256)
	}
	for _, end := range k.shares[m] {
		if part := int(end * 256); part < 256 && float64(part) < end*256 {
			k.outcomes[m][part] = undecided
		}
	}
}

// outcome is an agent's new state for a chance in [0, 1). Past the last share, it stays as it is.
func (k *copying) outcome(m uint8, chance float64) uint8 {
	for state, end := range k.shares[m] {
		if chance < end {
			return uint8(state)
		}
	}
	return m >> 4
}

func (k *copying) start() bool { return true }

func (k *copying) pace() float64 { return k.bound * float64(len(k.states)) }

func (k *copying) run(steps uint64) {
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		k.next.draw(k.swarm, k.pace())
		looks, hears := k.looks[:k.next.count], &k.world.Graph.Hears
		chooseLooks(looks, hears.First, hears.Others, k.next.choices)
		for done := 0; done < len(looks); done++ {
			if done += copyQuickly(looks[done:], k.states, &k.outcomes); done < len(looks) {
				k.copySlowly(&looks[done])
			}
		}
		if k.isWatched() {
			k.enterEach(looks)
		} else {
			k.countAll(looks)
		}
	}
}

// chooseLooksInGo draws who looks at whom. That depends on no state, so the CPU works on many tries at once.
func chooseLooksInGo(looks []look, first, others []int32, choices random.Burst) {
	for i := range looks {
		var choice uint64
		choice, choices = choices.Next()
		agent, rest := random.Split(choice, len(first)-1)
		looks[i].agent, looks[i].neighbour, looks[i].part = uint32(agent), noNeighbour, uint8(choice)
		if neighbours := others[first[agent]:first[agent+1]]; len(neighbours) > 0 {
			link, _ := random.Split(rest, len(neighbours))
			looks[i].neighbour = uint32(neighbours[link])
		}
	}
}

// copyQuicklyInGo makes tries in their order, up to the first whose outcome the table does not hold, and counts them.
func copyQuicklyInGo(looks []look, states []uint8, outcomes *[meetings][256]uint8) int {
	for i := range looks {
		l, heard := &looks[i], uint8(nobody)
		if l.neighbour != noNeighbour {
			heard = states[l.neighbour]
		}
		own := &states[l.agent]
		to := outcomes[meeting(*own, heard)][l.part]
		if to == undecided {
			l.turn = meeting(*own, heard)
			return i
		}
		l.turn, *own = meeting(*own, to), to
	}
	return len(looks)
}

// copySlowly makes the try at which copyQuickly stopped, and which holds its meeting, with more bits of its chance.
func (k *copying) copySlowly(l *look) {
	to := k.outcome(l.turn, min(float64(l.part)+k.source.Uniform(), 256-0x1p-44)/256)
	l.turn, k.states[l.agent] = meeting(l.turn>>4, to), to
}

// enterEach enters the changes, and takes back those that came after the realization stopped.
func (k *copying) enterEach(looks []look) {
	for i, l := range looks {
		if c := l.change(); c.from != c.to && !k.enter([]change{c}, k.next.times[i]) {
			for _, late := range slices.Backward(looks[i:]) {
				k.states[late.agent] = late.change().from
			}
			return
		}
	}
}

// countAll does what count does for each change, with one sum for each pair of states.
func (k *copying) countAll(looks []look) {
	for i := range looks {
		sums := &k.turned[looks[i].turn]
		sums.tries++
		sums.times += k.next.times[uint8(i)]
	}
	for from := range k.counts {
		for to := range k.counts {
			sums := &k.turned[meeting(uint8(from), uint8(to))]
			if from != to {
				left := float64(sums.tries*k.binEnd) - sums.times
				k.counts[from] -= int(sums.tries)
				k.counts[to] += int(sums.tries)
				k.area[from] -= left
				k.area[to] += left
				k.events += uint64(sums.tries)
			}
			sums.tries, sums.times = 0, 0
		}
	}
}
