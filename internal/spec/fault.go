package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"waggle/internal/lib/spelling"
	"waggle/internal/model"
)

// Fault is one thing wrong with a spec or a request.
type Fault struct {
	Pointer string // an RFC 6901 JSON pointer into the spec; empty for the whole
	Column  int    // within the text there, in characters from 1; or 0
	Detail  string
}

// NewFault takes over a fault of a model, with its text made safe to show.
func NewFault(fault model.Fault) Fault {
	fault.Detail = printable(fault.Detail)
	return Fault(fault)
}

// Faults is the error for a spec that is wrong or past a limit. Its text is safe on a terminal. A Pointer is not: it
// holds the user's keys exactly, so that a program can follow it.
type Faults []Fault

func (f Faults) Error() string {
	lines := make([]string, len(f))
	for i, fault := range f {
		place := fault.Pointer
		if fault.Column > 0 {
			place += fmt.Sprint(", column ", fault.Column)
		}
		lines[i] = printable(strings.TrimPrefix(place+": "+fault.Detail, ": "))
	}
	return strings.Join(lines, "\n")
}

// printable writes each character that a terminal would obey, and not show, as JSON escapes it: ESC is \u001b.
func printable(text string) string {
	var shown strings.Builder
	for _, c := range text {
		if unicode.IsGraphic(c) {
			shown.WriteRune(c)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, c) {
			fmt.Fprintf(&shown, `\u%04x`, unit)
		}
	}
	return shown.String()
}

// sortTransitions puts the faults of transitions in the order of the text. They are found in two passes.
func (f Faults) sortTransitions() {
	const transitions = "/model/transitions/"
	lineOf := func(fault Fault) int {
		line, _ := strconv.Atoi(strings.TrimPrefix(fault.Pointer, transitions))
		return line
	}
	var places []int
	var sorted Faults
	for i, fault := range f {
		if strings.HasPrefix(fault.Pointer, transitions) {
			places = append(places, i)
			sorted = append(sorted, fault)
		}
	}
	slices.SortStableFunc(sorted, func(a, b Fault) int {
		return cmp.Or(lineOf(a)-lineOf(b), a.Column-b.Column)
	})
	for i, place := range places {
		f[place] = sorted[i]
	}
}

// Refuse returns Faults that hold one fault.
func Refuse(pointer, detail string, args ...any) error {
	return Faults{{Pointer: pointer, Detail: printable(fmt.Sprintf(detail, args...))}}
}

// aliases are what readers of the papers will try, in lower case.
var aliases = map[string]string{
	"lambda": "interdependence", "λ": "interdependence",
	"lambda'": "inhibition", "lambda_prime": "inhibition", "λ′": "inhibition", "λ'": "inhibition", "s": "inhibition",
	"pi": "discovery", "π": "discovery", "d": "discovery",
	"q": "quality", "v": "quality", "qualities": "quality",
	"n": "swarm_size", "size": "swarm_size", "agents": "swarm_size",
	"x0": "threshold", "x_0": "threshold", "x₀": "threshold", "a": "steepness",
	"w": "noise", "kappa": "independent", "h": "social", "r": "abandonment", "c": "recruitment",
	"runs": "realizations", "t": "t_max", "dt": "bin_width", "params": "parameters",
	"start": "from", "min": "from", "stop": "to", "end": "to", "max": "to", "by": "step", "num": "count",
	"name": "label", "kind": "type", "logarithmic": "log",
	"reactions": "transitions", "rules": "transitions", "species": "states", "observables": "observe",
}

// suggest ends a message about an unknown word with the likeliest known one, or with all of them.
func suggest(word string, known []string) string {
	word = strings.ToLower(strings.TrimSpace(word))
	stem := strings.TrimRight(word, "0123456789")
	option := "_" + word[len(stem):]
	stem = strings.TrimSuffix(stem, "_")
	for _, guess := range []string{aliases[word], aliases[stem] + option} {
		if slices.Contains(known, guess) {
			return fmt.Sprintf("did you mean %q?", guess)
		}
	}
	if best := spelling.Nearest(word, known); best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	general := slices.DeleteFunc(slices.Clone(known), func(k string) bool { return k != strings.TrimRight(k, "0123456789") })
	return "choose from " + strings.Join(general, ", ")
}
