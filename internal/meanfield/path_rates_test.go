package meanfield

import (
	"errors"
	"math"
	"testing"

	"waggle/internal/model"
)

// With X -> Y at the rate X·r(t), the fraction in Y is 1 − exp(−∫r).
func TestPathsFollowRatesThatCancelToZero(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		rate            string
		until, integral float64
	}{
		{"0.3 - 0.1 * t", 3, 0.45},
		{"0.7 - t / 10", 7, 2.45},
		{"sqrt(0.3 - 0.1 * t)", 3, math.Pow(0.3, 1.5) / 0.15},
		{"exp(-t / 10) - exp(-t / 9)", 20, 10*(1-math.Exp(-2)) - 9*(1-math.Exp(-20./9))},
		{"exp(-t / 10) - exp(-t / 9)", 5000, 1},
		{"100 * (exp(-t / 10) - exp(-t / 9.99))", 500, 1},
		{"(tanh(t - 20) - tanh(t - 25)) / 10", 50, 1},
		{"5 * (tanh(100 * (t - 70)) - tanh(100 * (t - 70.1)))", 500, 1},
		{"(1 / (1 + exp(20 - t)) - 1 / (1 + exp(25 - t))) / 5", 100, 1},
		{"(t^2 - 4 * t + 4) / 10", 4, 16. / 30},
		{"(t^4 - 4 * t^3 + 6 * t^2 - 4 * t + 1)", 2, 0.4},
		{"(t^2 - 4 * t + 4 > 0) / 4", 4, 1},
		{"exp(-t / 10) * (exp(-t / 10) > exp(-t / 9)) / 10", 500, 1},
		{"exp(-t^2 + 140 * t - 4900)", 500, math.SqrtPi},
		{"t - sin(t)", 2, 1 + math.Cos(2)},
		{"1 - 2 * sin(t) + sin(t)^2", math.Pi, 1.5*math.Pi - 4},
		{"t / (1 + t) - t / (2 + t)", 10, 2*math.Log(6) - math.Log(11)},
	} {
		for _, parts := range []int{1, 30} {
			path := NewPath(typed(t, `"A[i]":"if(i == 1, N / 2, 0)","U":"rest"`, `"A[1] -> A[2] @ A[1] * (`+c.rate+`)"`), 1e-9)
			path.MaxSteps = 20_000
			var err error
			for part := 0; part < parts && err == nil; part++ {
				err = path.Advance(t.Context(), c.until/float64(parts))
			}
			if got, want := 2*path.Populations()[2], 1-math.Exp(-c.integral); err != nil || math.Abs(got-want) > 1e-6 {
				t.Errorf("%s in %d parts: %v at t = %v, %v; want %v", c.rate, parts, got, path.Time(), err, want)
			}
		}
	}
}

func TestPathStopsAtARateThatIsSlightlyButTrulyNegative(t *testing.T) {
	path := NewPath(typed(t, `"U":"rest","A[i]":0`, `"U -> A[1] @ U * max(0.3 - 0.1 * t, -1e-9)"`), 1e-9)
	if _, isBad := errors.AsType[*model.BadRateError](path.Advance(t.Context(), 4)); !isBad || path.Time() < 3 {
		t.Errorf("the path went to t = %v", path.Time())
	}
}

func TestPathDoesNotDivideByAPartOfOneAgent(t *testing.T) {
	t.Parallel()
	for _, each := range []string{
		"if(Guide > 0, 1 / Guide, 0)",
		"if(Guide > 0, Guide^-4, 0)",
		"if(Guide > 0, 0.001 / (Guide / N), 0)",
		"if(Guide + Scout > 0, 1 / (Guide + Scout), 0)",
		"if(Guide > 0, 1 / Guide, 0) + if(Scout > 0, 1 / Scout, 0)",
		"if(Guide > 0, exp(1 / Guide) - 1, 0)",
	} {
		n := typed(t, `"A[i]":"if(i == 1, N - 10, 0)","Guide":5,"Scout":5,"Gone":"rest"`,
			`"Guide -> Gone @ 0.2 * Guide","Scout -> Gone @ 0.3 * Scout","A[j] -> A[i] @ A[j] * (`+each+`)"`)
		// The last guide leaves after about 11 units of time, and until then an agent switches about once in each.
		rough, fine := NewPath(n, 1e-2), NewPath(n, 1e-9)
		rough.MaxSteps = 300
		for _, path := range []*Path{rough, fine} {
			err := path.Advance(t.Context(), 500)
			if f := path.Populations(); err != nil || path.Events() < 2e3 || path.Events() > 3e4 || math.Abs(f[1]-f[2]) > 0.01 {
				t.Errorf("%s at tolerance %v: %v after %.3g events, %v", each, path.tolerance, f, path.Events(), err)
			}
		}
	}
}

func TestTheLastGuideCountsAsOneAgentOrNone(t *testing.T) {
	// Guide = 5·exp(−t/5). The integral of 1/Guide is 4 until one guide is left, and that of Guide is 5 from then on.
	path := NewPath(typed(t, `"U":"rest","A[i]":0,"Guide":5,"Gone":0`,
		`"Guide -> Gone @ Guide / 5","U -> A[1] @ if(Guide > 0, 0.1 * U / Guide, 0)"`), 1e-9)
	err := path.Advance(t.Context(), 500)
	if got, want := path.Populations()[1], 0.995*(1-math.Exp(-0.9)); err != nil || math.Abs(got-want) > 1e-6 {
		t.Errorf("%v, %v, want %v", got, err, want)
	}
}

func TestPathDoesNotDivideByWhatIsLeftOfTheSwarm(t *testing.T) {
	// The five agents on option 1 leave, and nothing else can happen more than a few times for each.
	path := NewPath(typed(t, `"U":"rest","A[i]":"if(i == 1, 5, 0)"`,
		`"A[i] -> U @ A[i]","U + A[1] -> U + A[2] @ if(U < N, 1 / (N - U), 0)"`), 1e-2)
	if err := path.Advance(t.Context(), 500); err != nil || path.Events() < 5 || path.Events() > 15 {
		t.Errorf("%v events, %v", path.Events(), err)
	}
}

func TestAShareOfLessThanOneAgentIsLeftAlone(t *testing.T) {
	// The shares stay 1/4 and 3/4 as the scouts die out, so the options fill in that ratio at the total rate 0.01.
	path := NewPath(typed(t, `"U":"rest","A[i]":0,"S[i]":"2 * i - 1","Gone":0`,
		`"S[i] -> Gone @ S[i] / 10","U -> A[i] @ if(S[1] + S[2] > 0, 0.01 * U * S[i] / (S[1] + S[2]), 0)"`), 1e-9)
	err := path.Advance(t.Context(), 60)
	if got, want := path.States()[2], 0.75*0.996*(1-math.Exp(-0.6)); err != nil || math.Abs(got-want) > 1e-6 {
		t.Errorf("%v, %v, want %v", got, err, want)
	}
}
