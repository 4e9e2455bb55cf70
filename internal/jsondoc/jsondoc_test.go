package jsondoc

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestEncodingsGiveTheSameDocument(t *testing.T) {
	const text = "{\"name\": \"χ für 🐝\",\n \"n\": [1e4, null]}\n"
	want := &Value{Kind: Object, Keys: []string{"name", "n"}, Items: []*Value{
		{Kind: String, Text: "χ für 🐝"}, {Kind: Array, Items: []*Value{{Kind: Number, Text: "1e4"}, {Kind: Null}}},
	}}
	variants := []string{text, "\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n")}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
			variants = append(variants, encoded)
		}
	}
	for _, variant := range variants {
		if got, err := Parse([]byte(variant), 99); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %+v, %v", variant, got, err)
		}
	}
}

func TestMistakesAreNamedAndPlaced(t *testing.T) {
	for text, want := range map[string]string{
		"{\"a\": 1,\n}":                      "line 2, column 1: a trailing comma",
		`{"a": [1, 2, ]}`:                    "line 1, column 14: a trailing comma",
		`{"χ": NaN}`:                         "line 1, column 7: NaN",
		`{"a": -Infinity}`:                   "line 1, column 8: NaN and Infinity",
		`{"a": 0,1}`:                         "line 1, column 9: this looks like a decimal comma",
		`{"a": [0,05]}`:                      "line 1, column 11: this looks like a decimal comma",
		`{"a": .5}`:                          "line 1, column 7: a number needs a digit",
		`{'a': 1}`:                           "line 1, column 2: JSON needs straight double quotes",
		`{"a": None}`:                        "line 1, column 7: this is Python",
		"{\n// note\n}":                      "line 2, column 1: JSON has no comments",
		"{\n\"a\": \"f\xfcr\"}":              "line 2, column 8: byte 0xFC is not UTF-8; the file is in a legacy code page",
		"\xff\xfe{\x00}":                     "line 1, column 2: this is neither UTF-8 nor whole UTF-16",
		`{"a": [1`:                           "line 1, column 9: the document ends too early",
		" ":                                  "line 1, column 1: the document is empty",
		`{} {}`:                              "line 1, column 4: invalid character '{' after top-level value",
		"examples/spec.json":                 "line 1, column 1: this is a file's name",
		strings.Repeat("[", 20_000):          "nested more than 16 deep",
		"[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]": "line 1, column 17: lists and objects are nested",
	} {
		_, err := Parse([]byte(text), 99)
		if _, ok := errors.AsType[*SyntaxError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}
