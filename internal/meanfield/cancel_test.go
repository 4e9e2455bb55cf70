package meanfield

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"waggle/internal/model"
)

// countdown is a context that ends once it has been asked so many times. It stands for a deadline, without a clock.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// ring is a model in which each of many states recruits from the one before it.
func ring(t *testing.T, count int) *model.Network {
	states, transitions := []string{`"A[i]":"rest"`}, []string{`"A[i] -> S0 @ A[i]"`, `"S0 -> A[i] @ i * S0"`}
	for i := range count - 2 {
		states = append(states, fmt.Sprintf(`"S%d":1`, i))
		transitions = append(transitions,
			fmt.Sprintf(`"S%[1]d -> S%[2]d @ S%[1]d * (0.1 + S%[2]d / N)"`, i, (i+1)%(count-2)))
	}
	return typed(t, strings.Join(states, ","), strings.Join(transitions, ","))
}

func TestLongComputationsEndWithTheirContext(t *testing.T) {
	t.Parallel()
	large := ring(t, model.MaxStates)
	manyOptions := networkOf(les(0.6, 1, model.PaperResponses[1], 3, 4, 5, 6, 7, 8, 9, 10))
	for name, n := range map[string]*model.Network{"typed": large, "built in": manyOptions} {
		// The first ends during the set-up of a typed model, and the second soon after it.
		for _, checks := range []int{10, 2*model.MaxStates + 5} {
			_, searching := FixedPoints(&countdown{t.Context(), checks}, n, Thorough)
			_, tracing := Trace(&countdown{t.Context(), checks}, func(float64) *model.Network { return n }, []float64{0, 1})
			moving := NewPath(n, 1e-9).Advance(&countdown{t.Context(), checks}, 500)
			for _, err := range []error{searching, tracing, moving} {
				if !errors.Is(err, context.Canceled) {
					t.Errorf("%s after %d checks: %v, %v, %v", name, checks, searching, tracing, moving)
				}
			}
		}
	}
}

func TestACancelledSearchDoesNoMoreWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	e := newTypedEquations(ctx, ring(t, 40))
	cancel()
	if e.solve(Thorough); e.evaluated > 0 {
		t.Errorf("%d nodes were evaluated", e.evaluated)
	}
}
