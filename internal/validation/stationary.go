package validation

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"waggle/internal/model"
	"waggle/internal/ssa"
)

// cohort is some realizations with one start.
type cohort struct {
	start []int
	count int
}

// stationaryStarts draws starts from the exact stationary distribution, which a
// correct simulator keeps. A swarm with a sharp response would not get there from
// an empty start in any feasible time.
func stationaryStarts(p ssa.Process, realizations int) (cohorts []cohort) {
	states := statesOf(len(p.Start), p.Size)
	draw, counts := distuv.NewCategorical(stationary(rateMatrix(p, states)), rand.NewPCG(1, 1)), make([]int, len(states))
	for range realizations {
		counts[int(draw.Rand())]++
	}
	for i, count := range counts {
		cohorts = append(cohorts, cohort{states[i], count})
	}
	return cohorts
}

// statesOf lists the ways to commit at most size agents, in lexical order.
func statesOf(options, size int) (states [][]int) {
	if options == 0 {
		return [][]int{{}}
	}
	for n := range size + 1 {
		for _, rest := range statesOf(options-1, size-n) {
			states = append(states, append([]int{n}, rest...))
		}
	}
	return states
}

func rateMatrix(p ssa.Process, states [][]int) [][]float64 {
	rates := make([][]float64, len(states))
	for from, state := range states {
		rates[from] = make([]float64, len(states))
		for option := range state {
			gain, loss := channels(p.System, float64(p.Size), state, option)
			for change, rate := range map[int]float64{1: gain, -1: loss} {
				next := slices.Clone(state)
				next[option] += change
				if to, ok := slices.BinarySearchFunc(states, next, slices.Compare); ok {
					rates[from][to] = rate
				}
			}
		}
	}
	return rates
}

func channels(s model.System, size float64, state []int, option int) (gain, loss float64) {
	own, uncommitted := s.Options[option], size
	leave := own.Abandonment
	for rival, n := range state {
		if uncommitted -= float64(n); rival != option {
			leave += s.Options[rival].Inhibition * s.Response.At(float64(n)/size)
		}
	}
	return uncommitted * (own.Discovery + own.Recruitment*float64(state[option])/size), float64(state[option]) * leave
}

// stationary eliminates states as Grassmann, Taksar and Heyman do. It never
// subtracts, so even very rare switches keep their precision. It overwrites rates.
func stationary(rates [][]float64) []float64 {
	for last := len(rates) - 1; last > 0; last-- {
		leaving := floats.Sum(rates[last][:last])
		for _, row := range rates[:last] {
			if row[last] /= leaving; row[last] > 0 {
				floats.AddScaled(row[:last], row[last], rates[last][:last])
			}
		}
	}
	weights := make([]float64, len(rates))
	weights[0] = 1
	for to := 1; to < len(rates); to++ {
		for from := range to {
			weights[to] += weights[from] * rates[from][to]
		}
	}
	return weights
}
