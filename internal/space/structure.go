package space

// Structure describes who hears whom at one time.
type Structure struct {
	DegreeMean       float64
	IsolatedShare    float64 // of the agents that hear nobody
	LargestComponent float64 // the share of the agents in it, with directed links followed both ways
	ActiveLinks      float64 // the share of the links whose ends are in different groups, or 0 if there is no link
}

// Structure measures the world at a time, at which each agent is in a state, and each state in a group.
func (w *World) Structure(t float64, states []uint8, groups []int) Structure {
	n := float64(w.Agents)
	if w.Type == Complete {
		var sizes [256]float64
		sameGroup := 0.0 // pairs
		for _, state := range states {
			sameGroup += sizes[groups[state]]
			sizes[groups[state]]++
		}
		return Structure{DegreeMean: n - 1, LargestComponent: 1, ActiveLinks: 1 - sameGroup/(n*(n-1)/2)}
	}
	w.scratch = resized(w.scratch, 2*w.Agents)
	parts, hears := newComponents(w.scratch[:w.Agents]), w.scratch[w.Agents:]
	clear(hears)
	links, active, bothWays := 0, 0, int32(oneIf(!w.Directed()))
	w.EachLink(t, func(a, b int) {
		links++
		active += oneIf(groups[states[a]] != groups[states[b]])
		hears[a] += bothWays
		hears[b]++
		parts.join(int32(a), int32(b))
	})
	isolated, largest := 0, int32(0)
	for agent, degree := range hears {
		isolated += oneIf(degree == 0)
		largest = max(largest, -parts[agent])
	}
	return Structure{
		DegreeMean:       float64(links*int(1+bothWays)) / n,
		IsolatedShare:    float64(isolated) / n,
		LargestComponent: float64(largest) / n,
		ActiveLinks:      float64(active) / float64(max(links, 1)),
	}
}

// components is a forest with a tree for each component. An agent's entry is its parent, or at a root the negative
// of the tree's size.
type components []int32

func newComponents(memory []int32) components {
	for agent := range memory {
		memory[agent] = -1
	}
	return memory
}

func (c components) root(agent int32) int32 {
	for c[agent] >= 0 {
		agent = c[agent]
	}
	return agent
}

// join hangs the smaller tree under the larger, which keeps every tree's depth below log₂ of its size.
func (c components) join(a, b int32) {
	if a, b = c.root(a), c.root(b); a == b {
		return
	}
	if c[a] > c[b] {
		a, b = b, a
	}
	c[a], c[b] = c[a]+c[b], a
}
