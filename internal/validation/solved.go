package validation

import (
	"context"
	"encoding/json"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
)

// StationarySolutions compares the exact method's distributions with the stationary moments of an independent solver.
func StationarySolutions(ctx context.Context) (all []Comparison, err error) {
	cases, err := load[masterCase]("master_equation.json")
	for _, c := range cases {
		s, err := c.spec(`,"method":"exact"`)
		if err != nil {
			return nil, err
		}
		d, err := exactDistribution(ctx, s, lastCell(s))
		if err != nil {
			return nil, err
		}
		row, err := lastRow(ctx, s)
		if err != nil {
			return nil, err
		}
		for _, exact := range c.At {
			if json.Unmarshal(exact.Time, new(float64)) == nil {
				continue
			}
			for option, probabilities := range d.Probabilities[1:] {
				mean, variance := stat.PopMeanVariance(d.Fractions, probabilities)
				beside := func(measure string, ours, theirs float64) {
					// The file has nine decimals, so the tolerance cannot be relative.
					all = append(all, Comparison{Case: describe(s), Measure: measure, Ours: ours, Theirs: theirs, Tolerance: 1e-8})
				}
				beside("mean f", mean, exact.Mean[option])
				beside("sd f", math.Sqrt(variance), exact.SD[option])
				beside("p_lead", row[fmt.Sprint("p_lead_", option+1)], exact.PLead[option])
			}
		}
	}
	return all, err
}

// SolvedQuorums compares the simulator with the exact method in the paper's own cells, up to some size.
func SolvedQuorums(ctx context.Context, realizations, largest int) (all []Comparison, err error) {
	for _, size := range []int{50, 200, 1000} {
		for _, lambda := range []float64{0.3, 0.6} {
			if size > largest {
				break
			}
			point := fmt.Sprintf(`{"parameters":{"quality":[9,10],"interdependence":%v,"swarm_size":%d,"quorum":0.5},%s,`,
				lambda, size, sharpSigmoid)
			exact, err := runJSON(ctx, point+`"method":"exact"}`)
			if err != nil {
				return nil, err
			}
			simulated, err := runJSON(ctx,
				fmt.Sprintf(`%s"until":"quorum","t_max":5000,"seed":1,"realizations":%d}`, point, realizations))
			if err != nil {
				return nil, err
			}
			for i, r := range simulated {
				name := fmt.Sprintf("N = %d, λ = %v, %s", size, lambda, r.Cell.Response.Name())
				ours, theirs := r.Quorum, exact[i].Quorum
				all = append(all,
					statistical(name, "p_correct", ours.PCorrect.Value, ours.PCorrect.Error, theirs.PCorrect.Value, 0),
					statistical(name, "t_quorum", ours.Time.Value, ours.Time.Error, theirs.Time.Value, 0))
			}
		}
	}
	return all, nil
}
