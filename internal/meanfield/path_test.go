package meanfield

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/design"
	"waggle/internal/model"
)

// typed reads a model of two equal options and 1000 agents.
func typed(t testing.TB, states, transitions string) *model.Network {
	t.Helper()
	s, err := design.Read(fmt.Appendf(nil, `{"model":{"states":{%s},"transitions":[%s]},"parameters":{"quality":[1,1]}}`,
		states, transitions))
	if err != nil {
		t.Fatal(err)
	}
	return s.Cell(0).Network()
}

func TestTypedPathsMatchClosedForms(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, transitions string
		until, want       float64 // f₁, from a start of 0.1
	}{
		{"logistic", `"U -> A[1] @ U * A[1] / N"`, 3, 1 / (1 + 9*math.Exp(-3))},
		{"ramp", `"A[1] -> U @ A[1] * t"`, 2, 0.1 * math.Exp(-2)},
		{"pulse", `"A[1] -> U @ A[1] * if(t > 50 and t < 50.01, 100, 0)"`, 500, 0.1 / math.E},
		{"nested pulse", `"A[1] -> U @ if(t > 50, if(t < 51, A[1], 0), 0)"`, 500, 0.1 / math.E},
		{"smooth pulse", `"A[1] -> U @ A[1] * exp(-(t - 70)^2)"`, 500, 0.1 * math.Exp(-math.SqrtPi)},
		{"wave", `"A[1] -> U @ A[1] * (1 - cos(6.283185307179586 * t)) / 16"`, 16, 0.1 / math.E},
		{"square wave", `"A[1] -> U @ A[1] * (mod(t, 2) < 1) / 8"`, 16, 0.1 / math.E},
		{"late start", `"U -> A[1] @ U * (t >= 10)"`, 11, 1 - 0.9/math.E},
		{"constant drain", `"A[1] -> U @ 50", "U -> A[1] @ U / 100"`, 500, 0},
		{"pairs", `"2 A[1] -> 2 U @ A[1] * (A[1] - 1)"`, 500, 0.001},
		{"root", `"A[1] -> U @ sqrt(A[1])"`, 500, 0},
		{"stiff", `"A[1] -> U @ 1e7 * A[1]", "U -> A[1] @ 3e7 * U"`, 500, 0.75},
	} {
		for _, tolerance := range []float64{1e-9, 1e-2} {
			path := NewPath(typed(t, `"U":"rest","A[i]":"if(i == 1, 100, 0)"`, c.transitions), tolerance)
			err := path.Advance(t.Context(), c.until)
			if f := path.Populations(); err != nil || math.Abs(f[1]-c.want) > math.Pow(tolerance, 2./3) || f[2] != 0 {
				t.Errorf("%s at tolerance %v: %v, %v, want %v", c.name, tolerance, f, err, c.want)
			}
		}
	}
}

func TestTypedPathAgreesWithTheBuiltInOne(t *testing.T) {
	t.Parallel()
	for _, s := range []model.System{
		les(0.6, 1, model.PaperResponses[1], 9, 10),
		les(0.6, 1, model.PaperResponses[1], 10, 10), // an unstable tie
		les(0.3, 1, model.PaperResponses[0], 8, 9, 10),
	} {
		builtIn := model.FourRateNetwork(s, 1000, make([]int, len(s.Options)))
		a, b := NewPath(builtIn, 1e-8), NewPath(asTyped(builtIn), 1e-8)
		for range 20 {
			err := errors.Join(a.Advance(t.Context(), 10), b.Advance(t.Context(), 10))
			if err != nil || !floats.EqualApprox(a.States(), b.States(), 1e-5) || math.Abs(a.Events()/b.Events()-1) > 1e-5 {
				t.Fatalf("%+v at t = %v: %v and %v, %v", s, a.Time(), a.States(), b.States(), err)
			}
		}
	}
}

func TestPathCountsEventsAndStopsAtFaults(t *testing.T) {
	t.Parallel()
	const states = `"U":"rest","A[i]":0`
	path := NewPath(typed(t, states, `"U -> A[i] @ U"`), 1e-9)
	if err := path.Advance(t.Context(), 1); err != nil || math.Abs(path.Events()-1000*(1-math.Exp(-2))) > 0.01 {
		t.Errorf("%v events, %v", path.Events(), err)
	}
	path = NewPath(typed(t, states, `"U -> A[i] @ U * (1 - t)"`), 1e-9)
	var bad *model.BadRateError
	if err := path.Advance(t.Context(), 2); !errors.As(err, &bad) || math.Abs(bad.Time-1) > 0.01 {
		t.Errorf("a rate that turns negative gives %v", err)
	}
	path = NewPath(typed(t, states, `"U -> A[i] @ U * (1 + sin(1000 * t))", "A[i] -> U @ A[i]"`), 1e-9)
	path.MaxSteps = 1000
	if err := path.Advance(t.Context(), 500); !errors.Is(err, ErrTooManySteps) {
		t.Errorf("a fast wave gives %v", err)
	}
}
