package space

import (
	"math"
	"sort"
	"strconv"
)

// MaxLinks bounds a world that is held as a graph.
const MaxLinks = 50_000_000

// Check returns why the space cannot exist, or nil. Each of its numbers must be within its own range.
func (s *Space) Check() *Fault {
	if check := s.Type.kind().check; check != nil {
		if fault := check(s); fault != nil {
			return fault
		}
	}
	if s.storedLinks() <= MaxLinks {
		return nil
	}
	const tooMany = "gives %d agents about %.0f links, and the limit is %d; "
	if s.Type == Arena {
		most := math.Sqrt(2 * MaxLinks / float64(s.Agents) / float64(s.Agents-1) * s.area(0) / math.Pi)
		return faultAt(hearingRange.Key, tooMany+`lower it to %s, or take "type": "complete"`,
			s.Agents, math.Ceil(s.storedLinks()), MaxLinks, roundedDown(most))
	}
	return faultAt(degree.Key, tooMany+`lower it to %d, or take "type": "complete"`,
		s.Agents, math.Ceil(s.storedLinks()), MaxLinks, 2*(MaxLinks/s.Agents))
}

// roundedDown writes the greatest number of three digits that is not above x.
func roundedDown(x float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return strconv.FormatFloat(math.Floor(x/unit)*unit, 'g', 3, 64)
}

func checkEnoughAgents(s *Space) *Fault {
	if s.Degree <= float64(s.Agents-1) {
		return nil
	}
	return faultAt(degree.Key, "is %v, but each of %d agents has only %d others; lower it to that, or raise swarm_size to %.0f",
		s.Degree, s.Agents, s.Agents-1, math.Ceil(s.Degree)+1)
}

// checkEvenDegree is for the graphs in which each agent brings degree/2 links.
func checkEvenDegree(s *Space) *Fault {
	below, most := 2*math.Floor(s.Degree/2), float64((s.Agents-1)&^1)
	switch {
	case s.Degree > most && most == 0:
		return faultAt("", "a %s graph needs at least 3 agents; raise swarm_size", s.Type)
	case s.Degree > most:
		return faultAt(degree.Key, "is %v, but with %d agents a %s graph has at most %v; lower it, or raise swarm_size",
			s.Degree, s.Agents, s.Type, most)
	case s.Degree < 2:
		return faultAt(degree.Key, "must be an even number from 2 in a %s graph, not %v; take 2", s.Type, s.Degree)
	case s.Degree != below:
		return faultAt(degree.Key, "must be even in a %s graph, not %v; take %v or %v", s.Type, s.Degree, below, below+2)
	}
	return nil
}

func checkLattice(s *Space) *Fault {
	const leastSide = 3 // on a smaller one, an agent's neighbours on opposite sides are the same
	switch side := sideOf(s.Agents); {
	case s.Degree != 4 && s.Degree != 8:
		return faultAt(degree.Key, "must be 4 or 8 in a lattice, not %v", s.Degree)
	case side < leastSide:
		return faultAt("", "a lattice needs at least 9 agents, not %d; set swarm_size to 9", s.Agents)
	case side*side != s.Agents:
		return faultAt("", "a lattice needs a square number of agents, not %d; set swarm_size to %d or %d",
			s.Agents, side*side, (side+1)*(side+1))
	}
	return nil
}

func sideOf(agents int) int { return int(math.Sqrt(float64(agents))) }

func checkRegular(s *Space) *Fault {
	if fault := checkEnoughAgents(s); fault != nil {
		return fault
	}
	step := float64(1 + s.Agents%2) // a link has two ends, so the degrees add up to an even number
	if below := step * math.Floor(s.Degree/step); s.Degree != below {
		return faultAt(degree.Key, "%d agents cannot each have %v links; take %v or %v", s.Agents, s.Degree, below, below+step)
	}
	return nil
}

func checkGiven(s *Space) *Fault {
	if agents := s.Given.Agents(); agents != s.Agents {
		return faultAt("", `the graph has %d agents, and swarm_size is %d; leave swarm_size out, `+
			`or list all the agents, also those with no link, under "agents"`, agents, s.Agents)
	}
	return nil
}

// mostCovered is the share of a floor that discs as wide as the spacing may cover. Placed one by one at random, discs
// leave no gap for another once they cover 0.547, and the last gaps take very long to hit.
const mostCovered = 0.5

func checkSpacing(s *Space) *Fault {
	fits := func(spacing float64) bool {
		// Past half the size, an agent in the middle could leave no room for a second.
		return float64(s.Agents)*math.Pi/4*spacing*spacing <= mostCovered*s.area(spacing) && spacing <= s.Size/2
	}
	if fits(s.Spacing) {
		return nil
	}
	const steps = 1 << 40
	widest := s.Size * float64(sort.Search(steps, func(i int) bool { return !fits(s.Size * float64(i+1) / steps) })) / steps
	return faultAt(spacing.Key, "is %v, and %d agents cannot be placed at random that far apart in this arena; "+
		"lower it to %s, or raise the size", s.Spacing, s.Agents, roundedDown(widest))
}
