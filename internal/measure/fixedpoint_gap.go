package measure

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/engine"
	"waggle/internal/model"
)

const (
	// negligibleGap between f_best and f_best_sim is never warned of.
	negligibleGap = 0.02
	// gapDeviations is how many standard deviations of the leader's fraction a finite size can shift its mean by. Taking
	// only the bins that the best option leads shifts it by up to 1.3 of what is left of them.
	gapDeviations = 2
	// relaxedAfter is the number of relaxation times after which the mean field is at its fixed point, to 5%.
	relaxedAfter = 3
)

// warnIfFarFromFixedPoint warns where f_best_sim is further from f_best than a finite size explains. spread is the
// measured standard deviation of the leader's fraction, and elapsed the time that the swarm has had to get there.
//
// A finite swarm's mean is off by the order of its fluctuations. The measured ones can be too small a yardstick: noise
// that has driven a swarm into a corner shows little spread there. So the fluctuations that the mean field predicts
// count too, but only if there has been time for them to build up.
func (s *Summary) warnIfFarFromFixedPoint(r Reading, spread, elapsed float64) {
	gap := math.Abs(s.FBest - s.FBestSim)
	if !engine.Gives(r.Rules, FarFromFixedPoint) || r.Network == nil || !(gap > negligibleGap+gapDeviations*spread) {
		return
	}
	network, relaxation := r.Network(), r.Attractors.relaxationAt(s.FBest)
	slow := relaxedAfter*relaxation > elapsed
	if !slow {
		// Events of one agent each, at a total rate R, move a count by √(R·t), and relaxation stops that at t = τ/2.
		predicted := math.Sqrt(typicalEventRate(network)*relaxation/2) / float64(network.Size)
		spread = math.Max(spread, predicted)
	}
	oneAgent := 1 / float64(network.Size)
	if !s.Warn(gap > negligibleGap+oneAgent+gapDeviations*spread, FarFromFixedPoint) {
		return
	}
	s.Detail = fmt.Sprintf("f_best_sim is %.3f and f_best %.3f", s.FBestSim, s.FBest)
	switch {
	case math.IsInf(relaxation, 1):
		s.Detail += "; the mean field approaches that point more slowly than any exponential"
	case relaxation > 0:
		s.Detail += fmt.Sprintf("; the mean field relaxes there on a time scale of %.6g", twoDigits(relaxation))
		if slow {
			s.Relaxation = relaxation
		}
	}
}

// relaxationAt is the longest relaxation time of the points with a leading fraction, or 0 if none is known.
func (a Attractors) relaxationAt(fraction float64) (longest float64) {
	for i, relaxation := range a.Relaxation {
		if a.Fractions[i] == fraction && relaxation > longest {
			longest = relaxation
		}
	}
	return longest
}

// typicalEventRate is the total rate of the events that move agents between populations. It is taken with the agents
// spread evenly over the states, where no kind of event is at a standstill. A rate that is bad there is left out.
func typicalEventRate(network *model.Network) (total float64) {
	graph, states, populations := network.Rates(), len(network.States), network.Populations()
	variables := append(slices.Repeat([]float64{float64(network.Size) / float64(states)}, states), 0)
	values := make([]float64, len(graph.Nodes))
	graph.Evaluate(variables, values)
	for i, transition := range network.Transitions {
		crosses := slices.ContainsFunc(transition.Changes, func(change model.Term) bool {
			return populations[change.State] != populations[transition.Changes[0].State]
		})
		if rate := values[graph.Outputs[i]]; crosses && rate > 0 && !math.IsInf(rate, 1) {
			total += rate
		}
	}
	return total
}

// twoDigits rounds a positive number to two significant digits.
func twoDigits(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))) - 1)
	return math.Round(x/unit) * unit
}
