package validation

import (
	"context"
	"fmt"
	"math"

	"waggle/internal/design"
)

// Coverage says how often a measure ± 1.96 standard errors held its true value.
type Coverage struct {
	Case, Measure string
	Seeds, Held   int
}

// Honest reports whether the share is 95%, within 3.3 binomial standard deviations (1 in 1000).
func (c Coverage) Honest() bool {
	n := float64(c.Seeds)
	return math.Abs(float64(c.Held)-0.95*n) <= 3.3*math.Sqrt(n*0.95*0.05)
}

// trial is a point that is run under many seeds.
type trial struct {
	name     string
	point    string // keys of a spec, as are the next two
	setting  string
	truth    string // what gives the true values in its place
	measures []string
}

func (t trial) cover(ctx context.Context, seeds int) ([]Coverage, error) {
	run := func(keys string, seed int) ([]byName, error) {
		s, err := design.Read(fmt.Appendf(nil, `{%s,%s,"seed":%d}`, t.point, keys, seed))
		if err != nil {
			return nil, err
		}
		return rowsOf(ctx, s)
	}
	truths, err := run(t.truth, 0)
	if err != nil {
		return nil, err
	}
	bySeed := make([][]byName, seeds)
	if err := each(seeds, func(i int) (err error) {
		bySeed[i], err = run(t.setting, i+1)
		return err
	}); err != nil {
		return nil, err
	}
	var all []Coverage
	for cell, truth := range truths {
		for _, measure := range t.measures {
			if measure == "chi" && cell == 0 { // which is 1
				continue
			}
			c := Coverage{Case: t.name, Measure: measure, Seeds: seeds}
			if len(truths) > 1 && measure != "chi" {
				c.Measure += [...]string{", linear", ", sigmoid"}[cell]
			}
			for _, rows := range bySeed {
				if math.Abs(rows[cell][measure]-truth[measure]) <= 1.96*rows[cell][measure+"_sem"] {
					c.Held++
				}
			}
			all = append(all, c)
		}
	}
	return all, nil
}

func coverAll(ctx context.Context, seeds int, trials []trial) (all []Coverage, err error) {
	for _, t := range trials {
		some, err := t.cover(ctx, seeds)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

const sharpSigmoid = `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`

func paperPoint(lambda float64, size int, rest string) string {
	return fmt.Sprintf(`"parameters":{"quality":[9,10],"interdependence":%v,"swarm_size":%d},%s`, lambda, size, rest)
}

// Coverages tests the errors of full runs. The true χ is from a long run under another seed, and the other true values
// are exact.
func Coverages(ctx context.Context, seeds int) ([]Coverage, error) {
	const zealots = `"model":{"states":{"U":"rest","A[i]":0,"Z[i]":"0.2 * N"},"transitions":[
		"U -> A[i] @ U * quality[i] * (A[i] + Z[i]) / N","A[i] -> U @ A[i] * sum(j != i, quality[j] * (A[j] + Z[j])) / N"]},
		"parameters":{"quality":[1,1.1],"swarm_size":20,"quorum":0.6},"observe":{"margin":"abs(A[1] - A[2]) / N"},"t_max":300`
	point, long := paperPoint(0.6, 100, `"t_max":100,`+sharpSigmoid), fmt.Sprint(`"realizations":`, 1000*seeds)
	return coverAll(ctx, seeds, []trial{
		{name: "the paper's model", point: point, setting: `"realizations":512`, truth: long, measures: []string{"chi"}},
		{
			name: "the same, to a precision of 5%", point: point, setting: `"realizations":1e5,"precision":{"chi":0.05}`,
			truth: long, measures: []string{"chi"},
		},
		{
			name: "zealots, typed", point: zealots, setting: `"realizations":512`, truth: `"method":"exact"`,
			measures: []string{"p_correct", "t_quorum", "margin"},
		},
	})
}

// SettledCoverages tests the errors of runs that stop once settled against the values of full runs, which are 60 times
// as many. The linear response has its fold at λ = 0.22. It takes the first so many of its points.
func SettledCoverages(ctx context.Context, seeds, points int) ([]Coverage, error) {
	const realizations = 1024
	var trials []trial
	for _, p := range []struct {
		lambda float64
		size   int
	}{{0.6, 100}, {0.9, 50}, {0.45, 200}, {0.15, 500}, {0.3, 500}, {0.25, 1000}, {0.6, 1000}}[:points] {
		trials = append(trials, trial{
			name:     fmt.Sprintf("λ = %v, N = %d", p.lambda, p.size),
			point:    paperPoint(p.lambda, p.size, `"t_max":300,`+sharpSigmoid),
			setting:  fmt.Sprint(`"until":"settled","realizations":`, realizations),
			truth:    fmt.Sprint(`"realizations":`, 60*realizations),
			measures: []string{"p_best", "t_ss", "chi"},
		})
	}
	return coverAll(ctx, seeds, trials)
}
