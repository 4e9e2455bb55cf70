package compile

import (
	"waggle/internal/expr"
	"waggle/internal/model"
)

// Cost is about what one event of a network costs, in events of a built-in model with two options. It compiles nothing,
// and takes one pass over the graph.
func Cost(network *model.Network) float64 {
	const (
		ofEvent      = 0.6 // the random numbers and the clock
		ofState      = 0.05
		ofTransition = 0.06
		ofNode       = 0.01
		ofLookup     = 0.15
		ofWideNode   = 0.5
		ofWideCall   = 6 // such as exp
	)
	g := network.Rates()
	// A node is taken to be a function of one form if it is linear in the counts, or a function of one node that is.
	linear := make([]bool, len(g.Nodes))
	source := make([]expr.ID, len(g.Nodes)) // that one node, or one of:
	const none, several, time = -1, -2, -3
	cost := ofTransition * float64(len(network.Transitions))
	for id := range g.Nodes {
		node := &g.Nodes[id]
		source[id] = none
		linear[id] = node.Op <= expr.Variable || node.Op == expr.Add || node.Op == expr.Sub
		for _, arg := range node.Operands() {
			linear[id] = linear[id] && linear[arg]
			if source[id] == none {
				source[id] = source[arg]
			} else if source[arg] != none && source[arg] != source[id] {
				source[id] = several
			}
		}
		switch {
		case node.Op == expr.Variable && node.Variable == len(network.States):
			source[id], linear[id] = time, false
		case linear[id] && (node.Op == expr.Variable || source[id] != none):
			source[id] = expr.ID(id)
		case source[id] == none || source[id] == time:
		case node.Op == expr.Add || node.Op == expr.Mul || node.Op == expr.Div:
			cost += ofNode
		case source[id] != several:
			cost += ofLookup
		case node.Op >= expr.Exp && node.Op <= expr.Sigma || node.Op == expr.Pow || node.Op == expr.Mod:
			cost += ofWideCall
		default:
			cost += ofWideNode
		}
	}
	if network.DependsOnTime() {
		cost *= 2 // a low and a high bound
	}
	return ofEvent + float64(ofState*float64(len(network.States))) + cost
}
