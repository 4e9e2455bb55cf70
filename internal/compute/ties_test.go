package compute_test

import (
	"fmt"
	"testing"

	"waggle/internal/expr"
)

func TestConditionsAndObservablesHoldAtTheTie(t *testing.T) {
	t.Parallel()
	for k := 1; k < 100; k++ {
		x := fmt.Sprint(float64(k) / 100)
		forms := fmt.Sprintf(`{"a":"1 - S / N >= %[1]s","b":"1 - S / N == %[1]s","c":"not (1 - S / N - %[1]s < 0)",
			"d":"I / N + 0.1 <= %[1]s + 0.1","e":"floor((1 - S / N) * 100) == %[2]d","f":"1 - S / N != %[1]s",
			"g":"ceil((1 - S / N) * 100) == %[2]d","h":"I >= %[1]s * (I + S)"}`, x, k)
		const model = `"model":{"states":{"S":"rest","I":0},"transitions":["S -> I @ S"]},"parameters":{"swarm_size":100},`
		conditions := specOf(t, model+`"reach":`+forms).Cell(0).Conditions().Graph
		observed := specOf(t, model+`"observe":`+forms).Cell(0).Observables()
		for infected, want := range map[int]string{k - 1: "[0 0 0 1 0 1 0 0]", k: "[1 1 1 1 1 0 1 1]", k + 1: "[1 0 1 0 0 1 0 1]"} {
			for _, g := range []*expr.Graph{conditions, observed} {
				values, got := make([]float64, len(g.Nodes)), []float64{}
				g.Evaluate([]float64{float64(100 - infected), float64(infected), 0}, values)
				for _, id := range g.Outputs {
					got = append(got, values[id])
				}
				if fmt.Sprint(got) != want {
					t.Fatalf("with %d infected, %s gives %v, want %s", infected, forms, got, want)
				}
			}
		}
	}
}

// The first of ten agents that each turn at rate 1 does so after 0.1.
func TestATieIsReachedByEveryMethod(t *testing.T) {
	t.Parallel()
	for _, method := range []string{"", solved, onRing} {
		r := onlyResult(t, `"model":{"states":{"S":"rest","I":0},"transitions":["S -> I @ S"]},"parameters":{"swarm_size":10},
			"reach":{"first":"1 - S / N >= 0.1"},"until":"first","t_max":5,"seed":1`+method)
		wantColumn(t, r, "t_first", 0.1)
	}
}
