package mixed

import (
	"fmt"
	"strings"
	"testing"

	"waggle/internal/spec"
)

const sharpSigmoid = `responses=[{"type":"sigmoid","threshold":0.3,"steepness":500}]`

// paperCell is the paper's cell at λ = 0.3, in a model that is built in or typed.
func paperCell(tb testing.TB, typed bool, settings ...string) Process {
	text := []byte(`{"model": "les", "parameters": {"quality": [9, 10]}}`)
	if typed {
		text, _ = spec.TypedForm("les")
	}
	text, err := spec.Override(text, append([]string{"interdependence=0.3", "swarm_size=1000", "responses=[]"}, settings...)...)
	if err != nil {
		tb.Fatal(err)
	}
	return processOf(tb, string(text), 1)
}

// switching has options·(options − 1) transitions.
func switching(options int) string {
	return fmt.Sprintf(`{"model": {"states": {"A[i]": "rest"},
		"transitions": ["A[j] -> A[i] @ A[j] * (0.05 + quality[i] * A[i] / N)"]},
		"parameters": {"quality": [%s1.01], "swarm_size": 1000}}`, strings.Repeat("1, ", options-1))
}

// interacting is a cross-inhibition model whose interactions have some strength.
func interacting(strength string) string {
	return `{"model": {"states": {"U": "rest", "A[i]": 0}, "define": {"strength": "` + strength + `"}, "transitions": [
		"U -> A[i] @ U * quality[i] * (0.01 + 0.1 * strength * A[i] / N)",
		"A[i] -> U @ A[i] * (1 / quality[i] + 0.1 * strength * sum(j != i, quality[j] * A[j] / N))"]},
		"parameters": {"quality": [9, 10], "swarm_size": 1000}}`
}

func typedBinCases(tb testing.TB) []binCase {
	typed := func(text string) Process { return processOf(tb, text, 1) }
	return []binCase{
		{name: "built-in-linear", process: paperCell(tb, false)},
		{name: "typed-linear", process: paperCell(tb, true)},
		{name: "built-in-sigmoid", process: paperCell(tb, false, sharpSigmoid)},
		{name: "typed-sigmoid", process: paperCell(tb, true, sharpSigmoid)},
		{name: "built-in-50", process: paperCell(tb, false, "swarm_size=50")},
		{name: "typed-50", process: paperCell(tb, true, "swarm_size=50")},
		{name: "epidemic", process: processOf(tb, epidemic, 0.5)},
		{name: "constant", process: typed(interacting("2"))},
		{name: "ramp", process: typed(interacting("4 * t / 500"))},
		{name: "wave", process: typed(interacting("2 + sin(t)"))},
		{name: "switching-2", process: typed(switching(2))},
		{name: "switching-5", process: typed(switching(5))},
		{name: "switching-16", process: processOf(tb, switching(16), 0.05)},
		{name: "float64-rate", process: typed(interacting("2 * exp(-A[1] * A[2] / N^2)"))},
	}
}

// BenchmarkTypedBin times the kernels alone. An op is one bin in every lane, and the lanes start anew after 500.
func BenchmarkTypedBin(b *testing.B) {
	for _, kernel := range Kernels() {
		b.Run(string(kernel), func(b *testing.B) {
			for _, c := range typedBinCases(b) {
				b.Run(c.name, func(b *testing.B) {
					s := New(c.process, 1, kernel)
					for bin := 0; b.Loop(); bin++ {
						if bin%500 == 0 {
							s.Start(bin, Lanes)
						}
						if err := s.Advance(b.Context()); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(s.Events()), "events")
					b.ReportMetric(float64(b.Elapsed())/float64(s.Events()), "ns/event")
				})
			}
		})
	}
}
