package spec_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
)

// withRate is a spec with one transition, whose counts start at U = 70, A[1] = 10 and A[2] = 20.
func withRate(rate, define, parameters, more string) []byte {
	return fmt.Appendf(nil, `{"model":{"states":{"U":"rest","A[i]":"10 * i"},"define":{%s},"transitions":["U -> A[1] @ %s"]},
		"parameters":{"quality":[3,5],"swarm_size":100%s}%s}`, define, rate, parameters, more)
}

func TestRangesAndFunctionsHaveTheirValues(t *testing.T) {
	for _, c := range []struct {
		rate, define, parameters string
		want                     float64
	}{
		{"sum(m in 1..G, m * U)", "", `,"G":4`, 700},
		{"sum(m in G..1, U) + prod(m in G..1, U)", "", `,"G":4`, 1},
		{"sum(m in 1..0.29 * N, 1)", "", "", 29},
		{"sum(G in 1..G, G) + G", "", `,"G":3`, 9},
		{"sum(m in 0..G, (U - 70)^m)", "", `,"G":3`, 1},
		{"choose(A[1], G) + choose(G, G + 1) + choose(U, -G)", "", `,"G":3`, 120},
		{"sum(m in 1..G, A[m])", "", `,"G":2`, 30},
		{"h", "", `,"G":3,"h":"prod(m in 1..G, m) + max(k, quality[k]) + prod(i, quality[i])"`, 26},
		{"min(j != 1, A[j]) + prod(j, A[j]) + max(j, own(j))", `"own(k)":"A[k]"`, "", 240},
		{"max(k, U) + max(k, A[k])", "", `,"k":80`, 100},
		{"max(k, A[k])", `"k":1`, "", 10},
		{"sum(m in 2..G, f(m))", `"f(x)":"sum(m in 1..G, m * x)"`, `,"G":3`, 30},
		{"sum(m in 1..2, f(1))", `"f(x)":"m * x"`, `,"m":7`, 14},
		{"f(2, 3) + g()", `"f(U, N)":"U * N + g()","g()":"U","unused(s, k)":"near(s) * A[k]"`, "", 146},
		{"pi * round + ceil + choose + prod + in + floor(pi())", `"prod":5`, `,"pi":2,"round":3,"ceil":1,"choose":4,"in":6`, 25},
		{"choose(1, 2) + prod(k, 2) + round(1) + pi()", `"choose(a, b)":"b","prod(a, b)":"a","round(x)":7,"pi()":3`, `,"k":8`, 20},
	} {
		s, err := design.Read(withRate(c.rate, c.define, c.parameters, ""))
		if err != nil {
			t.Errorf("%s: %v", c.rate, err)
			continue
		}
		rates := s.Cell(0).Network().Rates()
		values := make([]float64, len(rates.Nodes))
		if rates.Evaluate([]float64{70, 10, 20, 0}, values); len(rates.Outputs) != 1 || values[rates.Outputs[0]] != c.want {
			t.Errorf("%s has %d rates, the first %v; want %v", c.rate, len(rates.Outputs), values[rates.Outputs[0]], c.want)
		}
	}
}

func TestRangesAndFunctionsAreRefusedWithTheirPlaceAndFix(t *testing.T) {
	doubling := `"f0(x)":"x + U"`
	for i := 1; i <= 60; i++ {
		doubling += fmt.Sprintf(`,"f%d(x)":"f%d(x) * f%[2]d(x + 1)"`, i, i-1)
	}
	for _, c := range []struct{ rate, define, more, place, cause string }{
		{"sum(m in 1..G, U)", "", `,"vary":{"G":[2,2.5,3]}`, "/model/transitions/0", "G = 2.5, this range has the end 2.5"},
		{"f(G)", `"f(n)":"choose(U, n / 2)"`, `,"vary":{"G":[2,3]}`, "/model/define/f(n)", "m = 1.5, which is not a whole"},
		{"sum(m in 1..G, U)", "", `,"vary":{"G":[2,1e12]}`, "/model/transitions/0", "limit of 500000 terms"},
		{"sum(a in 1..G, sum(b in 1..G, sum(c in 1..G, a * b * c)))", "", `,"vary":{"G":[999]}`, "/model/transitions/0", "limit of"},
		{"sum(m in 1..G, U)", "", `,"vary":{"G":{"from":400000,"to":400100,"step":1}}`, "/model/transitions/0", "limit of"},
		{"sum(m in 1..G, 1)", "", `,"vary":{"G":{"from":200000,"to":200100,"step":1}}`, "/vary", "too long to write out"},
		{"U", "", `,"observe":{"o":"sum(m in 1..G, U)"},"vary":{"G":[0.5]}`, "/observe/o", "not a whole number"},
		{"sum(m in 1..U, m)", "", "", "/model/transitions/0", "cannot depend on counts"},
		{"sum(m in 1..degree, m)", "", "", "/model/transitions/0", "cannot depend on counts"},
		{"f60(1)", doubling, "", "/model/define/f", "limit of 500000 terms"},
		{"U", `"f(x)":"if(x < 1, 1, f(x - 1))"`, "", "/model/define/f(x)", "f calls itself"},
		{"d", `"f(x)":"d","d":"f(1)"`, "", "/model/define/f(x)", "d depends on itself"},
		{"U", `"f(x)":"x * typo"`, "", "/model/define/f(x)", `"typo" is unknown`},
		{"f", `"f(x)":"x"`, "", "/model/transitions/0", "f is a function; write f(x)"},
		{"U", `"f(x, x)":"x"`, "", "/model/define/f(x, x)", "argument x twice"},
		{"U", `"exp(x)":"x"`, "", "/model/define/exp(x)", "choose another name"},
		{"pi", "", "", "/model/transitions/0", "write pi()"},
		{"near()", "", "", "/model/transitions/0", "write near(Y)"},
	} {
		_, err := design.Read(withRate(c.rate, c.define, "", c.more))
		if text := fmt.Sprint(err); !strings.Contains(text, c.place) || !strings.Contains(text, c.cause) {
			t.Errorf("%s with %.60s gives %.300v; want %s: %s", c.rate, c.define+c.more, err, c.place, c.cause)
		}
	}
	_, err := design.Read([]byte(`{"parameters":{"quality":[1,2],"interdependence":0.5,"G":1.5},"observe":{"o":"sum(m in 1..G, U)"}}`))
	if !strings.Contains(fmt.Sprint(err), "not a whole number") {
		t.Errorf("a built-in model's observed range gives %v", err)
	}
}

func TestACellWithARangeIsTheSameInAnyGrid(t *testing.T) {
	const rate = "U * sum(m in 1..G, choose(G, m) * (A[1] / N)^m)"
	grid, err := design.Read(withRate(rate, "", "", `,"vary":{"G":[2,9,3]}`))
	alone, errAlone := design.Read(withRate(rate, "", `,"G":3`, ""))
	if err != nil || errAlone != nil {
		t.Fatal(err, errAlone)
	}
	key := alone.Cell(0).Network().AppendFullKey(nil)
	if !bytes.Equal(grid.Cell(2).Network().AppendFullKey(nil), key) || bytes.Equal(grid.Cell(0).Network().AppendFullKey(nil), key) {
		t.Error("the key of a cell is not that of its own group size")
	}
	if !slices.Equal(grid.Transitions(), []string{"U -> A[1] @ " + rate}) || grid.IsContinuous(0) {
		t.Errorf("the grid has %q, or models between its group sizes", grid.Transitions())
	}
}
