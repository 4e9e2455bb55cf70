package spatial

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// view is all that an agent's rates depend on.
type view struct {
	state, degree int
	near          []int32 // the neighbours in each counted state
	t, x, y       float64
}

// rules gives the rates of one agent's moves.
type rules struct {
	states    []string
	others    float64 // N − 1
	variables model.Variables
	byState   []repertoire
	mostMoves int // of any state

	// watched are the states in which the number of neighbours matters. All are counted, except that if every state is
	// watched, the last one's number follows from the degree.
	watched []int
	counted int
	slot    []int // by state, its place in a view's near. All the states that are not counted share the next place

	usesTime, usesPosition bool
	usesRawNumbers         bool // near or degree, and not only shares of the neighbours
	// affine says that each rate is the mean, over the neighbours, of what it would be with that neighbour alone, and
	// that no move has a partner.
	affine bool

	inputs, values []float64 // by variable and by node, for the latest view
}

// repertoire is what an agent in one state can do.
type repertoire struct {
	moves    []model.Move
	partners [][]model.Term // by move
	rates    *expr.Graph    // of one agent, with an output for each move
}

func newRules(network *model.Network, period float64) *rules {
	local := network.Local(period)
	r := &rules{
		states: network.States, others: float64(network.Size - 1), variables: local.Variables,
		byState: make([]repertoire, len(network.States)), affine: true,
		inputs: make([]float64, local.Variables.Count()),
	}
	used := make([]bool, r.variables.Count())
	for state := range r.byState {
		p := &r.byState[state]
		var roots []expr.ID
		for i, move := range local.Moves {
			if move.Left[0] == state {
				p.moves, roots = append(p.moves, move), append(roots, local.Rates.Outputs[i])
				p.partners = append(p.partners, model.Terms(move.Left[1:]))
			}
		}
		plain := perAgent(local.Rates, roots, state)
		for _, variable := range plain.Variables(plain.Outputs...) {
			used[variable] = true
		}
		partners := slices.Concat(p.partners...)
		for _, partner := range partners {
			used[partner.State] = true
		}
		p.rates = forSeenCounts(plain)
		r.affine = r.affine && len(partners) == 0 && isAffine(plain, len(r.states))
		r.mostMoves = max(r.mostMoves, len(p.moves))
		r.values = make([]float64, max(len(r.values), len(p.rates.Nodes)))
	}
	r.watch(used)
	return r
}

// watch notes which variables the rates use.
func (r *rules) watch(used []bool) {
	v := r.variables
	r.usesTime, r.usesPosition, r.usesRawNumbers = used[v.Time()], used[v.X()] || used[v.Y()], used[v.Degree()]
	for state := range r.states {
		if used[state] || used[v.Near(state)] {
			r.watched = append(r.watched, state)
		}
		r.usesRawNumbers = r.usesRawNumbers || used[v.Near(state)]
	}
	r.counted = min(len(r.watched), len(r.states)-1)
	r.slot = slices.Repeat([]int{r.counted}, len(r.states))
	for slot, state := range r.watched[:r.counted] {
		r.slot[state] = slot
	}
}

// newView has room in near for the place of the states that are not counted.
func (r *rules) newView() *view { return &view{near: make([]int32, r.counted+1)} }

// see sets the inputs. An agent sees itself, and the N − 1 others in the proportions of its neighbours.
func (r *rules) see(v *view) {
	left := v.degree
	for slot, state := range r.watched {
		near := left
		if slot < r.counted {
			near = int(v.near[slot])
		}
		left -= near
		r.inputs[r.variables.Near(state)] = float64(near)
		if r.inputs[state] = r.others * float64(near) / float64(max(v.degree, 1)); state == v.state {
			r.inputs[state]++
		}
	}
	r.inputs[r.variables.Time()], r.inputs[r.variables.Degree()] = v.t, float64(v.degree)
	r.inputs[r.variables.X()], r.inputs[r.variables.Y()] = v.x, v.y
}

// hasPartners reports whether the view that was last seen holds the agents that a move needs.
func (r *rules) hasPartners(partners []model.Term) bool {
	for _, need := range partners {
		if r.inputs[r.variables.Near(need.State)] < float64(need.Agents) {
			return false
		}
	}
	return true
}

// accumulate fills sums, which has mostMoves places, with the running total of an agent's rates. The last is the total.
// Its error is a *badRate.
func (r *rules) accumulate(v *view, sums []float64) error {
	p, total := &r.byState[v.state], 0.0
	r.see(v)
	p.rates.Evaluate(r.inputs, r.values)
	for move := range sums {
		if move < len(p.moves) && r.hasPartners(p.partners[move]) {
			rate := r.values[p.rates.Outputs[move]]
			if !(rate >= 0 && rate <= math.MaxFloat64) {
				return r.describe(v, move, rate)
			}
			total += rate
		}
		sums[move] = total
	}
	return nil
}

// choose returns the move in whose part of the running totals a number lies, or len(sums) if it is past them all.
func choose(sums []float64, x float64) (move int) {
	for _, sum := range sums {
		move += oneIf(sum <= x)
	}
	return move
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// badRate describes a rate that is negative, infinite or not a number.
type badRate struct{ text string }

func (e *badRate) Error() string { return e.text }

func (r *rules) describe(v *view, move int, rate float64) error {
	sees := []string{fmt.Sprintf("degree = %d", v.degree)}
	for _, state := range r.watched {
		sees = append(sees, fmt.Sprintf("%s = %.6g", r.states[state], r.inputs[state]))
	}
	if r.usesPosition {
		sees = append(sees, fmt.Sprintf("x = %.6g, y = %.6g", v.x, v.y))
	}
	if r.usesTime {
		sees = append(sees, fmt.Sprintf("t = %.6g", v.t))
	}
	return &badRate{fmt.Sprintf("the rate of %s is %s for an agent that sees %s",
		r.byState[v.state].moves[move].Text, model.DescribeRate(rate), strings.Join(sees, ", "))}
}
