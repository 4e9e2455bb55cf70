package spatial

import "math"

// graphSight keeps each agent's counts of neighbours, and puts it into the class of the first power of two above its
// rate. So at least every second try is an event, however the rates differ. This is Slepoy, Thompson and Plimpton's
// composition and rejection.
type graphSight struct {
	*swarm
	book    *rateBook
	classes *classes
	lowest  int     // the exponent of the first class, which also takes all lower rates
	near    []int32 // by agent, a view's near
	view    view
	looked  int
}

// rateClasses reach from a rate that is never tried in a run to one that passes the limit on steps at once.
const rateClasses = 96

func newGraphSight(s *swarm, book *rateBook, binWidth float64) *graphSight {
	g := &graphSight{swarm: s, book: book, classes: newClasses(rateClasses)}
	_, g.lowest = math.Frexp(0x1p-10 / binWidth / float64(len(s.states)))
	for class := range g.classes.bounds {
		g.classes.bounds[class] = math.Ldexp(1, g.lowest+class)
	}
	return g
}

func (g *graphSight) nearOf(agent int) []int32 {
	width := g.book.counted + 1
	return g.near[agent*width:][:width]
}

func (g *graphSight) start() {
	if g.near == nil {
		g.near = make([]int32, len(g.states)*(g.book.counted+1))
	}
	clear(g.near)
	for agent := range g.states {
		near := g.nearOf(agent)
		for _, other := range g.world.Graph.Hears.Of(agent) {
			near[g.book.slot[g.states[other]]]++
		}
	}
}

func (g *graphSight) renew(p period) float64 {
	for agent := range g.states {
		g.classify(int32(agent), p)
	}
	g.steps += uint64(len(g.states))
	return math.Inf(1)
}

func (g *graphSight) classify(agent int32, p period) {
	bound, err := g.book.bound(g.look(int(agent)), p)
	switch {
	case g.failure != nil:
	case err != nil:
		g.failure = err
	case bound == 0:
		g.classes.put(agent, noClass)
	default:
		// The exponent of the float just below the bound is that of the last power of two below it.
		const bias, fractionBits = 1023, 52
		exponent := int((math.Float64bits(bound)-1)>>fractionBits) - bias + 1
		if exponent-g.lowest >= rateClasses {
			g.failure = errTooManySteps
			return
		}
		g.classes.put(agent, max(exponent-g.lowest, 0))
	}
}

func (*graphSight) rulesOut(int, float64) bool { return false }

func (g *graphSight) look(agent int) *view {
	v := &g.view
	v.state, v.degree, v.near, v.t = int(g.states[agent]), g.world.Graph.Hears.Count(agent), g.nearOf(agent), g.now
	if g.looked = agent; g.book.usesPosition {
		v.x, v.y = g.world.Floor.Position(agent, 0)
	}
	return v
}

func (g *graphSight) among(state int) []int32 {
	neighbours := g.world.Graph.Hears.Of(g.looked)
	g.charge(len(neighbours))
	return g.inState(neighbours, state)
}

// follow counts all of an event's changes before it asks for a rate, since a view in between may have a bad one.
func (g *graphSight) follow(changes []change, p period) {
	heardBy := &g.world.Graph.HeardBy
	for _, c := range changes {
		from, to := g.book.slot[c.from], g.book.slot[c.to]
		for _, other := range heardBy.Of(int(c.agent)) {
			near := g.nearOf(int(other))
			near[from]--
			near[to]++
		}
	}
	for _, c := range changes {
		if g.classify(c.agent, p); g.book.slot[c.from] == g.book.slot[c.to] {
			continue
		}
		for _, other := range heardBy.Of(int(c.agent)) {
			g.classify(other, p)
		}
		g.steps += uint64(heardBy.Count(int(c.agent)))
	}
}
