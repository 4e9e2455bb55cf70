package validation

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/sim/mixed"
)

type masterCase struct {
	cellCase
	At []moments `json:"at"` // at t = 2, 20 and 100, and in the stationary state
}

type moments struct {
	Time  json.RawMessage `json:"t"`
	Mean  []float64       `json:"mean_f"`
	SD    []float64       `json:"sd_f"`
	PLead []float64       `json:"p_lead"`
}

// MasterEquation compares the simulated state with the exact distribution. For the
// stationary state, a tenth of the realizations start in it and run for hold.
func MasterEquation(ctx context.Context, realizations int, hold float64) (all []Comparison, err error) {
	cases, err := load[masterCase]("master_equation.json")
	for _, c := range cases {
		s, err := c.spec("")
		if err != nil {
			return nil, err
		}
		for _, exact := range c.At {
			process, t := processOf(lastCell(s)), 0.0
			cohorts := []cohort{{start: process.Start, count: realizations}}
			if json.Unmarshal(exact.Time, &t) != nil {
				t = hold
				if cohorts, err = stationaryStarts(ctx, process.Network, realizations/10); err != nil {
					return nil, err
				}
			}
			comparisons, err := exact.compare(ctx, describe(s), process, t, cohorts...)
			if err != nil {
				return nil, err
			}
			all = append(all, comparisons...)
		}
	}
	return all, err
}

func (exact moments) compare(
	ctx context.Context, name string, p mixed.Process, t float64, cohorts ...cohort,
) (all []Comparison, err error) {
	fractions, err := stateAt(ctx, p, t, cohorts...)
	if err != nil {
		return nil, err
	}
	n := float64(len(fractions[0]))
	name += ", t = " + string(exact.Time)
	for option, f := range fractions {
		leads := 0.0
		for run := range f {
			keepsUp := func(rival []float64) bool { return &rival[0] != &f[0] && rival[run] >= f[run] }
			if !slices.ContainsFunc(fractions, keepsUp) {
				leads++
			}
		}
		mean, sd := stat.MeanStdDev(f, nil)
		sdError := math.Sqrt((stat.Moment(4, f, nil)-math.Pow(sd, 4))/n) / (2 * sd)
		chance := exact.PLead[option]
		all = append(all,
			statistical(name, fmt.Sprint("mean f_", option+1), mean, exact.SD[option]/math.Sqrt(n), exact.Mean[option], 0),
			statistical(name, fmt.Sprint("sd f_", option+1), sd, sdError, exact.SD[option], 0),
			statistical(name, fmt.Sprint("p_lead_", option+1), leads/n, math.Sqrt(chance*(1-chance)/n), chance, 0))
	}
	return all, nil
}

// stateAt returns the fractions at time t, by option and realization.
func stateAt(ctx context.Context, p mixed.Process, t float64, cohorts ...cohort) ([][]float64, error) {
	const bins = 2 // so that an edge is crossed
	p.BinWidth = t / bins
	var blocks []cohort
	firsts := []int{0}
	for _, c := range cohorts {
		for left := c.count; left > 0; left -= mixed.Lanes {
			blocks = append(blocks, cohort{start: c.start, count: min(left, mixed.Lanes)})
			firsts = append(firsts, firsts[len(firsts)-1]+min(left, mixed.Lanes))
		}
	}
	fractions := make([][]float64, len(p.Start))
	for option := range fractions {
		fractions[option] = make([]float64, firsts[len(blocks)])
	}
	return fractions, each(len(blocks), func(i int) error {
		p := p
		p.Start = blocks[i].start
		simulator := mixed.New(p, 1, mixed.Kernels()[0])
		simulator.Start(firsts[i], blocks[i].count)
		for range bins {
			if err := simulator.Advance(ctx); err != nil {
				return err
			}
		}
		for option, f := range fractions {
			for lane, count := range simulator.PopulationCounts(option + 1)[:blocks[i].count] {
				f[firsts[i]+lane] = float64(count) / float64(p.Size)
			}
		}
		return nil
	})
}
