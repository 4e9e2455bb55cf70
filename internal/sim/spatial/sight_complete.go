package spatial

import "math"

// byState has a class for each state.
type byState struct {
	*swarm
	book    *rateBook
	classes *classes
	view    *view
}

func newByState(s *swarm, book *rateBook) byState {
	return byState{swarm: s, book: book, classes: newClasses(len(book.states)), view: book.newView()}
}

func (b *byState) start() {
	for agent, state := range b.states {
		b.classes.put(int32(agent), int(state))
	}
}

func (b *byState) follow(changes []change, _ period) {
	for _, c := range changes {
		b.classes.put(c.agent, int(c.to))
	}
}

// completeSight is for a swarm in which everyone hears everyone. All agents in a state then have the same view.
type completeSight struct{ byState }

func (c *completeSight) renew(p period) float64 {
	for _, state := range c.classes.inUse {
		if c.failure == nil {
			c.classes.bounds[state], c.failure = c.book.bound(c.viewFrom(state), p)
		}
	}
	c.steps += uint64(len(c.classes.inUse))
	return math.Inf(1)
}

func (c *completeSight) viewFrom(state int) *view {
	v := c.view
	v.state, v.degree, v.t = state, len(c.states)-1, c.now
	for slot, watched := range c.book.watched[:c.book.counted] {
		v.near[slot] = int32(c.counts[watched] - oneIf(watched == state))
	}
	return v
}

func (*completeSight) rulesOut(int, float64) bool { return false }

func (c *completeSight) look(agent int) *view { return c.viewFrom(int(c.states[agent])) }

func (c *completeSight) among(state int) []int32 { return c.classes.members[state] }

func (c *completeSight) follow(changes []change, p period) {
	c.byState.follow(changes, p)
	c.renew(p)
}
