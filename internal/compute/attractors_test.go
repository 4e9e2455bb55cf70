package compute

import (
	"math"
	"slices"
	"testing"

	"waggle/internal/design"
	"waggle/internal/measure"
)

func attractorsOfSpec(t *testing.T, text string, engine int) *measure.Attractors {
	t.Helper()
	s, err := design.Load([]byte(`{"seed":1,`+text+`}`), engine)
	if err != nil {
		t.Fatal(err)
	}
	found, err := findAttractors(t.Context(), s.Cell(0))
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestAttractorsSayHowSlowlyTheyAreApproached(t *testing.T) {
	const slowSubstate = `"parameters":{"quality":[1,2]},"model":{"states":{"U":"rest","A[i]":0,"Firm[i]":0},
		"transitions":["U -> A[i] @ U * quality[i] * 0.1","A[i] -> U @ A[i] * 0.1",
		"A[2] -> Firm[2] @ A[2] * 0.00005","Firm[2] -> A[2] @ Firm[2] * 0.00002"]}`
	// Half of those who are not firm are in A[2], so Firm[2] relaxes at the rate 0.00005/2 + 0.00002.
	got := attractorsOfSpec(t, slowSubstate, 3)
	if len(got.Relaxation) != 1 || math.Abs(got.Relaxation[0]*0.000045-1) > 1e-3 {
		t.Errorf("got %+v", got)
	}
	if old := attractorsOfSpec(t, slowSubstate, 2); old.Relaxation != nil || len(old.Fractions) != 1 {
		t.Errorf("engine 2 gives %+v", old)
	}
}

func TestFBestIsOfTheStatesThatTheSwarmCanReach(t *testing.T) {
	const (
		builtIn = `"model":"generic","responses":[],"parameters":{"quality":[2,1,1],"discovery":[0.3,0.05,0],
			"abandonment":0.1,"recruitment":[0,0,0.6],"inhibition":0`
		emptyCaste = `"model":{"states":{"U":"rest","A[i]":0,"V":"scouts * N","S[i]":0},
			"define":{"all":"V + sum(k, S[k])","heard[i]":"if(all > 0, S[i] / all, 0)"},
			"transitions":["U -> A[i] @ U * quality[i] * (0.1 + heard[i])","A[i] -> U @ A[i]",
			"V -> S[i] @ V * quality[i]","S[i] -> V @ S[i]"]},"parameters":{"quality":[1,2],"swarm_size":100,"scouts":`
	)
	typed := func(entry string) string {
		return `"parameters":{"quality":[2,1,1]},"model":{"states":{"U":"rest","A[i]":"if(i == 1, 10, 0)"},
			"transitions":["U -> A[1] @ 0.3 * U","U -> A[2] @ 0.05 * U","A[i] -> U @ 0.1 * A[i]","` + entry + `"]}`
	}
	for text, want := range map[string]float64{
		builtIn + `}`:                                     2. / 3,
		builtIn + `,"initial":[0,0,0.0001]}`:              2. / 3, // rounds to nobody
		builtIn + `,"initial":[0,0,0.01]}`:                0.5,
		typed("U -> A[3] @ 0.6 * U * A[3] / N"):           2. / 3,
		typed("U + A[3] -> 2 A[3] @ 0.6 * U"):             2. / 3,
		typed("U -> A[3] @ U * A[3] / sum(k, A[k])"):      2. / 3,
		typed("U -> A[3] @ U * A[3] / (N - U)"):           2. / 3,
		typed("U -> A[3] @ U * sqrt(A[3] / N)"):           2. / 3,
		typed("U -> A[3] @ U * if(A[3] > 0, 0.6, 0)"):     2. / 3,
		typed("U -> A[3] @ U * (1e-12 + 0.6 * A[3] / N)"): 0.5,
		emptyCaste + `0}`:                                 2. / 13,
		emptyCaste + `0.001}`:                             2. / 13, // rounds to nobody
	} {
		got := attractorsOfSpec(t, text, 3)
		if len(got.Fractions) != 1 || math.Abs(got.Fractions[0]-want) > 1e-9 {
			t.Errorf("%s: got %+v, want %v", text, got, want)
		}
	}
	if old := attractorsOfSpec(t, builtIn+`}`, 2); len(old.Fractions) != 1 || old.Fractions[0] != 0.5 {
		t.Errorf("engine 2 gives %+v", old)
	}
}

func TestASwarmThatCanReachLittleHasTheFBestOfThat(t *testing.T) {
	const typed = `"parameters":{"quality":[2,1]},"model":{"transitions":["A[j] -> A[i] @ A[i] * A[j] / N"],"states":`
	for text, want := range map[string][]float64{
		`"parameters":{"quality":[10,9],"interdependence":1}`:                   {0},
		`"parameters":{"quality":[10,9],"interdependence":1,"initial":[0.1,0]}`: {0.9},
		`"parameters":{"quality":[10,9],"interdependence":1,"initial":[0,0.1]}`: {},
		typed + `{"U":"rest","A[i]":"if(i == 1, 300, 0)"}}`:                     {0.3},
	} {
		if got := attractorsOfSpec(t, text, 3); !slices.Equal(got.Fractions, want) || got.Incomplete {
			t.Errorf("%s: got %+v, want %v", text, got, want)
		}
	}
}
