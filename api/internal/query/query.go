// Package query finds slips in the names of query parameters. An unknown parameter is ignored, since clients and
// proxies add their own. But ignoring ?dryrun=true would start a sweep, so a near miss of a known name is an error.
package query

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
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

// Check returns an error that names the right parameter if a raw query seems to mean a known one, and misses it.
func Check(raw string, known []string) error {
	for pair := range strings.SplitSeq(raw, "&") {
		parsed, err := url.ParseQuery(pair)
		if err != nil {
			// net/url drops such a pair in silence.
			if name, found := nameWithin(pair, known); found {
				return fmt.Errorf("%s cannot be read; join parameters with &, and write ; as %%3B and %% as %%25", name)
			}
		}
		for typed := range parsed {
			if slices.Contains(known, typed) {
				continue
			}
			if i := slices.IndexFunc(known, func(name string) bool { return nearMiss(typed, name) }); i >= 0 {
				return fmt.Errorf("there is no parameter %.40q; did you mean %q?", typed, known[i])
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

// nearMiss allows for letter case, separators, another form of the word, an added word and one slip of a finger.
func nearMiss(typed, name string) bool {
	typed = strings.ToLower(typed)
	got, want := letters(typed), letters(name)
	if got == want || synonyms[got] == name {
		return true
	}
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
