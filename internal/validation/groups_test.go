package validation

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/design"
)

// Each is the chance that most of a group of G are among n agents. The last two draw from the N − 1 others.
const (
	withReplacement    = "sum(m in floor(G / 2) + 1..G, choose(G, m) * (n / N)^m * (1 - n / N)^(G - m))"
	withoutReplacement = "sum(m in ceil((G + 1) / 2)..G, choose(n, m) * choose(N - 1 - n, G - m)) / choose(N - 1, G)"
	amongNeighbours    = "sum(m in floor(G / 2) + 1..G, choose(near(n), m) * choose(degree - near(n), G - m)) / choose(degree, G)"
)

func majoritySpec(chance, parameters, more string) *design.Sweep {
	return must(design.Read(fmt.Appendf(nil, `{"model":{"states":{"X":"rest","Y":"0.6 * N"},"committed":["X","Y"],
		"define":{"most(n)":%q},"transitions":["X -> Y @ X * most(Y)","Y -> X @ Y * most(X)"]},
		"parameters":{"quality":[1,2],%s},"seed":1%s}`, chance, parameters, more)))
}

const solvedToConsensus = `,"until":"quorum","method":"exact"`

func TestMajorityOfThreeIsItsFormWithPartners(t *testing.T) {
	const twenty = `"swarm_size":20,"quorum":1`
	// In a group of three that meets, the one who disagrees gives way: it asks two others, and both must disagree.
	partners := must(design.Read([]byte(`{"model":{"states":{"X":"rest","Y":"0.6 * N"},"committed":["X","Y"],"transitions":[
		"X + 2 Y -> 3 Y @ X * Y * (Y - 1) / ((N - 1) * (N - 2))","Y + 2 X -> 3 X @ Y * X * (X - 1) / ((N - 1) * (N - 2))"]},
		"parameters":{"quality":[1,2],` + twenty + `}` + solvedToConsensus + `}`)))
	for name, pair := range map[string][2]*design.Sweep{
		"partners": {majoritySpec(withoutReplacement, twenty+`,"G":2`, solvedToConsensus), partners},
		"three with replacement": {
			majoritySpec(withReplacement, twenty+`,"G":3`, solvedToConsensus),
			majoritySpec("(n / N)^2 * (3 - 2 * n / N)", twenty, solvedToConsensus),
		},
		"three without": {
			majoritySpec(withoutReplacement, twenty+`,"G":3`, solvedToConsensus),
			majoritySpec("n * (n - 1) * (n - 2 + 3 * (N - 1 - n)) / ((N - 1) * (N - 2) * (N - 3))", twenty, solvedToConsensus),
		},
	} {
		got, want := must(lastRow(t.Context(), pair[0])), must(lastRow(t.Context(), pair[1]))
		for _, column := range []string{"p_correct", "t_quorum"} {
			if !(math.Abs(got[column]/want[column]-1) < 1e-10) {
				t.Errorf("%s: %s is %v; want %v", name, column, got[column], want[column])
			}
		}
	}
}

func TestMajorityRuleIsTheSameSimulatedSolvedAndOnACompleteGraph(t *testing.T) {
	const parameters, sizes = `"swarm_size":15,"quorum":1`, `,"vary":{"G":[1,3,6]}`
	const simulated = sizes + `,"until":"quorum","t_max":500,"realizations":4000`
	exact := must(rowsOf(t.Context(), majoritySpec(withoutReplacement, parameters, sizes+solvedToConsensus)))
	if math.Abs(exact[0]["p_correct"]-0.6) > 1e-10 {
		t.Errorf("a group of one is the voter model, but Y wins with the chance %v", exact[0]["p_correct"])
	}
	for name, s := range map[string]*design.Sweep{
		"well mixed": majoritySpec(withoutReplacement, parameters, simulated),
		"in space":   majoritySpec(amongNeighbours, parameters, simulated+`,"space":{"type":"complete"}`),
	} {
		for i, row := range must(rowsOf(t.Context(), s)) {
			for _, column := range []string{"p_correct", "t_quorum"} {
				if !(math.Abs(row[column]-exact[i][column]) < 4*row[column+"_sem"]) {
					t.Errorf("%s, G = %v: %s is %v ± %v; want %v", name, row["G"], column, row[column], row[column+"_sem"], exact[i][column])
				}
			}
		}
	}
}

// The tie repels at the rate G·C(G − 1, (G − 1)/2)/2^(G − 1) − 1, and each consensus attracts at the rate 1.
func TestMajorityRuleHasItsFixedPoints(t *testing.T) {
	s := majoritySpec(withReplacement, `"swarm_size":100`, `,"vary":{"G":[3,5,7]}`)
	found := must(analysis.FindFixedPoints(t.Context(), s))
	for i, repulsion := range []float64{0.5, 0.875, 1.1875} {
		var shares []float64
		for _, p := range found.Sets[i].Points {
			want := -1.0
			if shares = append(shares, math.Round(p.F[0]*1e8)/1e8); shares[len(shares)-1] == 0.5 {
				want = repulsion
			}
			if math.Abs(p.MaxRealEigenvalue-want) > 1e-6 {
				t.Errorf("cell %d has the eigenvalue %v at %v; want %v", i, p.MaxRealEigenvalue, p.F, want)
			}
		}
		if slices.Sort(shares); !slices.Equal(shares, []float64{0, 0.5, 1}) || len(found.Gaps) > 0 {
			t.Errorf("cell %d has fixed points at %v, and the gaps %v", i, shares, found.Gaps)
		}
	}
}
