package spatial

import (
	"waggle/internal/lib/random"
)

// copying is the kernel for rules that are affine, as those of voter models are. An agent that is tried looks at one
// random neighbour, and acts as if all were like it. That is exact, and takes the same time whatever the degree.
type copying struct {
	*swarm
	bound float64 // on one agent's total rate
	next  tries
	// neighbours has, by try, the one that is looked at. An agent with none looks at one past the last, who is nobody.
	neighbours [triesAtOnce]uint32
	heard      []uint8 // the swarm's states, and then nobody

	// These two are by meeting: an agent's state and a second one.
	// shares adds up, state by state, the chances that an agent turns into it on hearing the second.
	shares [meetings][]float64
	// outcomes has that state for each of 256 equal parts of the chance, or undecided if a share ends within the part.
	outcomes [meetings][256]uint8
}

const (
	nobody    = 15 // is what an agent with no neighbour hears. States must be fewer, so that a meeting is one byte.
	meetings  = 256
	undecided = 255
)

func meeting(own, second uint8) uint8 { return own<<4 | second }

// newCopying returns nil if the rules do not allow it.
func newCopying(s *swarm, r *rules) *copying {
	states := len(r.states)
	if !r.affine || states > nobody {
		return nil
	}
	k, sums := &copying{swarm: s, heard: append(s.states, nobody)}, make([]float64, r.mostMoves)
	s.states = k.heard[:len(s.states)] // so that both are the same memory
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

func (k *copying) start() bool {
	k.next.start(k.swarm, k.pace())
	return true
}

func (k *copying) pace() float64 { return k.bound * float64(len(k.states)) }

func (k *copying) run(steps uint64) {
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		first, end := k.next.take(k.swarm)
		if first == end {
			continue
		}
		hears := &k.world.Graph.Hears
		chooseLooks(k, first, end, hears.First, hears.Others)
		for try := first; try < end; try++ {
			if try = copyQuickly(k, try, end); try < end {
				k.copySlowly(try)
			}
		}
		k.next.enter(k.swarm, first, end)
	}
}

// chooseLooksInGo draws who looks at whom in the tries from one to a later end. That depends on no state, so the CPU
// works on many tries at once.
func chooseLooksInGo(k *copying, try, end int, first, others []int32) {
	for ; try < end; try++ {
		agent, rest := random.Split(k.next.choices[try], len(first)-1)
		k.next.agents[try], k.neighbours[try] = uint32(agent), uint32(len(first)-1)
		if neighbours := others[first[agent]:first[agent+1]]; len(neighbours) > 0 {
			link, _ := random.Split(rest, len(neighbours))
			k.neighbours[try] = uint32(neighbours[link])
		}
	}
}

// copyQuicklyInGo makes the tries from one to a later end. It returns the first whose outcome the table does not hold,
// or else the end. The low bits of a choice give the part of the chance.
func copyQuicklyInGo(k *copying, try, end int) int {
	for ; try < end; try++ {
		own := &k.states[k.next.agents[try]]
		to := k.outcomes[meeting(*own, k.heard[k.neighbours[try]])][uint8(k.next.choices[try])]
		if to == undecided {
			break
		}
		k.next.turns[try], *own = turnOf(*own, to), to
	}
	return try
}

// copySlowly makes the try at which copyQuickly stopped, with more bits of its chance.
func (k *copying) copySlowly(try int) {
	own, part := &k.states[k.next.agents[try]], uint8(k.next.choices[try])
	to := k.outcome(meeting(*own, k.heard[k.neighbours[try]]), min(float64(part)+k.source.Uniform(), 256-0x1p-44)/256)
	k.next.turns[try], *own = turnOf(*own, to), to
}
