package spatial

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/expr"
)

// period is a stretch of time over which rates that depend on t have one bound.
type period struct {
	index      int
	start, end float64
}

// periods cuts a run at its first eight bin edges, and from there at four edges to each doubling of the time.
func periods(binWidth float64, bins int, dependsOnTime bool) (all []period) {
	if !dependsOnTime {
		return []period{{end: math.Inf(1)}}
	}
	for bin, length := 0, 1; bin < bins; bin += length {
		if bin == 8*length {
			length *= 2
		}
		all = append(all, period{len(all), float64(bin) * binWidth, float64(min(bin+length, bins)) * binWidth})
	}
	return all
}

// magnitude bounds the size of a rate. One that is negative or no number must be tried too, so that it is reported.
func magnitude(rate expr.Interval) float64 { return max(rate.High, -rate.Low) }

// roundedUp keeps six bits of a bound. So the paths do not depend on its last digits, nor its validity on rounding.
func roundedUp(bound float64) float64 {
	fraction, exponent := math.Frexp(bound * (1 + 1e-9))
	return math.Ldexp(math.Ceil(fraction*64)/64, exponent)
}

// boundInTime bounds an agent's total rate through a period, by interval arithmetic. That can find no bound over a
// long time where there is one, and then the time is halved.
func (r *rules) boundInTime(v *view, p period) (float64, error) {
	const mostHalvings = 20
	own := &r.byState[v.state]
	r.see(v)
	inputs, bounds := make([]expr.Interval, len(r.inputs)), make([]expr.Interval, len(own.rates.Nodes))
	for i, x := range r.inputs {
		inputs[i] = expr.Point(x)
	}
	var over func(start, end float64, halvings int) (float64, error)
	over = func(start, end float64, halvings int) (total float64, err error) {
		inputs[r.variables.Time()] = expr.Interval{Low: start, High: end}
		own.rates.Bound(inputs, bounds)
		middle := start + float64((end-start)/2)
		for move, rate := range own.rates.Outputs {
			if !r.hasPartners(own.partners[move]) {
				continue
			}
			if total += magnitude(bounds[rate]); math.IsInf(total, 0) && halvings == mostHalvings {
				v.t = middle
				return 0, r.describe(v, move, total)
			}
		}
		if !math.IsInf(total, 0) {
			return total, nil
		}
		if total, err = over(start, middle, halvings+1); err != nil {
			return 0, err
		}
		later, err := over(middle, end, halvings+1)
		return max(total, later), err
	}
	bound, err := over(p.start, p.end, 0)
	return roundedUp(bound), err
}

// surroundings are all that a moving agent may find itself in.
type surroundings struct {
	period
	mostNeighbours int
	extent         float64  // the greatest size of a coordinate
	without        stateSet // the states that no neighbour is in
}

// stateSet has a bit for each of the first 64 states.
type stateSet uint64

func (s stateSet) has(state int) bool { return s>>state&1 == 1 }

// boundsAnywhere bounds, for each state, the total rate of an agent in any of some surroundings.
func (r *rules) boundsAnywhere(around surroundings) (bounds []float64, err error) {
	bounds = make([]float64, len(r.states))
	for state := 0; state < len(bounds) && err == nil; state++ {
		bounds[state], err = r.boundAnywhere(state, around)
	}
	return bounds, err
}

func (r *rules) boundAnywhere(state int, around surroundings) (float64, error) {
	own := &r.byState[state]
	s := newSearch(r, state, around)
	together, apart := s.maximize(own.rates.Outputs), 0.0
	for _, rate := range own.rates.Outputs {
		// A search over many rates at once may run out of time before it has found the bound of each.
		if apart += s.maximize([]expr.ID{rate}); apart >= together && !math.IsInf(together, 0) {
			return roundedUp(together), nil
		}
	}
	if !math.IsInf(apart, 0) {
		return roundedUp(apart), nil
	}
	move := slices.IndexFunc(own.rates.Outputs, func(rate expr.ID) bool { return math.IsInf(s.maximize([]expr.ID{rate}), 0) })
	return 0, &badRate{fmt.Sprintf("the rate of %s has no upper bound over what a moving agent may see, "+
		"as when it divides by a count that can be 0", own.moves[max(move, 0)].Text)}
}

// leastFirstRates gives, for each state, a rate that its first move surely has in any of some surroundings.
func (r *rules) leastFirstRates(around surroundings) []float64 {
	least := make([]float64, len(r.states))
	for state, own := range r.byState {
		if len(own.moves) > 0 && len(own.partners[0]) == 0 {
			s := newSearch(r, state, around)
			s.measure(s.whole, nil)
			if rate := s.bounds[own.rates.Outputs[0]]; !rate.MaybeNaN {
				least[state] = rate.Low
			}
		}
	}
	return least
}
