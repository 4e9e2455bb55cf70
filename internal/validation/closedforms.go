package validation

import (
	"context"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/combin"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/method"
)

// closedForm is a spec along whose axis the last bifurcation is known.
type closedForm struct {
	name, spec string
	value      float64
}

func closedForms() []closedForm {
	const (
		crossInhibition = `{"model":{"states":{"U":"rest","A[i]":0%s},"transitions":["U -> A[i] @ U * (A[i]%s) / N",
			"A[i] -> U @ A[i] * sum(j != i, A[j]%s) / N"%s]},"parameters":{"quality":[1,1]},"vary":{"x":[0.01,0.45]}}`
		namingGame = `{"model":{"states":{"Old":"rest","Both":0,"New":0,"Zealot":"x * N"},"committed":["Old","New + Zealot"],
			"transitions":["New -> Both @ New * (Old + Both / 2) / N","Old -> Both @ Old * (New + Zealot + Both / 2) / N",
			"Both -> New @ 1.5 * Both * (New + Zealot) / N","Both -> Old @ 1.5 * Both * Old / N",
			"2 Both -> 2 New @ Both^2 / 2 / N","2 Both -> 2 Old @ Both^2 / 2 / N"]},
			"parameters":{"quality":[1,2]},"vary":{"x":[0.01,0.3]}}`
		equalOptions = `{"model":"best_of_n","responses":[],"parameters":{"quality":[5%s]},"vary":{"social":[0.1,30]}}`
	)
	all := []closedForm{
		{
			name:  "cross-inhibition, zealots on each side",
			spec:  fmt.Sprintf(crossInhibition, `,"Z[i]":"x * N"`, " + Z[i]", " + Z[j]", ""),
			value: 1.0 / 5,
		},
		{
			name:  "cross-inhibition, noise through the uncommitted",
			spec:  fmt.Sprintf(crossInhibition, "", "", "", `,"U -> A[i] @ x * U","A[i] -> U @ x * A[i]"`),
			value: 1.0 / 3,
		},
		{
			name:  "cross-inhibition, noise between the options",
			spec:  fmt.Sprintf(crossInhibition, "", "", "", `,"A[i] -> A[j] @ x * A[i]"`),
			value: 1.0 / 6,
		},
		{name: "naming game, committed minority", spec: namingGame, value: 0.0978891},
		{
			name:  "value_sensitive, v = 3",
			spec:  `{"model":"value_sensitive","responses":[],"parameters":{"quality":[3,3]},"vary":{"inhibition":[0,4]}}`,
			value: 4 * 27.0 / 64, // 4v³/(v² − 1)², from Pais et al.
		},
	}
	for n := 2.0; n <= 5; n++ {
		const v = 5.0
		all = append(all, closedForm{
			name:  fmt.Sprintf("best_of_n, %v equal options", n),
			spec:  fmt.Sprintf(equalOptions, strings.Repeat(",5", int(n)-1)),
			value: 1/(v*v) + (n-1)*(n-2+math.Sqrt((n-2)*(n-2)+4/(v*v))),
		})
	}
	return all
}

// ClosedFormBifurcations compares where a tie or a majority gives way with the formula for it.
func ClosedFormBifurcations(ctx context.Context) (all []Comparison, err error) {
	for _, form := range closedForms() {
		s, err := design.Read([]byte(form.spec))
		if err != nil {
			return nil, err
		}
		found, err := analysis.FindFixedPoints(ctx, s)
		if err != nil {
			return nil, err
		}
		bifurcations := found.Bifurcations()
		if len(bifurcations) == 0 || len(found.Gaps) > 0 {
			return nil, fmt.Errorf("%s has the bifurcations %v and the gaps %v", form.name, bifurcations, found.Gaps)
		}
		last := bifurcations[len(bifurcations)-1]
		all = append(all, Comparison{
			Case: form.name, Measure: string(last.Kind), Ours: last.Value, Theirs: form.value, Tolerance: 1e-6 * form.value,
		})
	}
	return all, nil
}

// NoisyVoter compares the stationary count of one option with the beta-binomial whose α and β are noise·N. It does so
// for each count by the exact method, and for the variance by simulation.
func NoisyVoter(ctx context.Context, realizations int) (all []Comparison, err error) {
	const (
		size, alpha = 50, 2.0
		voter       = `{"model":{"states":{"A[i]":"rest"},"transitions":["A[j] -> A[i] @ A[j] * (0.04 + A[i] / N)"]},
			"parameters":{"quality":[1,1],"swarm_size":50},"observe":{"square":"(A[1] - 25)^2"},"seed":1,%s}`
	)
	s, err := design.Read(fmt.Appendf(nil, voter, `"method":"exact"`))
	if err != nil {
		return nil, err
	}
	d, err := exactDistribution(ctx, s, s.Cell(0))
	if err != nil {
		return nil, err
	}
	for count, p := range d.Probabilities[1] {
		k := float64(count)
		logRatio := mathext.Lbeta(k+alpha, size-k+alpha) - mathext.Lbeta(alpha, alpha)
		want := math.Exp(combin.LogGeneralizedBinomial(size, k) + logRatio)
		all = append(all, solved(fmt.Sprint("noisy voter, ", count, " agents"), "probability", p, want))
	}
	results, err := runJSON(ctx, fmt.Sprintf(voter, fmt.Sprint(`"t_max":200,"realizations":`, realizations)))
	if err != nil {
		return nil, err
	}
	simulated, variance := results[0].Observed[0], size*(2*alpha+size)/(4*(2*alpha+1))
	return append(all, statistical("noisy voter", "variance", simulated.Value, simulated.Error, variance, 0)), nil
}

func exactDistribution(ctx context.Context, s *design.Sweep, c design.Cell) (analysis.Distribution, error) {
	return analysis.SumDistribution(c, func(yield func(method.Piece, error) bool) {
		yield(computeRange(ctx, s, method.Range{Cell: c.Index, Count: 1}))
	})
}
