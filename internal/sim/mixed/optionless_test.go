package mixed

import (
	"context"
	"encoding/json"
	"fmt"
	"testing"
	"time"
)

func FuzzCompileWithNoOptions(f *testing.F) {
	withRate := func(rate string) string {
		transition, _ := json.Marshal("S -> I @ " + rate) // any text has a JSON form
		return fmt.Sprintf(`{"model":{"states":{"S":"rest","I":3,"R":0},"define":{"hill(x, n)":"x^n / (2^n + x^n)"},
			"transitions":[%s,"I -> R @ I","R -> S @ R / G"]},"parameters":{"G":3,"swarm_size":12}}`, transition)
	}
	for _, rate := range []string{
		"2 * S * I / N",
		"S * sum(m in 2..G, choose(G, m) * (I / N)^m * (1 - I / N)^(G - m))",
		"S * hill(I + R, G) * prod(m in 0..G - 1, (N - m) / N) * if(t < 1, 1, ceil(R / pi()))",
	} {
		processOf(f, withRate(rate), 0.5) // fails, so that only what the fuzzer makes up can be skipped
		f.Add(rate)
	}
	f.Fuzz(func(t *testing.T, rate string) {
		text := withRate(rate)
		p, err := readProcess(text, 0.5)
		if err != nil {
			t.Skip(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		checkKernelsAgree(ctx, t, text, p)
	})
}
