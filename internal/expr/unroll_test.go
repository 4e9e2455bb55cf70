package expr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// randomRange writes an expression in which Z stands for the ends' parameter, and indexes shadow each other.
func randomRange(random *rand.Rand, depth int, indexes ...string) string {
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	whole := func() string { return oneOf(append([]string{"0", "1", "Z", "(Z - 2)"}, indexes...)...) }
	if depth == 0 {
		option := "mod(" + whole() + ", 3) + 1"
		return oneOf("x", "y", whole(), "x^"+whole(), "choose(y, "+whole()+")",
			"choose("+whole()+", "+whole()+")", "sum(k in 1..1, A["+option+"] * max(j != "+option+", A[j]))",
			"upTo("+whole()+", x + "+whole()+")")
	}
	part := func() string { return randomRange(random, depth-1, indexes...) }
	if random.IntN(3) == 0 {
		return "(" + part() + oneOf(" + ", " * ") + part() + ")"
	}
	index := oneOf("m", "n")
	term := randomRange(random, depth-1, append([]string{index, index}, indexes...)...)
	return fmt.Sprintf("%s(%s in %s..%s, %s)", oneOf("sum", "prod"), index, whole(), whole(), term)
}

func TestARangeOfParametersIsTheRangeOfTheirValues(t *testing.T) {
	random, deferred := rand.New(rand.NewPCG(4, 4)), 0
	for range 1000 {
		text := randomRange(random, 3)
		g, id, faults := read(strings.ReplaceAll(text, "Z", "z"))
		open := g.Extract(id)
		if faults != nil {
			t.Fatalf("%s: %v", text, faults)
		} else if open.Defers() {
			deferred++
		}
		for _, z := range []float64{3, 0, 2, 3} {
			at := []float64{1.1, 4.3, z, 0, 0.5, 0.7, 1.3}
			typed, id, _ := read(strings.ReplaceAll(text, "Z", fmt.Sprint(z)))
			unrolled, fault := open.Unroll(0, at)
			got, want := valueAt(unrolled, unrolled.Outputs[0], at...), valueAt(typed, id, at...)
			if fault != nil || got != want && !(math.Abs(got-want) <= 1e-12*math.Abs(want)) {
				t.Fatalf("%s with Z = %v is %v, %v; want %v", text, z, got, fault, want)
			}
		}
	}
	if deferred < 500 {
		t.Errorf("only %d expressions were deferred", deferred)
	}
}

func TestUnrollingFindsTheFaultsOfItsValues(t *testing.T) {
	for text, want := range map[string]string{
		"x + sum(m in 1..z / 2, x)":                     "5: this range has the end 2.5",
		"sum(m in 1..z, A[m])":                          "18: there is no option 4",
		"choose(x, z / 2)":                              "1: choose(n, m) has m = 2.5",
		"sum(m in 1..λ, sum(n in 1..λ, m * n))":         "16: with this, the expressions have more than the limit",
		"sum(m in 1..λ^5, x)":                           "1: with this, the expressions have more than the limit",
		"if(λ < 9, sum(m in 1..z / 2, x), 0)":           "",
		"sum(m in 1..z, if(m <= 3, A[m], 0))":           "",
		"sum(m in 1..λ, m * sum(n in 1..λ, n * x) + y)": "", // The inner sum is written out once.
	} {
		g, id, faults := read(text)
		got := ""
		if _, fault := g.Extract(id).Unroll(2, []float64{5, 1000}); fault != nil {
			got = fmt.Sprint(fault.Column, ": ", fault.Detail)
		}
		if faults != nil || !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%s gives %v, %q; want %q", text, faults, got, want)
		}
	}
}
