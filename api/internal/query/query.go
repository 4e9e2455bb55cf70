// Package query finds slips in the names of query parameters. An unknown parameter is ignored, since clients and
// proxies add their own. But ignoring ?dryrun=true would start a sweep, so a near miss of a known name is an error.
package query

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"waggle/internal/lib/spelling"
	"waggle/internal/plot"
)

// minLetters is the length of the shortest name that can be misspelt. Any one letter is a slip away from x.
const minLetters = 4

// synonyms are other words for a parameter.
var synonyms = map[string]string{
	"dry":     "dry_run",
	"fmt":     "format",
	"rule":    "settling",
	"timeout": "wait",
	"paths":   "count",
	"plot":    "figure",
}

// nearest returns the known name that a typed one seems to mean, or "". The surest sign decides.
func nearest(typed string, known []string) string {
	typed = strings.ToLower(typed)
	got := letters(typed)
	for _, means := range []func(name string) bool{
		func(name string) bool { return got == letters(name) },
		func(name string) bool {
			return synonyms[got] == name || plot.OptionCalled(got) == name
		},
		func(name string) bool { return nearMiss(typed, name) && strings.HasPrefix(got, name[:1]) },
		func(name string) bool { return nearMiss(typed, name) },
	} {
		if i := slices.IndexFunc(known, means); i >= 0 {
			return known[i]
		}
	}
	return ""
}

// CheckAll returns an error for any name that is neither known nor passed over.
func CheckAll(given url.Values, known []string, passed ...string) error {
	for _, typed := range slices.Sorted(maps.Keys(given)) {
		if slices.Contains(known, typed) || slices.Contains(passed, typed) {
			continue
		}
		if meant := cmp.Or(nearest(typed, known), spelling.Nearest(typed, known)); meant != "" {
			return fmt.Errorf("there is no option %.40q; did you mean %q?", typed, meant)
		}
		return fmt.Errorf("there is no option %.40q; this figure takes %s", typed, strings.Join(known, ", "))
	}
	return nil
}

// Check returns an error that names the right parameter if a raw query seems to mean a known one, and misses it.
// It passes over some names, however near they are.
func Check(raw string, known []string, passed ...string) error {
	for pair := range strings.SplitSeq(raw, "&") {
		parsed, err := url.ParseQuery(pair)
		if err != nil {
			// net/url drops such a pair in silence.
			if name, found := nameWithin(pair, known); found {
				return fmt.Errorf("%s cannot be read; join parameters with &, and write ; as %%3B and %% as %%25", name)
			}
		}
		for typed := range parsed {
			if slices.Contains(known, typed) || slices.Contains(passed, typed) {
				continue
			}
			if meant := nearest(typed, known); meant != "" {
				return fmt.Errorf("there is no parameter %.40q; did you mean %q?", typed, meant)
			}
		}
	}
	return nil
}

// nameWithin looks for a known name in a pair that may be several, joined by semicolons.
func nameWithin(pair string, known []string) (string, bool) {
	for part := range strings.SplitSeq(pair, ";") {
		if name, _, _ := strings.Cut(part, "="); slices.Contains(known, name) {
			return name, true
		}
	}
	return "", false
}

// nearMiss allows for another form of the word, an added word and one slip of a finger.
func nearMiss(typed, name string) bool {
	got, want := letters(typed), letters(name)
	if len(want) < minLetters {
		return got == want+"axis"
	}
	return stem(got) == stem(want) || strings.HasPrefix(typed, name+"_") || oneSlipApart(got, want)
}

// letters drops separators and brackets.
func letters(name string) string {
	return strings.Map(func(c rune) rune {
		if strings.ContainsRune("_-. ?[]", c) {
			return -1
		}
		return c
	}, name)
}

// stem makes "settle", "settled" and "settling" alike.
func stem(word string) string {
	for _, ending := range []string{"ing", "ed", "e", "s"} {
		if rest, found := strings.CutSuffix(word, ending); found {
			return rest
		}
	}
	return word
}

// oneSlipApart reports whether one letter is added, missing or wrong, or two neighbours are swapped.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || len(a) <= 1 && len(b) <= 1
}
