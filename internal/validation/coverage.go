package validation

import (
	"context"
	"fmt"
	"math"
)

// Coverage says how often χ ± 1.96 standard errors held the true χ.
type Coverage struct {
	Setting          string
	Seeds, Held      int
	MeanRealizations float64
}

// Honest reports whether the share is 95%, within 3.3 binomial standard deviations (1 in 1000).
func (c Coverage) Honest() bool {
	n := float64(c.Seeds)
	return math.Abs(float64(c.Held)-0.95*n) <= 3.3*math.Sqrt(n*0.95*0.05)
}

// coveragePoint is small enough to run millions of times.
const coveragePoint = `{"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":100},
	"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}],"t_max":100,"seed":%d,%s}`

// Coverages runs one point under many seeds and each setting, which is some keys
// of a spec. The true χ comes from a long run under another seed.
func Coverages(ctx context.Context, seeds, truthRealizations int, settings ...string) (all []Coverage, err error) {
	long, err := runJSON(ctx, fmt.Sprintf(coveragePoint, 0, fmt.Sprint(`"realizations":`, truthRealizations)))
	if err != nil {
		return nil, err
	}
	for _, setting := range settings {
		c := Coverage{Setting: setting, Seeds: seeds}
		for seed := range seeds {
			results, err := runJSON(ctx, fmt.Sprintf(coveragePoint, len(all)*seeds+seed+1, setting))
			if err != nil {
				return nil, err
			}
			if chi := results[1].Chi; math.Abs(chi.Value-long[1].Chi.Value) <= 1.96*chi.Error {
				c.Held++
			}
			c.MeanRealizations += float64(results[1].Realizations) / float64(seeds)
		}
		all = append(all, c)
	}
	return all, nil
}
