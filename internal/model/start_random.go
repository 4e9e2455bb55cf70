package model

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"waggle/internal/lib/random"
)

// Lottery is a group of agents, each of which draws its state at t = 0 independently.
type Lottery struct {
	Agents int
	States []int     // at least two
	Shares []float64 // the probability of each, above 0
}

// Network is the swarm's states, transitions and rates.
func (s Swarm) Network() *Network {
	n := s.fixedNetwork()
	if s.RandomStart {
		n.randomizeStart(s.Template.connectedStates())
	}
	return n
}

// checkExpectedCounts refuses a random start whose counts fit the swarm only once they are rounded.
func (t *Template) checkExpectedCounts(columns []float64) (fault Fault, found bool) {
	size, total := columns[t.sizeColumn], 0.0
	for state, count := range t.askedStart(columns) {
		if total += count; total > size+startSlack {
			detail := fmt.Sprintf("brings the expected start to %.10g agents, and N is %.10g; lower the counts, "+
				"which a random start does not round", total, size)
			return Fault{Pointer: t.StatePointers[state], Detail: detail}, true
		}
	}
	return Fault{}, false
}

// connectedStates divides the states into the groups that transitions connect. A state on both sides of a transition
// only looks on, and the others are paired in their order.
func (t *Template) connectedStates() [][]int {
	groups := make([][]int, len(t.States))
	groupOf := make([]int, len(t.States))
	for state := range groups {
		groups[state], groupOf[state] = []int{state}, state
	}
	for _, move := range t.moves {
		left, right := []int(nil), slices.Clone(move.Right)
		for position, state := range move.Left {
			if right[position] == state {
				right[position] = -1
			} else {
				left = append(left, state)
			}
		}
		right = slices.DeleteFunc(right, func(state int) bool { return state < 0 })
		left = slices.DeleteFunc(left, func(state int) bool {
			i := slices.Index(right, state)
			if i >= 0 {
				right = slices.Delete(right, i, i+1)
			}
			return i >= 0
		})
		for i := range left {
			a, b := groupOf[left[i]], groupOf[right[i]]
			if kept, merged := min(a, b), max(a, b); kept != merged {
				for _, state := range groups[merged] {
					groupOf[state] = kept
				}
				groups[kept], groups[merged] = append(groups[kept], groups[merged]...), nil
			}
		}
	}
	return slices.DeleteFunc(groups, func(states []int) bool { return states == nil })
}

// randomizeStart takes the unrounded counts for expected values. A group has the agents that a fixed start gives it,
// unless the roundings of its states add up to more than half an agent.
func (n *Network) randomizeStart(groups [][]int) {
	agents, asked, keepsTotals := make([]int, len(groups)), make([]float64, len(groups)), true
	for g, states := range groups {
		for _, state := range states {
			agents[g] += n.Start[state]
			asked[g] += n.Unrounded[state]
		}
		keepsTotals = keepsTotals && math.Abs(float64(agents[g])-asked[g]) <= 0.5+startSlack
	}
	if !keepsTotals {
		agents = apportion(n.Size, asked)
	}
	for g, states := range groups {
		lottery, expected := Lottery{Agents: agents[g]}, []float64(nil)
		for _, state := range slices.Sorted(slices.Values(states)) {
			if n.Start[state] = 0; n.Unrounded[state] > 1e-14*float64(n.Size) { // else it is the rounding error of a rest
				lottery.States, lottery.Shares = append(lottery.States, state), append(lottery.Shares, n.Unrounded[state]/asked[g])
				expected = append(expected, float64(float64(agents[g])*n.Unrounded[state])/asked[g])
			}
		}
		for i, count := range apportion(agents[g], expected) {
			n.Start[lottery.States[i]] = count
		}
		if lottery.Agents > 0 && len(lottery.States) > 1 {
			n.Lotteries = append(n.Lotteries, lottery)
		}
	}
}

// apportion rounds some numbers that add up to a total, so that they still do: those with the largest fractions go up.
func apportion(total int, asked []float64) []int {
	whole, order := make([]int, len(asked)), make([]int, len(asked))
	for i, x := range asked {
		whole[i], order[i] = int(x), i
		total -= whole[i]
	}
	fraction := func(i int) float64 { return asked[i] - float64(whole[i]) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(fraction(b), fraction(a)) })
	for _, i := range order[:min(total, len(order))] {
		whole[i]++
	}
	return whole
}

// roundsToNobody reports whether a state that is asked to start with some agents can have none.
func (n *Network) roundsToNobody() bool {
	_, most := n.StartRange()
	for state, asked := range n.Unrounded {
		if asked > startSlack && most[state] == 0 {
			return true
		}
	}
	return false
}

// StartRange is the fewest and the most agents that each state can start with.
func (n *Network) StartRange() (least, most []int) {
	least, most = slices.Clone(n.Start), slices.Clone(n.Start)
	for _, lottery := range n.Lotteries {
		for _, state := range lottery.States {
			least[state], most[state] = 0, lottery.Agents
		}
	}
	return least, most
}

// MostAtStart is the most of StartRange.
func (n *Network) MostAtStart() []int {
	_, most := n.StartRange()
	return most
}

// MeanStart is the expected count of each state at t = 0.
func (n *Network) MeanStart() []float64 {
	means := make([]float64, len(n.Start))
	for state, count := range n.Start {
		means[state] = float64(count)
	}
	for _, lottery := range n.Lotteries {
		for i, state := range lottery.States {
			means[state] = float64(lottery.Agents) * lottery.Shares[i]
		}
	}
	return means
}

// DrawStart sets the counts of one realization at t = 0.
func (n *Network) DrawStart(source random.Source, counts []int) {
	copy(counts, n.Start)
	for _, lottery := range n.Lotteries {
		left := lottery.Agents
		for i, state := range lottery.States {
			remaining := 0.0 // summed anew, so that the last state's share of it is 1
			for _, share := range lottery.Shares[i:] {
				remaining += share
			}
			counts[state] = binomial(&source, left, lottery.Shares[i]/remaining)
			left -= counts[state]
		}
	}
}

// binomial counts how many of n uniform numbers lie below p. It draws their binary digits one place at a time, and only
// of those that have agreed with p so far. That is exact, and takes about n/32 random words.
func binomial(source *random.Source, n int, p float64) (below int) {
	if p >= 1 {
		return n
	}
	for n > 0 && p > 0 {
		zeros := 0
		for left := n; left > 0; left -= 64 {
			zeros += bits.OnesCount64(source.Uint64() >> max(0, 64-left))
		}
		if p += p; p >= 1 {
			below, n, p = below+zeros, n-zeros, p-1
		} else {
			n = zeros
		}
	}
	return below
}

// AppendLotteries appends what a random start adds to a key, which for a fixed one is nothing.
func (n *Network) AppendLotteries(key []byte) []byte {
	for _, lottery := range n.Lotteries {
		key = AppendNumbers(append(key, "lottery"...), float64(lottery.Agents), float64(len(lottery.States)))
		for i, state := range lottery.States {
			key = AppendNumbers(key, float64(state), lottery.Shares[i])
		}
	}
	return key
}
