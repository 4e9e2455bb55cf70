package master

import (
	"math"
	"slices"

	"waggle/internal/model"
)

// maxListed is more states than any memory could list, so that their fill does not matter.
const maxListed = 1e12

// lattice is the shape of all the states that a swarm might reach.
type lattice struct {
	castes      []caste
	states      float64
	sides       []float64 // of a box with as many states, which has d equal sides for a caste of d+1 states
	stride      int       // the most agents that one event moves
	transitions int       // that can happen
	hasLoop     bool      // agents can go round three or more states, which links the lattice along diagonals too
}

// caste is the model's states that transitions link, and the agents that therefore stay among them.
type caste struct {
	states []int
	agents int
}

// latticeOf leaves out the transitions that never happen, unless the lattice is small even with them. Finding those
// takes most of the time, and a sweep of small swarms may have a million cells to size.
func latticeOf(n *model.Network) lattice {
	const small = 2000
	if whole := spannedBy(n, slices.Repeat([]bool{true}, len(n.Transitions))); whole.states <= small {
		return whole
	}
	return spannedBy(n, n.MayHappen())
}

func spannedBy(n *model.Network, mayHappen []bool) lattice {
	l := lattice{states: 1}
	casteOf := make([]int, len(n.States))
	for state := range casteOf {
		casteOf[state] = state
	}
	links := map[[2]int]bool{} // pairs of states that change in one event
	for i, happens := range mayHappen {
		if !happens {
			continue
		}
		transition := n.Transitions[i]
		first := transition.Changes[0]
		moved := max(0, first.Agents)
		for _, change := range transition.Changes[1:] {
			moved += max(0, change.Agents)
			replace(casteOf, casteOf[change.State], casteOf[first.State])
			links[[2]int{first.State, change.State}] = true
		}
		l.stride = max(l.stride, moved)
		l.transitions++
	}
	for _, lottery := range n.Lotteries {
		for _, state := range lottery.States {
			replace(casteOf, casteOf[state], casteOf[lottery.States[0]])
		}
	}
	castes := make([]caste, len(n.States))
	for state, c := range casteOf {
		castes[c].states = append(castes[c].states, state)
		castes[c].agents += n.Start[state]
	}
	l.castes = slices.DeleteFunc(castes, func(c caste) bool { return c.agents == 0 })
	for _, c := range l.castes {
		// The agents can be spread over d+1 states in (agents+d choose d) ways.
		d, ways := len(c.states)-1, 1.0
		for i := 1; i <= d; i++ {
			ways = ways * float64(c.agents+i) / float64(i)
		}
		l.states *= ways
		l.sides = append(l.sides, slices.Repeat([]float64{math.Pow(ways, 1/float64(d))}, d)...)
	}
	l.hasLoop = len(links) > len(l.sides)
	return l
}

func replace(numbers []int, old, replacement int) {
	for i := range numbers {
		if numbers[i] == old {
			numbers[i] = replacement
		}
	}
}

// fill estimates the numbers and the products of the elimination, by dissecting the box. Each level cuts every region
// across its longest side. The cut's states are a front's pivots, and the region's inner faces are its border.
func (l lattice) fill() (numbers, products float64) {
	if len(l.sides) == 0 || l.states > maxListed {
		return l.states, l.states
	}
	sides, parts := slices.Clone(l.sides), slices.Repeat([]float64{1}, len(l.sides))
	var largest float64
	for regions, volume := 1.0, l.states; volume > 1; regions, volume = 2*regions, volume/2 {
		longest := slices.Index(sides, slices.Max(sides))
		pivots := min(volume, float64(l.stride)*volume/sides[longest])
		var border float64
		for i, side := range sides {
			innerFaces := 2 * (1 - 1/parts[i])
			border += innerFaces * float64(l.stride) * volume / side
		}
		border = min(border, l.states-volume)
		block := pivots + border
		numbers += regions * pivots * (block + border)
		products += regions * (block*block*block - border*border*border) / 3
		largest = max(largest, block*block)
		if pivots == volume {
			break
		}
		sides[longest] /= 2
		parts[longest] *= 2
	}
	numbers += 2 * largest // one block, and the remainders that wait
	share := l.shareOfBox()
	return share * numbers, math.Pow(share, 1.5) * products
}

// shareOfBox corrects for the real cuts being narrower than those of a box, the more so in many dimensions. It is
// fitted to lie above the plans of models with one to eight dimensions.
func (l lattice) shareOfBox() float64 {
	const inOneDimension = 1.35
	dimensions := float64(len(l.sides))
	if l.hasLoop {
		return inOneDimension / math.Sqrt(dimensions)
	}
	return inOneDimension / dimensions
}

// fastest estimates the highest total rate, from the start and from each way to put every caste's agents in one
// state, or half in each of two. Where trying every pair would take long, it tries only the single states.
func fastest(n *model.Network, l lattice) (highest float64) {
	rates := newEvaluator(n.Rates(), n)
	try := func(counts []int) {
		rates.evaluate(counts)
		total := 0.0
		for i, transition := range n.Transitions {
			if rate := rates.output(i); rate > 0 && !math.IsInf(rate, 1) && transition.Possible(counts) {
				total += rate
			}
		}
		highest = max(highest, total)
	}
	try(n.Start)
	const mostOperations = 2e7
	triesPairs := len(n.States)*len(n.States)/2*len(rates.values) <= mostOperations
	for _, c := range l.castes {
		counts := slices.Clone(n.Start)
		for i, first := range c.states {
			for _, second := range c.states[i:] {
				for _, state := range c.states {
					counts[state] = 0
				}
				counts[first] += c.agents / 2
				counts[second] += c.agents - c.agents/2
				try(counts)
				if !triesPairs {
					break
				}
			}
		}
	}
	return highest
}
