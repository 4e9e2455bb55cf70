package spec_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/expr"
)

func TestNumbersFromNumPyAreTheirShortDecimals(t *testing.T) {
	const template = `"parameters":{"quality":[1.2,1],"interdependence":LAMBDA},"seed":1,
		"vary":{"quality_2":[1.1,TIE],"swarm_size":[16,SIZE]},"responses":[{"type":"sigmoid","threshold":THRESHOLD,"steepness":9}]`
	typed := specOf(t, strings.NewReplacer("LAMBDA", "0.7", "TIE", "1.2", "SIZE", "32", "THRESHOLD", "0.3").Replace(template))
	printed := specOf(t, strings.NewReplacer(
		"LAMBDA", "0.7000000000000001", "TIE", "1.2000000000000002", "SIZE", "32.00000000000001", "THRESHOLD", "0.30000000000000004",
	).Replace(template))
	last := printed.Cell(printed.Cells() - 1)
	if !bytes.Equal(printed.JSON(), typed.JSON()) || !slices.Equal(last.Best(), []bool{true, true}) || last.Size() != 32 {
		t.Errorf("got %s", printed.JSON())
	}
}

func TestAStoredSpecOfEngine1KeepsItsLastBits(t *testing.T) {
	s, err := design.Load([]byte(`{"parameters":{"quality":[1.2,1.2000000000000002],"interdependence":0.3},"seed":1}`), 1)
	if err != nil || !slices.Equal(s.Cell(0).Best(), []bool{false, true}) {
		t.Errorf("the qualities tie, or %v", err)
	}
}

func TestAnAxisThroughZeroHasItsZero(t *testing.T) {
	s := specOf(t, `"parameters":{"quality":["5 - d","5 + d"],"interdependence":0.3},
		"vary":{"d":[-0.10000000000000009,-2.220446049250313e-16,0.09999999999999964,0.8999999999999995]}`)
	if got := s.Axes[0].Values; !slices.Equal(got, []float64{-0.1, 0, 0.1, 0.9}) {
		t.Errorf("got %v", got)
	}
}

func TestTidyMovesLittleAndSeldom(t *testing.T) {
	// As numpy.arange does it: the step is the difference of the first two values.
	for _, r := range []struct{ from, per float64 }{{0, 10}, {1, 10}, {8, 100}, {0.5, 20}} {
		step := (r.from + 1/r.per) - r.from
		for i := range 4 * int(r.per) {
			if got, want := expr.Tidy(r.from+float64(float64(i)*step), 0), (r.from*r.per+float64(i))/r.per; got != want {
				t.Errorf("value %d from %v is %v; want %v", i, r.from, got, want)
			}
		}
	}
	random, moved := rand.New(rand.NewPCG(5, 6)), 0
	for range 100_000 {
		x := math.Exp(40*random.Float64() - 20)
		if tidied := expr.Tidy(x, 0); math.Abs(tidied/x-1) > 1e-14 {
			t.Fatalf("%v becomes %v", x, tidied)
		} else if tidied != x {
			moved++
		}
	}
	if moved > 5 {
		t.Errorf("%d arbitrary numbers were moved", moved)
	}
}
