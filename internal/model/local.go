package model

import (
	"encoding/binary"
	"slices"

	"waggle/internal/expr"
)

// Local is a model as one agent in space applies it.
type Local struct {
	Moves []Move
	// Rates has an output for each move: its rate in the whole swarm, as typed. Variables numbers its variables.
	Rates     *expr.Graph
	Variables Variables
}

// Move is a transition with its agents in the order in which they were typed. The first one acts, the others are its
// partners, and each goes from its state on the left to the one in the same position on the right.
type Move struct {
	Left, Right []int
	Text        string
}

// Variables numbers what a rate can depend on, given the number of states. Each state's count comes first, under the
// number of the state.
type Variables int

// Time is t.
func (v Variables) Time() int { return int(v) }

// Near is the number of the actor's neighbours in a state.
func (v Variables) Near(state int) int { return int(v) + 1 + state }

// Degree is the number of the actor's neighbours.
func (v Variables) Degree() int { return 2*int(v) + 1 }

// X is the actor's first coordinate.
func (v Variables) X() int { return 2*int(v) + 2 }

// Y is its second.
func (v Variables) Y() int { return 2*int(v) + 3 }

// Count is how many there are.
func (v Variables) Count() int { return 2*int(v) + 4 }

// Local is the network's model as an agent applies it, on a floor that repeats after a period, or for 0 does not.
func (n *Network) Local(period float64) *Local { return n.local(period) }

// UsesPosition reports whether a rate names x, y or distance. The well-mixed rates then mean nothing.
func (n *Network) UsesPosition() bool { return n.usesPosition }

func (t *Template) local(columns []float64, response Response, period float64) *Local {
	l := &Local{Moves: t.moves, Variables: Variables(len(t.States))}
	g := &expr.Graph{Curve: response, Tidies: true}
	typed, rates := t.graph.UnrollRoots(t.moveRates, t.firstColumn(), columns)
	l.Rates = g.Extract(g.Import(typed, rates, func(number int) expr.ID {
		switch ofActor := number - t.firstOfActor(); {
		case number < t.firstColumn():
			return g.Variable(number)
		case ofActor < 0:
			return g.Constant(columns[number-t.firstColumn()])
		case number == t.periodVariable():
			return g.Constant(period)
		default:
			return g.Variable(l.Variables.Near(0) + ofActor)
		}
	})...)
	return l
}

// AppendKey appends bytes that are equal exactly for equal moves and rates.
func (l *Local) AppendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(l.Moves)))
	for _, move := range l.Moves {
		key = binary.AppendUvarint(key, uint64(len(move.Left)))
		for position := range move.Left {
			key = append(key, byte(move.Left[position]), byte(move.Right[position]))
		}
	}
	return AppendGraphKey(key, l.Rates)
}

// Terms counts agents by their states.
func Terms(states []int) []Term {
	agents := map[int]int{}
	for _, state := range states {
		agents[state]++
	}
	return termsOf(agents)
}

// Changeable is Network.Changeable for agents in space, any of whom may see nothing but one state that is there.
func (l *Local) Changeable(n *Network) []bool {
	there, populations := make([]bool, len(n.States)), n.Populations()
	inputs := slices.Repeat([]expr.Interval{{Low: -maxNumber, High: maxNumber}}, l.Variables.Count())
	for state, count := range n.MostAtStart() {
		there[state] = count > 0
	}
	changeable, bounds := make([]bool, n.Options()+1), make([]expr.Interval, len(l.Rates.Nodes))
	for grown := true; grown; {
		grown = false
		for state, isThere := range there {
			if inputs[state] = (expr.Interval{}); isThere {
				inputs[state].High = float64(n.Size)
			}
			inputs[l.Variables.Near(state)] = inputs[state]
		}
		l.Rates.Bound(inputs, bounds)
		for i, move := range l.Moves {
			if bounds[l.Rates.Outputs[i]] == expr.Point(0) || slices.ContainsFunc(move.Left, func(s int) bool { return !there[s] }) {
				continue
			}
			var net [MaxOptions + 1]int
			for position, to := range move.Right {
				grown, there[to] = grown || !there[to], true
				net[populations[move.Left[position]]]--
				net[populations[to]]++
			}
			for population := range changeable {
				changeable[population] = changeable[population] || net[population] != 0
			}
		}
	}
	return changeable
}
