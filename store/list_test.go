package store

import (
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/testkit/pgtest"
)

func TestSweepsAreFoundByWordsAndByPrefix(t *testing.T) {
	t.Parallel()
	s := must(open(t, pgtest.New(t)))
	named := must(design.Read([]byte(`{"name":"Slow 50% bees","parameters":{"quality":[9,10],"interdependence":0.3}}`)))
	first := must(submit(t.Context(), s, named, "", "hive.json")).ID.String()
	must(submit(t.Context(), s, specOf(), "", "ants\x00\xff.json"))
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

func TestSearchIgnoresCaseInEveryScriptAndLocale(t *testing.T) {
	t.Parallel()
	for _, locale := range []string{`ENCODING 'UTF8' LOCALE 'C'`, `ENCODING 'SQL_ASCII' LOCALE 'C'`} {
		db := pgtest.New(t, "TEMPLATE template0", locale)
		s := must(open(t, db))
		for source, keys := range map[string]string{
			"name":          `"name":"Ärger ΟΔΟΣ Пчёлы Straße İzmir"`,
			"label":         `"responses":[{"type":"linear","label":"<Œuf&\"Λ\">"}]`,
			"escaped":       `"responses":[{"type":"linear","label":"PLACE"}]`,
			"E\u0301TE.txt": `"seed":1`,
		} {
			asked := must(design.Read([]byte(`{"parameters":{"quality":[9,10],"interdependence":0.3},` + keys + `}`)))
			must(submit(t.Context(), s, asked, "", source))
		}
		db.Exec(t, `UPDATE sweeps SET spec = replace(spec::text, 'PLACE', '\u00d1and\u00fa \ud801\udc00')::json`)
		for search, want := range map[string]string{
			"äRGER οδος ПЧЁЛЫ": "name", "οδοσ STRASSE izmir": "name", `<œUF&"λ">`: "label", "ñANDÚ \U00010428": "escaped",
			"éte": "E\u0301TE.txt", "u003c": "", "arger": "", "ärger œuf": "",
		} {
			// A page of one makes the search read past candidates that do not match.
			sweeps, next, err := s.List(t.Context(), Page{Limit: 1, Search: search})
			got := ""
			if len(sweeps) > 0 {
				got = sweeps[0].Source
			}
			if err != nil || got != want || next != "" {
				t.Errorf("%s: %q finds %q and the cursor %q, %v; want %q", locale, search, got, next, err, want)
			}
		}
	}
}
