package spec

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
	"waggle/internal/space"
)

// readPlaces reads who starts where.
func (s *Spec) readPlaces(n node) {
	if !n.expect(jsondoc.Object) {
		return
	}
	hasPlace, taken := map[int]bool{}, map[int32]bool{}
	for _, key := range n.keys(n.Keys, nil) {
		item, states := n.key(key), s.statesNamed(key)
		var place space.Place
		switch {
		case !item.given():
			continue
		case len(states) == 0:
			item.fault("is not a state; %s", suggest(key, s.template.States))
		case item.is(jsondoc.String):
			choose(item, space.Rules, &place.Rule)
		case !item.is(jsondoc.Array):
			item.fault(`must be a list of agents, such as [0, 5], or "hubs", "leaves" or "cluster"`)
		case len(states) > 1:
			item.fault("is a state for each option; give each its own list, under %q and so on", s.template.States[states[0]])
		default:
			place.Agents = s.readAgents(item, taken)
		}
		for _, place.State = range states {
			if hasPlace[place.State] {
				item.fault("places %s a second time; give it once", s.template.States[place.State])
			}
			hasPlace[place.State] = true
			at, _ := slices.BinarySearchFunc(s.space.Places, place, func(a, b space.Place) int { return a.State - b.State })
			s.space.Places = slices.Insert(s.space.Places, at, place) // so that the order of the keys changes nothing
			s.space.placePointers = slices.Insert(s.space.placePointers, at, item.pointer)
		}
	}
}

var bracketedOption = regexp.MustCompile(`\s*\[\s*(\w+)\s*\]$`)

// statesNamed finds the state Z[1] or Z_1, or all the states Z[i] or Z.
func (s *Spec) statesNamed(key string) (states []int) {
	name := bracketedOption.ReplaceAllString(strings.TrimSpace(key), "_$1")
	if state := slices.Index(s.template.States, name); state >= 0 {
		return []int{state}
	}
	for option := 1; option <= s.Options; option++ {
		if state := slices.Index(s.template.States, fmt.Sprint(strings.TrimSuffix(name, "_i"), "_", option)); state >= 0 {
			states = append(states, state)
		}
	}
	return states
}

// readAgents reads agents by their names in the user's own graph, and elsewhere by their numbers.
func (s *Spec) readAgents(n node, taken map[int32]bool) (agents []int32) {
	for _, item := range n.items() {
		var agent int32
		var known bool
		if s.space.Type != space.OwnGraph {
			number := item.number(model.Parameter{Max: 1e7, Integer: true})
			agent, known = int32(number), !math.IsNaN(number)
		} else if name, isName := agentName(item); isName && s.space.Given != nil {
			if agent, known = s.space.names[name]; !known {
				item.fault(`%.40q is no agent of the graph; if it has no link, list all the agents under "agents"`, name)
			}
		}
		if known && taken[agent] {
			item.fault("is placed twice; an agent starts in one state")
		}
		taken[agent], agents = known, append(agents, agent)
	}
	slices.Sort(agents)
	return agents
}

// checkPlaces holds the lists of agents to a swarm's size and start.
func (s *Spec) checkPlaces(swarm model.Swarm) (fault model.Fault, found bool) {
	for i, place := range s.space.Places {
		if len(place.Agents) == 0 {
			continue
		}
		fault.Pointer = s.space.placePointers[i]
		if last := slices.Max(place.Agents); int(last) >= swarm.Size() {
			fault.Detail = fmt.Sprintf("names agent %d, but the agents count from 0 to %d", last, swarm.Size()-1)
			return fault, true
		}
		if least, most := swarm.Network().StartRange(); least[place.State] < most[place.State] {
			fault.Detail = fmt.Sprintf(`lists agents for %s, whose count is drawn at random; place them by a rule, or remove "start"`,
				s.template.States[place.State])
			return fault, true
		}
		if count := swarm.Network().Start[place.State]; len(place.Agents) > count {
			fault.Detail = fmt.Sprintf("lists more agents (%d) than %s starts with (%d); raise its count, or list fewer",
				len(place.Agents), s.template.States[place.State], count)
			return fault, true
		}
	}
	return fault, false
}
