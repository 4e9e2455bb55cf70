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
		{Kind: String, Text: "χ für 🐝", Offset: 9},
		{Kind: Array, Offset: 31, Items: []*Value{{Kind: Number, Text: "1e4", Offset: 32}, {Kind: Null, Offset: 37}}},
	}}
	variants := []string{text, "\ufeff" + text, strings.ReplaceAll(text, "\n ", "\r\n")}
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
		"model: les\nparameters:\n  quality: [1, 2]":  "line 1, column 1: this is YAML",
		"# my spec\nname: first\n":                    "line 2, column 2: this is YAML",
		"t_max: 5":                                    "this is YAML",
		"---\nmodel: les":                             "this is YAML",
		"- model: les":                                "this is YAML",
		`"model": "les"`:                              "this is YAML",
		"model=les&parameters=quality":                "line 1, column 1: the body is form-encoded",
		"name=x&model=les":                            "the body is form-encoded",
		"spec=%7B%22model%22%3A1%7D":                  "the body is form-encoded",
		"%7B%22model%22%3A1%7D":                       "the body is form-encoded",
		"------abc\r\nContent-Disposition: form-data": "the body is form-encoded",
		`{"a": [0.1 0.2 0.3]}`:                        "line 1, column 12: a comma is missing between these numbers, as in a printed numpy",
		`{"a": [ 9. 10.]}`:                            "this is a printed numpy array",
		`{"a": [1.e-03 1.e-02]}`:                      "this is a printed numpy array",
		`{"a": array([0.1, 0.2])}`:                    "line 1, column 7: this is a printed numpy array",
		`{"a": [np.float64(0.1)]}`:                    "this is a numpy value",
		`{"a": 1.}`:                                   "a number needs a digit after its point",
		`{model: "les"}`:                              "line 1, column 2: a key needs double quotes",
		"{\"a\": 1 // χ\n \"b\": 2}":                  "line 2, column 2: a comma is missing",
		`{"a": /* χ */ NaN}`:                          "line 1, column 15: NaN",
		`{"a": [1,, 2]}`:                              "line 1, column 10: this comma is one too many",
		`{"a": [,]}`:                                  "line 1, column 8: this comma is one too many",
		`{"a": 1, // note  "b": 2}`:                   "line 1, column 10: this comment hides the rest",
		"{\"a\": 1 /* note\n}":                        "line 1, column 9: this comment is not closed",
		"{\"a\": \"b\n}":                              "is a closing quote missing?",
		"new.json":                                    "this is a file's name",
		`{"χ": NaN}`:                                  "line 1, column 7: NaN",
		`{"a": -Infinity}`:                            "line 1, column 8: NaN and Infinity",
		`{"a": 0,1}`:                                  "line 1, column 9: this looks like a decimal comma",
		`{"a": [0,05]}`:                               "line 1, column 11: this looks like a decimal comma",
		`{"a": .5}`:                                   "line 1, column 7: a number needs a digit",
		`{'a': 1}`:                                    "line 1, column 2: JSON needs straight double quotes",
		`{"a": None}`:                                 "line 1, column 7: this is Python",
		"{\n\"a\": \"f\xfcr\"}":                       "line 2, column 8: byte 0xFC is not UTF-8; the file is in a legacy code page",
		"\xff\xfe{\x00}":                              "line 1, column 2: this is neither UTF-8 nor whole UTF-16",
		`{"a": [1`:                                    "line 1, column 9: the document ends too early",
		" ":                                           "line 1, column 1: the document is empty",
		`{} {}`:                                       "line 1, column 4: the document is complete before this",
		"examples/spec.json":                          "line 1, column 1: this is a file's name",
		strings.Repeat("[", 20_000):                   "nested more than 16 deep",
		"[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]":          "line 1, column 17: lists and objects are nested",
	} {
		_, err := Parse([]byte(text), 99)
		if _, ok := errors.AsType[*SyntaxError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestCommentsAndTrailingCommasChangeNothing(t *testing.T) {
	const want = `{"url": "http://a/#b \"// c\\", "n": [1, 2], "o": {"p": ",]"}}`
	for _, text := range []string{
		want,
		"# head\n" + want + " // tail",
		"{\"url\": \"http://a/#b \\\"// c\\\\\", // it's \"χ\r\n \"n\": [1, /* 3, */ 2, # 4,\n], \"o\": {\"p\": \",]\",},\n}",
	} {
		if got, err := Parse([]byte(text), 99); err != nil || got.line() != want {
			t.Errorf("%s: %+v, %v", text, got, err)
		}
	}
}
