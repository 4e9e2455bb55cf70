package jsondoc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func parsed(t *testing.T, text string) *Value {
	t.Helper()
	v, err := Parse([]byte(text), math.MaxInt)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return v
}

func edited(t *testing.T, text, wanted string, isLong func([]string) bool) string {
	t.Helper()
	got, err := Edit([]byte(text), isLong, func(root *Value) { *root = *parsed(t, wanted) })
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return string(got)
}

func TestAnEditChangesOnlyWhatDiffers(t *testing.T) {
	for _, c := range []struct{ text, wanted, want string }{
		{"// x\n{ \"a\" :1.0, /* y */\n}# z", `{"a":1.0}`, "// x\n{ \"a\" :1.0, /* y */\n}# z"},
		{"\ufeff{\"a\":  1 // one\n}", `{"a":2}`, "{\"a\":  2 // one\n}"},
		{"{\n\t\"a\": 1 // x, y\n}", `{"a":1,"b":2,"c":3}`, "{\n\t\"a\": 1, // x, y\n\t\"b\": 2,\n\t\"c\": 3\n}"},
		{"{\n  \"a\": 1,\n}", `{"a":1,"b":2}`, "{\n  \"a\": 1,\n  \"b\": 2,\n}"},
		{`{"a": {"b": 1}}`, `{"a":{"b":1,"c":[1,2]}}`, `{"a": {"b": 1, "c": [1, 2]}}`},
		{"{\n  \"a\": 1,\n  \"b\": 2\n}", `{"a":1}`, "{\n  \"a\": 1\n}"},
		{"{\r\n  \"a\": 1,\r\n  \"b\": 2\r\n}", `{"b":2}`, "{\r\n  \"b\": 2\r\n}"},
		{"{\n  \"a\": 1, // x\n  \"b\": 2\n}", `{"b":2}`, "{\n  // x\n  \"b\": 2\n}"},
		{`{"a": 1, "b": 2, "c": 3}`, `{"b":2}`, `{"b": 2}`},
		{`{"a": 1, "b": 2}`, `{"b":2,"a":1}`, `{"b": 2, "a": 1}`},
		{"{\n  \"a\": [1, // x\n  2]\n}", `{"a":"//"}`, "{\n  // x\n  \"a\": \"//\"\n}"},
		{"[\n  {\"a\":1},\n  {\"a\":2} # x\n]", `[{"a":2}]`, "[\n  {\"a\":2} # x\n]"},
	} {
		if got := edited(t, c.text, c.wanted, nil); got != c.want {
			t.Errorf("%q as %s gives %q, want %q", c.text, c.wanted, got, c.want)
		}
	}
	if _, err := Edit([]byte(`{"a":`), nil, func(*Value) {}); err == nil {
		t.Error("half a document is edited")
	}
}

// scribbler writes documents with spaces, commas and numbered comments wherever they may stand.
type scribbler struct {
	*rand.Rand
	comments int
}

func (s *scribbler) gap() (text string) {
	for s.IntN(2) == 0 {
		s.comments++
		forms := []string{" ", "\n", "\r\n  ", "\t", "/* c%d, \" */", "// c%d, ] \"\n", "# c%d }\r\n"}
		text += strings.Replace(forms[s.IntN(len(forms))], "%d", fmt.Sprint(s.comments), 1)
	}
	return text
}

func (s *scribbler) value(depth int) string {
	if depth == 3 || depth > 0 && s.IntN(3) == 0 {
		return []string{"1", "2", "null", `"// \" ,"`, "true"}[s.IntN(5)]
	}
	brackets := []string{"{}", "{}", "[]"}[s.IntN(3)]
	var items []string
	for _, key := range s.Perm(4)[:s.IntN(5)] {
		item := s.gap()
		if brackets == "{}" {
			item += fmt.Sprintf(`"k%d"%s:%s`, key, s.gap(), s.gap())
		}
		items = append(items, item+s.value(depth+1)+s.gap())
	}
	if len(items) > 0 && s.IntN(3) == 0 {
		items = append(items, "")
	}
	return brackets[:1] + strings.Join(items, ",") + s.gap() + brackets[1:]
}

func TestAnyEditGivesTheWantedDocumentWithEveryComment(t *testing.T) {
	s := scribbler{Rand: rand.New(rand.NewPCG(1, 2))}
	comments := func(text string) []string {
		return slices.Sorted(slices.Values(regexp.MustCompile(`c\d+`).FindAllString(text, -1)))
	}
	for i := range 3000 {
		text, wanted := s.gap()+s.value(0)+s.gap(), s.value(0)
		isLong := func(keys []string) bool { return i%2 == 0 && slices.Contains(keys, "k0") }
		got := edited(t, text, wanted, isLong)
		if parsed(t, got).Format() != parsed(t, wanted).Format() || !slices.Equal(comments(got), comments(text)) {
			t.Fatalf("%q as %s gives %q", text, parsed(t, wanted).Format(), got)
		}
		if unchanged := edited(t, text, text, isLong); unchanged != text {
			t.Fatalf("%q becomes %q", text, unchanged)
		}
	}
}
