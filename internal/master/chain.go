package master

import "slices"

// chain is a Markov chain in continuous time. The jumps out of state i are those from first[i] to first[i+1]−1. Every
// rate is positive, no jump leads back to its own state, and several may lead to the same one.
type chain struct {
	first  []int32
	target []int32
	rate   []float64
}

func newChain() *chain { return &chain{first: []int32{0}} }

func (c *chain) states() int { return len(c.first) - 1 }

// addJump adds a jump out of the state that the next call of endState completes.
func (c *chain) addJump(target int32, rate float64) {
	c.target = append(c.target, target)
	c.rate = append(c.rate, rate)
}

func (c *chain) endState() { c.first = append(c.first, int32(len(c.target))) }

func (c *chain) jumps(state int32) (targets []int32, rates []float64) {
	first, end := c.first[state], c.first[state+1]
	return c.target[first:end], c.rate[first:end]
}

// reversed has every jump turned round, so that it lists the jumps into each state.
func (c *chain) reversed() *chain {
	r := &chain{
		first:  make([]int32, len(c.first)),
		target: make([]int32, len(c.target)),
		rate:   make([]float64, len(c.rate)),
	}
	for _, target := range c.target {
		r.first[target+1]++
	}
	for state := range c.states() {
		r.first[state+1] += r.first[state]
	}
	next := slices.Clone(r.first)
	for state := range int32(c.states()) {
		targets, rates := c.jumps(state)
		for i, target := range targets {
			r.target[next[target]] = state
			r.rate[next[target]] = rates[i]
			next[target]++
		}
	}
	return r
}

// reach lists the states that the chain can get to from the given ones, these first. It passes over the states that
// are marked as seen, and marks those that it lists. It goes no further than a state for which stops is true.
func (c *chain) reach(from []int32, seen []bool, stops func(state int32) bool) []int32 {
	found := slices.Clone(from)
	for _, state := range found {
		seen[state] = true
	}
	for i := 0; i < len(found); i++ {
		if stops(found[i]) {
			continue
		}
		targets, _ := c.jumps(found[i])
		for _, target := range targets {
			if !seen[target] {
				seen[target] = true
				found = append(found, target)
			}
		}
	}
	return found
}

// stopped is the chain that begins in the given states, and ends in those for which stops is true. It holds only what
// can then be reached, and its state i is c's state original[i].
func (c *chain) stopped(from []int32, stops func(state int32) bool) (part *chain, original []int32) {
	original = c.reach(from, make([]bool, c.states()), stops)
	renumbered := make([]int32, c.states())
	for i, state := range original {
		renumbered[state] = int32(i)
	}
	part = newChain()
	part.target = make([]int32, 0, len(c.target))
	part.rate = make([]float64, 0, len(c.rate))
	for _, state := range original {
		if !stops(state) {
			targets, rates := c.jumps(state)
			for i, target := range targets {
				part.addJump(renumbered[target], rates[i])
			}
		}
		part.endState()
	}
	return part, original
}
