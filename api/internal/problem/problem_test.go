package problem_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"waggle/api/internal/problem"
	"waggle/internal/method/exact"
	"waggle/internal/spec"
	"waggle/store"
)

func TestAnErrorHasItsStatusAndShowsNothingOfWhatWrapsIt(t *testing.T) {
	for _, c := range []struct {
		err    error
		status int
	}{
		{spec.Refuse("/t_max", "is too long"), 422},
		{store.ErrNotFound, 404},
		{store.ErrKeyReused, 409},
		{store.TooOldError{}, 409},
		{store.TooOldError{Schema: true}, 503},
		{exact.ErrUnreadable, 409},
		{context.Canceled, 499},
		{problem.TooLarge, 413},
		{errors.New("secret"), 500},
	} {
		if p := problem.Explain(fmt.Errorf("secret: %w", c.err)); p.Status != c.status || strings.Contains(p.Detail, "secret") {
			t.Errorf("%v gives %+v, want status %d", c.err, p.Problem, c.status)
		}
	}
}
