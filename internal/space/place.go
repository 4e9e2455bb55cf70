package space

import (
	"cmp"
	"slices"

	"waggle/internal/lib/random"
)

// Place says where the agents of one state start: on the agents listed, or by a rule.
type Place struct {
	State  int
	Agents []int32 // no more than the state starts with. Its others are placed at random
	Rule   Rule
}

// Rule is a way to choose the agents of a state.
type Rule string

// The rules. Ties are broken at random.
const (
	Hubs    Rule = "hubs"    // those with the most links
	Leaves  Rule = "leaves"  // those with the fewest
	Cluster Rule = "cluster" // the nearest to one random agent: by distance in an arena, else by steps along links
)

// Rules lists them all.
var Rules = []Rule{Hubs, Leaves, Cluster}

// placing gives the agents their first states.
type placing struct {
	*World
	source *random.Source
	states []uint8
	left   []int // by state, the agents still to be placed
	taken  []bool
}

// Populate gives each agent its first state, so that each state has its count.
func (w *World) Populate(source *random.Source, counts []int, states []uint8) {
	p := placing{World: w, source: source, states: states, left: slices.Clone(counts), taken: make([]bool, len(states))}
	byRule := map[Rule][]int{}
	for _, place := range w.Places {
		for _, agent := range place.Agents {
			p.put(agent, place.State)
		}
		byRule[place.Rule] = append(byRule[place.Rule], place.State)
	}
	p.byLinks(byRule[Hubs], -1)
	p.byLinks(byRule[Leaves], +1)
	random.Shuffle(source, byRule[Cluster]) // so that no state always chooses first
	for _, state := range byRule[Cluster] {
		p.deal(p.nearestToOne(), state)
	}
	all := make([]int, len(counts))
	for state := range all {
		all[state] = state
	}
	p.deal(p.free(), all...)
}

func (p *placing) put(agent int32, state int) {
	p.states[agent], p.taken[agent] = uint8(state), true
	p.left[state]--
}

// free lists the agents that have no state yet.
func (p *placing) free() []int32 {
	agents := make([]int32, 0, len(p.taken))
	for agent, taken := range p.taken {
		if !taken {
			agents = append(agents, int32(agent))
		}
	}
	return agents
}

func (p *placing) freeShuffled() []int32 {
	agents := p.free()
	random.Shuffle(p.source, agents)
	return agents
}

// deal shares out the first of some agents among states, at random, so that the order of the states does not matter.
func (p *placing) deal(agents []int32, states ...int) {
	wanted := 0
	for _, state := range states {
		wanted += p.left[state]
	}
	agents = agents[:wanted]
	random.Shuffle(p.source, agents)
	for _, state := range states {
		for ; p.left[state] > 0; agents = agents[1:] {
			p.put(agents[0], state)
		}
	}
}

// byLinks gives some states the agents with the fewest links, or for a sign of −1 with the most.
func (p *placing) byLinks(states []int, sign int) {
	if len(states) == 0 {
		return
	}
	links := make([]int, p.Agents)
	if p.Type != Complete {
		p.EachLink(0, func(a, b int) { links[a], links[b] = links[a]+sign, links[b]+sign })
	}
	p.deal(sortedBy(p.freeShuffled(), links), states...)
}

// sortedBy sorts agents by a value that each has, and keeps the order of those with equal values.
func sortedBy[T cmp.Ordered](agents []int32, values []T) []int32 {
	slices.SortStableFunc(agents, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	return agents
}

// nearestToOne lists the free agents by their distance from a random one of them.
func (p *placing) nearestToOne() []int32 {
	agents := p.freeShuffled()
	switch {
	case len(agents) == 0:
	case p.Floor != nil:
		distances := make([]float64, p.Agents)
		x, y := p.Floor.locate(int(agents[0]), 0)
		for _, agent := range agents {
			ax, ay := p.Floor.locate(int(agent), 0)
			distances[agent] = p.Floor.squaredDistance(ax-x, ay-y)
		}
		return sortedBy(agents, distances)
	case p.Graph != nil:
		return sortedBy(agents, p.Graph.stepsFrom(agents))
	}
	return agents
}

// stepsFrom counts the links from the first of some agents to each other, in either direction. Once a component is
// used up, the count goes on from the next agent that has not been reached.
func (g *Graph) stepsFrom(starts []int32) []int32 {
	steps, queue, farthest := make([]int32, g.Agents()), make([]int32, 0, g.Agents()), int32(0)
	reach := func(agents ...int32) {
		for _, agent := range agents {
			if steps[agent] == 0 {
				steps[agent], queue = farthest+1, append(queue, agent)
			}
		}
	}
	for _, start := range starts {
		for reach(start); len(queue) > 0; queue = queue[1:] {
			farthest = steps[queue[0]]
			reach(g.Hears.Of(int(queue[0]))...)
			reach(g.HeardBy.Of(int(queue[0]))...)
		}
	}
	return steps
}
