package store

import (
	"strings"
	"testing"

	"waggle/internal/pgtest"
	"waggle/internal/spec"
)

func TestSweepsAreFoundByWordsAndByPrefix(t *testing.T) {
	t.Parallel()
	s := must(open(t, pgtest.New(t)))
	named := must(spec.Read([]byte(`{"name":"Slow 50% bees","parameters":{"quality":[9,10],"interdependence":0.3}}`)))
	first := must(s.Submit(t.Context(), named, "", "hive.json")).ID.String()
	must(s.Submit(t.Context(), specOf(), "", "ants\x00\xff.json"))
	for search, want := range map[string]string{
		"":                "ants\uFFFD\uFFFD.json hive.json",
		"interdependence": "ants\uFFFD\uFFFD.json hive.json",
		"BEES slow":       "hive.json",
		"%":               "hive.json",
		"Hive":            "hive.json",
		first[:13]:        "hive.json",
		"bees ants":       "",
		"\x00\xff":        "ants\uFFFD\uFFFD.json",
	} {
		sweeps, _, err := s.List(t.Context(), Page{Limit: 5, Search: search})
		var sources []string
		for _, found := range sweeps {
			sources = append(sources, found.Source)
		}
		if got := strings.Join(sources, " "); err != nil || got != want {
			t.Errorf("%q finds %q, %v; want %q", search, got, err, want)
		}
	}
	for prefix, want := range map[string]int{"": 2, strings.ToUpper(first[:13]): 1, first: 1, "%": 0, "\x00": 0} {
		if ids := must(s.Resolve(t.Context(), prefix)); len(ids) != want || want == 1 && ids[0].String() != first {
			t.Errorf("%q resolves to %v", prefix, ids)
		}
	}
}
