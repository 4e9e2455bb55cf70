package model

// Quorum is what a swarm must reach to decide.
type Quorum struct {
	// Agents is how many each option needs. A number above the swarm's size is never met.
	Agents []int
	// After is the earliest time at which the swarm can decide.
	After float64
}

// Decided returns the option that leads alone and has the agents that it needs, given the agents on each option.
func (q *Quorum) Decided(committed []int) (option int, ok bool) {
	alone := true
	for i := 1; i < len(committed); i++ {
		if committed[i] >= committed[option] {
			option, alone = i, committed[i] > committed[option]
		}
	}
	return option, alone && committed[option] >= q.Agents[option]
}
