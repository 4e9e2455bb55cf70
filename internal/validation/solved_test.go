package validation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"waggle/internal/design"
)

func TestSolutionsMatchAnIndependentSolver(t *testing.T) {
	t.Parallel()
	assertAgree(t, must(NetworkSolutions(t.Context())), 60)
	assertAgree(t, must(StationarySolutions(t.Context())), 72)
}

func TestThePapersCellsDecideAsTheyAreSolvedTo(t *testing.T) {
	t.Parallel()
	assertAgree(t, must(SolvedQuorums(t.Context(), 20_000, 200)), 16)
}

func TestRandomModelsAreSolvedAsTheyAreSimulated(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(12, 12))
	moves := []string{
		"U -> A[i] @ U", "A[i] -> U @ A[i]", "A[i] -> B[i] @ A[i]", "B[i] -> A[j] @ B[i]", "B[i] -> U @ B[i]", "A[1] -> A[2] @ A[1]",
		"2 A[i] -> U + B[i] @ A[i]", "A[i] + A[j] -> 2 A[i] @ A[j]", "U + B[i] -> 2 B[i] @ 1",
	}
	factors := []string{"1", "quality[2]", "(0.2 + A[2] / N)", "(1 + U^2 / N)", "if(B[1] > 1, 2, 0.5)", "exp(-A[1] / N)"}
	for seed := range 40 {
		var transitions []string
		for _, move := range random.Perm(len(moves))[:2+random.IntN(5)] {
			transitions = append(transitions, fmt.Sprintf(`"%s * %s"`, moves[move], factors[random.IntN(len(factors))]))
		}
		keys := fmt.Sprintf(`{"model":{"states":{"U":"rest","A[i]":1,"B[i]":"i - 1"},"transitions":[%s]},
			"observe":{"x":"A[1] + 2 * B[2]","ahead":"A[2] + B[2] > A[1] + B[1]"},
			"parameters":{"quality":[1,1.5],"swarm_size":%d,"quorum":0.6,"quorum_after":%v},"seed":%d,`,
			strings.Join(transitions, ","), 4+random.IntN(4), 0.35*float64(random.IntN(3)), seed)
		exact := must(lastRow(t.Context(), must(design.Read([]byte(keys+`"method":"exact"}`)))))
		if math.Abs(exact["p_best"]-exact["ahead"]) > 1e-12 { // A simulation's p_best is of bins, and not of instants.
			t.Errorf("%s: %v", keys, exact)
		}
		differences := func(tMax float64) (found []string) {
			text := fmt.Appendf(nil, `%s"realizations":1000,"t_max":%v,"bin_width":%v}`, keys, tMax, tMax/300)
			simulated := must(lastRow(t.Context(), must(design.Read(text))))
			for _, name := range []string{"ahead", "x", "p_decided", "p_correct", "t_quorum"} {
				c := statistical(keys, name, simulated[name], simulated[name+"_sem"], exact[name], 0)
				c.Tolerance += 1e-12 // for what is the same in every run
				if !c.Agrees() && fmt.Sprint(c.Ours, c.Theirs) != "NaN NaN" {
					found = append(found, fmt.Sprintf("%s is %v ± %v, want %v", name, c.Ours, c.OurError, c.Theirs))
				}
			}
			return found
		}
		// For most models 300 units of time are as good as for ever. A few take far longer to die out, or to decide.
		if differences(300) != nil && differences(30_000) != nil {
			t.Errorf("%s: %v", keys, differences(30_000))
		}
	}
}
