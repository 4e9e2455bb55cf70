package measure

import (
	"slices"
	"strings"
	"testing"

	"waggle"
)

func TestTheRecipesAdviseOnEachWarningOnce(t *testing.T) {
	page, err := waggle.Manual.ReadFile("docs/recipes.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "\n## What to do about a warning\n")
	var advised []string
	for line := range strings.Lines(section) {
		if cells := strings.Split(line, "|"); strings.HasPrefix(line, "| `") && strings.TrimSpace(cells[2]) != "" {
			for code := range strings.SplitSeq(cells[1], ",") {
				advised = append(advised, strings.Trim(code, " `"))
			}
		}
	}
	var want []string
	for _, w := range slices.Concat(Warnings(), RatioWarnings()) {
		if strings.HasPrefix(string(w), referencePrefix) {
			w = referencePrefix + "…"
		}
		want = append(want, string(w))
	}
	slices.Sort(advised)
	slices.Sort(want)
	if want = slices.Compact(want); !slices.Equal(advised, want) {
		t.Errorf("the recipes advise on\n%v\nbut the warnings are\n%v", advised, want)
	}
}
