package spec_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"

	"waggle/internal/design"
	"waggle/internal/spec"
)

func withStates(states string, options, size int) string {
	return fmt.Sprintf(`"model":{"states":{%s},%s},"parameters":{"quality":[%s2],"swarm_size":%d}`,
		states, joining, strings.Repeat("1,", options-1), size)
}

func TestStartsThatFitBeforeRoundingFitAfterIt(t *testing.T) {
	for keys, want := range map[string][]int{
		withStates(`"U":"rest","A[i]":"N / 3"`, 3, 200):             {0, 67, 67, 66},
		withStates(`"U":"rest","A[i]":"N / 3"`, 3, 100):             {1, 33, 33, 33},
		withStates(`"U":"rest","A[i]":"N / 2"`, 2, 101):             {0, 51, 50},
		withStates(`"U":"rest","A[i]":[3.5, 3.6, 2.9]`, 3, 10):      {0, 3, 4, 3},
		withStates(`"U":"rest","A[i]":[2.5, 2.5, 2.5, 2.4]`, 4, 10): {0, 3, 3, 2, 2},
		withStates(`"U":"rest","A[i]":"N / 4"`, 4, 2):               {0, 1, 1, 0, 0},
	} {
		cell := specOf(t, keys).Cell(0)
		if got := cell.Network().Start; !slices.Equal(got, want) || cell.StartRoundsToNobody() != slices.Contains(want[1:], 0) {
			t.Errorf("%s starts at %v", keys, got)
		}
	}
	for options := 2; options <= 16; options++ {
		for size := 2; size <= 40; size++ {
			n := specOf(t, withStates(fmt.Sprintf(`"U":"rest","A[i]":"N / %d"`, options), options, size)).Cell(0).Network()
			if least, most := slices.Min(n.Start[1:]), slices.Max(n.Start[1:]); least != size/options && least != most ||
				most > least+1 || n.Unrounded[0] != 0 {
				t.Fatalf("%d agents start at %v, or unrounded %v", size, n.Start, n.Unrounded)
			}
		}
	}
	if _, err := design.Read([]byte("{" + withStates(`"U":"rest","A[i]":66.7`, 3, 200) + "}")); err == nil {
		t.Error("200.1 agents fit a swarm of 200")
	}
}

func TestAnIndexInTheRateAloneIsWrittenOut(t *testing.T) {
	for line, want := range map[string]string{
		"A[i] -> U @ A[i] * A[j]":       "A[1] -> U @ A[1] * A[2]; A[2] -> U @ A[2] * A[1]",
		"A[j] -> U @ A[i]":              "A[2] -> U @ A[1]; A[1] -> U @ A[2]",
		"U -> A[1] @ A[i]":              "U -> A[1] @ A[1]; U -> A[1] @ A[2]",
		"U -> A[1] @ A[i] * j":          "U -> A[1] @ A[1] * 2; U -> A[1] @ A[2]",
		"A[i] -> U @ sum(k != j, A[k])": "A[1] -> U @ A[1]; A[2] -> U @ A[2]",
		"U -> A[1] @ sum(j, A[j])":      "U -> A[1] @ A[1] + A[2]",
	} {
		if got := strings.Join(specOf(t, typed(transitions(line), "")).Transitions(), "; "); got != want {
			t.Errorf("%s gives %s", line, got)
		}
	}
	three := strings.Replace(typed(transitions("A[i] -> U @ A[i] * A[j] / N"), ""), "[1,2]", "[1,2,3]", 1)
	if got := specOf(t, three).Transitions(); len(got) != 6 {
		t.Errorf("three options give %q", got)
	}
	tooMany := strings.ReplaceAll(large(1, 18, "S0[j]"), "-> S0[j]", "-> U")
	if _, err := design.Read([]byte(tooMany)); err == nil || !strings.Contains(err.Error(), "gives 4320 transitions") {
		t.Errorf("got %v", err)
	}
}

func TestRoundingMakesNoBadRateAtTheStart(t *testing.T) {
	for _, rate := range []string{"0.3 - 0.1 * 3", "0.29 * N - 29", "7 - 0.07 * U", "sqrt(7 - 0.07 * U)", "0.3 - 0.1 * (t + 3)"} {
		specOf(t, typed(transitions("U -> A[i] @ "+rate), ""))
	}
	if _, err := design.Read([]byte("{" + typed(transitions("U -> A[i] @ 6.99999999999 - 0.07 * U"), "") + "}")); err == nil {
		t.Error("a rate of −10⁻¹¹ was accepted")
	}
}

func TestFaultsCarryNoControlCharacters(t *testing.T) {
	const text = `\u001b[2J\u009b\r\n\u007f\u202e`
	isHidden := func(c rune) bool { return !unicode.IsGraphic(c) }
	for _, keys := range []string{
		pair + `,"TEXT":1`, pair + `,"vary":{"TEXT":[1]}`, pair + `,"observe":{"TEXT[i]":"U"}`, pair + `,"model":"TEXT"`,
		pair + `,"precision":{"TEXT":0.1}`, typed(joining, `,"TEXT":1`), typed(`"define":{"a[TEXT]":1,"TEXT":1},`+joining, ""),
		typed(transitions("TEXT -> U @ TEXT", "A[TEXT] -> U @ 1"), ""),
	} {
		_, err := design.Read([]byte("{" + strings.ReplaceAll(keys, "TEXT", text) + "}"))
		faults, _ := errors.AsType[spec.Faults](err)
		if len(faults) == 0 {
			t.Errorf("%s gives %v", keys, err)
		}
		for i, fault := range faults {
			if line := faults[i : i+1].Error(); strings.ContainsFunc(line+fault.Detail, isHidden) {
				t.Errorf("%s gives %q", keys, line)
			}
		}
	}
	_, err := design.Read([]byte("{" + pair + `,"` + text + `":1}`))
	if faults, _ := errors.AsType[spec.Faults](err); !strings.HasPrefix(faults[0].Pointer, "/\x1b[2J") ||
		!strings.HasPrefix(err.Error(), `/\u001b[2J\u009b\u000d`) {
		t.Errorf("the pointer is %q, and is shown as %q", faults[0].Pointer, err)
	}
	if _, err := spec.Override([]byte("{}"), "\x1b[2J"); err == nil || strings.ContainsFunc(err.Error(), isHidden) {
		t.Errorf("got %q", err)
	}
}
