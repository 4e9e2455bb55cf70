package validation

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/ssa"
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

// MasterEquation compares the simulated state with the exact distribution. The
// stationary state is compared, with a tenth of the realizations, where a swarm
// reaches it before the horizon.
func MasterEquation(ctx context.Context, realizations int, horizon float64) (all []Comparison, err error) {
	cases, err := load[masterCase]("master_equation.json")
	for _, c := range cases {
		s, err := c.spec("")
		if err != nil {
			return nil, err
		}
		for _, exact := range c.At {
			t, n := 0.0, realizations
			if json.Unmarshal(exact.Time, &t) != nil {
				if t, n = c.mixingTime(), n/10; !(t <= horizon) {
					continue
				}
			}
			comparisons, err := exact.compare(ctx, describe(s), lastCell(s).Process(), t, n)
			if err != nil {
				return nil, err
			}
			all = append(all, comparisons...)
		}
	}
	return all, err
}

// mixingTime extrapolates how the exact lead of the last option over the first
// nears its stationary value between t = 20 and 100, until it is within 1e-3.
func (c masterCase) mixingTime() float64 {
	lead := func(m moments) float64 { return m.Mean[len(m.Mean)-1] - m.Mean[0] }
	at20, at100 := lead(c.At[3])-lead(c.At[1]), lead(c.At[3])-lead(c.At[2])
	return 100 + math.Ceil(math.Abs(80*math.Log(at100/1e-3)/math.Log(at20/at100)))
}

func (exact moments) compare(ctx context.Context, name string, p ssa.Process, t float64, realizations int) (all []Comparison, err error) {
	fractions, err := stateAt(ctx, p, t, realizations)
	if err != nil {
		return nil, err
	}
	n := float64(len(fractions[0]))
	name += ", t = " + string(exact.Time)
	for option, f := range fractions {
		leads := 0.0
		for run := range f {
			if !slices.ContainsFunc(fractions, func(rival []float64) bool { return &rival[0] != &f[0] && rival[run] >= f[run] }) {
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

// stateAt returns the fractions at time t, by option and realization. It gets there in two bins.
func stateAt(ctx context.Context, p ssa.Process, t float64, realizations int) ([][]float64, error) {
	const bins = 2
	p.BinWidth = t / bins
	blocks := (realizations + ssa.Lanes - 1) / ssa.Lanes
	fractions := make([][]float64, len(p.Start))
	for option := range fractions {
		fractions[option] = make([]float64, blocks*ssa.Lanes)
	}
	return fractions, each(blocks, func(block int) error {
		simulator := ssa.New(p, 1, ssa.Kernels()[0])
		simulator.Start(block*ssa.Lanes, ssa.Lanes)
		for range bins {
			if err := simulator.Advance(ctx); err != nil {
				return err
			}
		}
		for option, f := range fractions {
			for lane, count := range simulator.Counts(option) {
				f[block*ssa.Lanes+lane] = float64(count) / float64(p.Size)
			}
		}
		return nil
	})
}
