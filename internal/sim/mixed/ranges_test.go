package mixed

import (
	"fmt"
	"testing"
)

func TestGroupRulesRunOnTheVectorKernel(t *testing.T) {
	for _, states := range []string{`"X":"rest","Y":"N / 2","U":0`, `"X":"rest","Y":"N / 3","U":"N / 3"`} {
		for _, rate := range []string{
			"sum(m in floor(G / 2) + 1..G, choose(G, m) * (Y / N)^m * (X / N)^(G - m))",
			"sum(m in floor(G / 2) + 1..G, choose(G, m) * (Y / N)^m * (1 - Y / N)^(G - m))",
			"sum(m in floor(G / 2) + 1..G, choose(Y, m) * choose(X, G - m)) / choose(N, G)",
			"prod(m in 0..G - 1, (Y - m) / (N - m))",
			"ceil(Y / G) * round(X / G)",
		} {
			for _, size := range []int{3, 5, 7} {
				more := `,"U -> X @ U","Y -> U @ Y"`
				if states[len(states)-1] == '0' {
					more = ""
				}
				text := fmt.Sprintf(`{"model":{"states":{%s},"committed":["X","Y"],"transitions":["X -> Y @ X * %s"%s]},
					"parameters":{"quality":[1,1],"G":%d,"swarm_size":200}}`, states, rate, more, size)
				program := New(processOf(t, text, 0.5), 1, Portable).engine.(*typed).program
				if wide := len(program.WideRows); wide > 0 {
					t.Errorf("%s with G = %d leaves %d values to float64 in %s", rate, size, wide, states)
				}
			}
		}
	}
}
