package model

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/expr"
)

// Network is the swarm of one cell, whatever its model. Its slices are shared, and must not be changed.
type Network struct {
	States      []string // as tables name them: U, A_1. A built-in model has U and then A_1 to A_k
	Size        int
	Start       []int     // the count of each state at t = 0
	Unrounded   []float64 // Start before it was rounded to whole agents, which is smooth in the parameters
	Lotteries   []Lottery // of a random start, of which Start is then a typical draw; else nil
	Committed   [][]int   // the states of each option. No state belongs to two
	Transitions []Transition
	FourRates   *System // nil for a typed model

	rates        func() (rates, written *expr.Graph) // with and without tidying
	local        func(period float64) *Local
	usesPosition bool
	cleanedRates func() *expr.Graph // those of WithoutResidues, or nil if it changes nothing
}

// Transition is one kind of event.
type Transition struct {
	Needs   []Term // the left side, by rising state
	Changes []Term // the right side less the left, by rising state. It is not empty, and holds no 0
	Text    string // the two sides, such as "U -> A[1]"
}

// Term is a number of agents of one state.
type Term struct{ State, Agents int }

// Possible reports whether the agents on the left are there. If not, the rate counts as 0, whatever it evaluates to.
func (t Transition) Possible(counts []int) bool {
	for _, need := range t.Needs {
		if counts[need.State] < need.Agents {
			return false
		}
	}
	return true
}

// Rates has an output for each transition: its events per unit of time in the whole swarm, where it is Possible.
// The variables are the states' counts, and then the time. The graph is shared: Clone it to add nodes.
func (n *Network) Rates() *expr.Graph {
	rates, _ := n.rates()
	return rates
}

// IsRate reports whether a number can be a rate: it is finite, and not negative.
func IsRate(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

// WithoutResidues is the same swarm, with rates in which terms that cancel give 0 and not their rounding error. A rate
// is bad only if it is so here too. These rates are slower to evaluate, and are meant for whole counts.
func (n *Network) WithoutResidues() *Network {
	if n.cleanedRates == nil {
		return n
	}
	cleaned := *n
	cleaned.cleanedRates = nil
	cleaned.rates = func() (rates, written *expr.Graph) {
		_, written = n.rates()
		return n.cleanedRates(), written
	}
	return &cleaned
}

// Options is the number of options.
func (n *Network) Options() int { return len(n.Committed) }

// DependsOnTime reports whether a rate does.
func (n *Network) DependsOnTime() bool {
	return n.FourRates == nil && slices.Contains(n.Rates().Variables(n.Rates().Outputs...), len(n.States))
}

// Populations gives the population of each state: its option, counted from 1, or 0 if it is uncommitted.
func (n *Network) Populations() []int {
	populations := make([]int, len(n.States))
	for option, states := range n.Committed {
		for _, state := range states {
			populations[state] = option + 1
		}
	}
	return populations
}

// AppendKey appends the bytes that choose a network's random numbers: its states, its start in whole agents, and its
// rates as written, before tidying. They must never change, or every seed would give other paths. Names and parameters
// that no rate uses are no part of them. A stored result needs AppendFullKey.
func (n *Network) AppendKey(key []byte) []byte {
	appendInts := func(numbers ...int) {
		key = binary.AppendUvarint(key, uint64(len(numbers)))
		for _, x := range numbers {
			key = binary.AppendVarint(key, int64(x))
		}
	}
	key = n.AppendLotteries(key)
	appendInts(n.Start...)
	appendInts(n.Populations()...)
	if n.FourRates != nil {
		return n.FourRates.AppendKey(append(key, 0))
	}
	appendInts(n.Options(), len(n.Transitions))
	for _, t := range n.Transitions {
		appendInts(len(t.Needs), len(t.Changes))
		for _, term := range slices.Concat(t.Needs, t.Changes) {
			appendInts(term.State, term.Agents)
		}
	}
	_, written := n.rates()
	return AppendGraphKey(key, written)
}

// AppendFullKey appends everything about a network that a result can depend on. Beyond AppendKey, that is the
// unrounded start, which the mean field reads; the tidied rates; and the names, which describe a bad rate.
func (n *Network) AppendFullKey(key []byte) []byte {
	key = AppendNumbers(n.AppendKey(key), n.Unrounded...)
	if n.FourRates != nil {
		return key
	}
	for _, name := range n.States {
		key = strconv.AppendQuote(key, name)
	}
	for _, t := range n.Transitions {
		key = strconv.AppendQuote(key, t.Text)
	}
	return AppendGraphKey(key, n.Rates())
}

// AppendGraphKey appends the key of a graph, with that of its response if it uses it.
func AppendGraphKey(key []byte, g *expr.Graph) []byte {
	key = g.AppendKey(key)
	if response, ok := g.Curve.(Response); ok && g.Uses(expr.Sigma, g.Outputs...) {
		key = response.appendKey(key)
	}
	return key
}

// BadRateError is a rate that is negative, infinite or NaN where its transition is possible.
type BadRateError struct {
	Transition  int
	Counts      []int
	Time, Rate  float64
	Realization int // that met it, if the simulator did

	network *Network
}

// BadRate describes the rate of a transition at a state where it is bad.
func (n *Network) BadRate(transition int, counts []int, t float64) *BadRateError {
	variables := make([]float64, 0, len(counts)+1)
	for _, count := range counts {
		variables = append(variables, float64(count))
	}
	values := make([]float64, len(n.Rates().Nodes))
	n.Rates().Evaluate(append(variables, t), values)
	rate := values[n.Rates().Outputs[transition]]
	return &BadRateError{Transition: transition, Counts: slices.Clone(counts), Time: t, Rate: rate, network: n}
}

func (e *BadRateError) Error() string {
	var where []string
	for state, count := range e.Counts {
		where = append(where, fmt.Sprintf("%s = %d", e.network.States[state], count))
	}
	if e.network.DependsOnTime() {
		where = append(where, fmt.Sprintf("t = %.6g", e.Time))
	}
	return fmt.Sprintf("the rate of %s is %s where %s",
		e.network.Transitions[e.Transition].Text, DescribeRate(e.Rate), strings.Join(where, ", "))
}

// DescribeRate writes a bad rate for people.
func DescribeRate(rate float64) string {
	return strings.NewReplacer("+Inf", "infinite", "-Inf", "infinite", "NaN", "not a number").Replace(fmt.Sprintf("%.6g", rate))
}
