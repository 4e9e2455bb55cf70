package model

import "math"

// QuorumParameters are those that a spec may add to any model.
var QuorumParameters = []Parameter{
	{
		Name: QuorumShare, Symbol: "quorum", PerOption: true, Required: true, Max: maxRate, Added: true,
		Meaning: "the fraction of the swarm with which the option wins; above 1 it never does",
	},
	{
		Name: QuorumAfter, Symbol: "quorum_after", Max: maxNumber, Added: true,
		Meaning: "the time before which no quorum counts",
	},
}

// Quorum is the condition on which a realization decides.
type Quorum struct {
	Agents []int   // that each option needs; more than the swarm has if it never wins
	After  float64 // no decision falls before this time
}

// QuorumAgents is the least whole number of agents that is a share of the swarm. It allows for rounding: 0.07 of
// 100 is 7, though the product of the two floats is a little more.
func QuorumAgents(share float64, size int) int {
	if share > 1 {
		return size + 1
	}
	return int(math.Ceil(float64(share*float64(size)) * (1 - 1e-14)))
}

// Decided returns the option, counted from 0, that leads alone with its quorum, given the agents on each.
func (q *Quorum) Decided(committed []int) (option int, ok bool) {
	alone := true
	for i := 1; i < len(committed); i++ {
		if committed[i] > committed[option] {
			option, alone = i, true
		} else if committed[i] == committed[option] {
			alone = false
		}
	}
	return option, alone && committed[option] >= q.Agents[option]
}
