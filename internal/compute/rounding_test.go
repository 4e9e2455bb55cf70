package compute_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/method"
)

// filling is a swarm of 100 whose agents go from U to X at a rate, with X observed.
func filling(rate, parameters string) string {
	return `"model":{"states":{"U":"rest","X":0,"Y":0},"transitions":["U -> X @ ` + rate + `"],"committed":["X","Y"]},
		"parameters":{"quality":[2,1],"swarm_size":100` + parameters + `},"observe":{"filled":"X"}`
}

var bothMethods = []string{`,"t_max":200,"bin_width":10,"realizations":16,"seed":1`, `,"method":"exact"`}

func TestASwarmFillsToTheDecimalThatWasMeant(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		rate, parameters string
		want             float64
	}{
		{"U * (X < cap * N)", `,"cap":0.27`, 27},
		{"U * (X < cap * N)", `,"cap":0.28`, 28},
		{"U * (X < cap * N)", `,"cap":0.55`, 55},
		{"U * (X < cap * N)", `,"cap":0.56`, 56},
		{"U * (X <= cap * N)", `,"cap":0.29`, 30},
		{"U * (cap * N >= X + 1)", `,"cap":0.57`, 57},
		{"U * (X != cap * N)", `,"cap":0.58`, 58},
		{"U * (X < 0.28 * 100)", ``, 28},
		{"U * (X / N < 0.1 * 3)", ``, 30},
		{"U * (X / N < 0.30000000000000004)", ``, 30},
		{"U * (X / N < 1 - cap)", `,"cap":0.7`, 30},
		{"U * (X < (cap - 1) * 1000 * N / 10)", `,"cap":1.001`, 10},
		{"U * (X < floor(cap * N))", `,"cap":0.29`, 29},
		{"U * (X < room)", `,"room":"floor(0.29 * 100)"`, 29},
		{"U * (X < if(0.1 * 3 == 0.3, 5, 6))", ``, 5},
		{"U * (X < 28 + 1e-13)", ``, 29},
		{"U * (cap * N - X) / N", `,"cap":0.29`, 29},
		{"U * (cap * N - X) / N", `,"cap":0.28`, 28},
		{"U * max(0, cap * N - X)", `,"cap":0.28`, 28},
		{"U * sqrt(cap * N - X)", `,"cap":0.29`, 29},
		{"U * (1 - X / (cap * N))", `,"cap":0.57`, 57},
		// Here the terms that cancel hold a count. They leave a residue below 0, or one above.
		{"U * (0.3 - 0.1 * X)", ``, 3},
		{"U * (0.9 - 0.3 * X)", ``, 3},
		{"U * (0.9 - 0.3 * X) * exp(-X / N)", ``, 3},
		{"U * sqrt(0.3 - 0.1 * X)", ``, 3},
		{"U * (exp(-0.1 * X) - exp(-0.3))", ``, 3},
	} {
		for _, method := range bothMethods {
			r := results(t, specOf(t, filling(c.rate, c.parameters)+method))[0]
			if got := r.Observed[0].Value; !(math.Abs(got-c.want) < 1e-9) {
				t.Errorf("%s%s%s fills to %v, want %v. %s", c.rate, c.parameters, method, got, c.want, r.Detail)
			}
		}
	}
}

func TestAThresholdThatMovesInTimeIsTidied(t *testing.T) {
	for _, rate := range []string{"U * (X < if(t < 5, 0.07 * N, 0.28 * N))", "U * (X < min(t, 0.28 * N)) * (1 + t)"} {
		if r := results(t, specOf(t, filling(rate, "")+bothMethods[0]))[0]; r.Observed[0].Value != 28 {
			t.Errorf("%s fills to %v", rate, r.Observed[0].Value)
		}
	}
}

func TestStartsAndObservedValuesAreTidied(t *testing.T) {
	for _, method := range bothMethods {
		r := results(t, specOf(t, `"model":{"states":{"X":"rest","Y":0,"Z":"floor(share * N)","W":"floor(0.57 * 100)"},
			"transitions":["X -> Y @ X"],"committed":["X","Y"]},"parameters":{"quality":[1,2],"swarm_size":100,"share":0.29},
			"observe":{"z":"Z","w":"W","full":"Z <= share * N"}`+method))[0]
		if got := fmt.Sprint(r.Observed[0].Value, r.Observed[1].Value, r.Observed[2].Value); got != "29 57 1" {
			t.Errorf("%s: got %s", method, got)
		}
	}
}

// Agents leave at a rate k(t) each, so the share that has left at the end is 1 − exp(−∫k dt).
func TestRatesThatTouchZeroInTime(t *testing.T) {
	t.Parallel()
	const realizations = 128
	for _, c := range []struct {
		k                    string
		tMax, binWidth, want float64
	}{
		{"(0.3 - 0.1 * t)", 3, 0.1, 0.362372},
		{"(exp(-t / 10) - exp(-t / 9))", 20, 1, 0.463109},
		{"(tanh(t - 20) - tanh(t - 25)) / 10", 50, 1, 0.632121},
		{"(t^2 - 4 * t + 4) / 10", 4, 0.25, 0.413354},
		{"sqrt(0.3 - 0.1 * t)", 3, 0.1, 1 - math.Exp(-2*math.Sqrt(0.3))},
		{"(0.3 + 0.1 * t - 0.1 * (t + 3) + (t > 1))", 2, 0.5, 1 - math.Exp(-1)},
		{"(1 - sin(t)^2 - cos(t)^2 + max(0, t - 1))", 2, 0.5, 1 - math.Exp(-0.5)},
		{"(exp(-0.1 * t) - exp(-t / 10) + (t > 1))", 2, 0.5, 1 - math.Exp(-1)},
	} {
		keys := strings.Replace(filling("U * "+c.k, ""), `"filled":"X"`, `"filled":"X / N"`, 1)
		r := results(t, specOf(t, keys+fmt.Sprintf(`,"t_max":%v,"bin_width":%v,"plateau":1e-9,"realizations":%d,"seed":1`,
			c.tMax, c.binWidth, realizations)))[0]
		standardError := math.Sqrt(c.want * (1 - c.want) / (100 * realizations))
		if got := r.Observed[0].Value; !(math.Abs(got-c.want) < 4*standardError) {
			t.Errorf("%s gives %v, want %v. %s", c.k, got, c.want, r.Detail)
		}
	}
}

func TestARateThatIsTrulyNegativeIsStillBad(t *testing.T) {
	for _, rate := range []string{"U * (2.5 - X)", "U * (0.299999999999 - 0.1 * X)", "U * if(X < 3, 1, -1e-30)"} {
		for _, method := range bothMethods {
			if r := results(t, specOf(t, filling(rate, "")+method))[0]; !strings.Contains(r.Detail, "X = 3") {
				t.Errorf("%s%s: %v, %q", rate, method, r.Warnings, r.Detail)
			}
		}
	}
}

// The digest is the one that this test gives with release 0.2.0.
func TestEngine2KeepsItsRoundingAndItsKeys(t *testing.T) {
	digest := sha256.New()
	for _, rate := range []string{"U * (X < 0.28 * N)", "U * (0.29 * N - X)", "U * (0.3 - 0.1 * X)", "U * (X < floor(0.29 * 100))"} {
		for _, how := range bothMethods {
			s := must(design.Load([]byte("{"+filling(rate, "")+how+"}"), 2))
			for _, p := range computeRanges(t, s, method.Range{Count: s.Realizations}).Pieces {
				digest.Write(slices.Concat(p.Key, p.Tally, p.Histogram))
			}
		}
	}
	if got := fmt.Sprintf("%x", digest.Sum(nil)[:8]); got != "02ea6963396f1fe5" {
		t.Errorf("got %s", got)
	}
}
