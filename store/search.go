package store

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// search is folded words that must all occur in a sweep. They are matched here, because what Postgres takes for a
// letter's other case depends on the database's locale, and it does not see through the escapes of JSON.
type search []string

func newSearch(words string) search { return strings.Fields(fold(storable(words))) }

// mayMatch is a condition on a sweep's row and the words $3. It decides for a sweep of plain ASCII, as most are,
// and lets every other through.
const mayMatch = `NOT EXISTS (
	SELECT FROM unnest($3::text[]) word, lower(concat_ws(' ', id, name, source, spec) COLLATE "C") content
	WHERE strpos(content, word) = 0 AND content !~ '[^\x01-\x7f]|\\')`

func (s search) matches(w Sweep) bool {
	if len(s) == 0 {
		return true
	}
	content := fold(strings.Join([]string{w.ID.String(), w.Name, w.Source, unescape(w.Spec)}, " "))
	return !slices.ContainsFunc(s, func(word string) bool { return !strings.Contains(content, word) })
}

// turkishI joins İ and ı to i, since which of them is the other case of I depends on the language.
var turkishI = strings.NewReplacer("i\u0307", "i", "ı", "i")

// fold gives one form to texts that differ only in letter case, or in whether accents are separate characters.
func fold(text string) string {
	return norm.NFC.String(turkishI.Replace(cases.Fold().String(norm.NFD.String(text))))
}

// escapes matches whole runs, to keep the halves of a surrogate pair together.
var escapes = regexp.MustCompile(`(\\u[[:xdigit:]]{4}|\\.)+`)

// unescape gives JSON with the characters that its escapes stand for.
func unescape(document []byte) string {
	return escapes.ReplaceAllStringFunc(string(document), func(run string) string {
		_ = json.Unmarshal([]byte(`"`+run+`"`), &run) // Postgres has checked the JSON
		return run
	})
}
