package jsondoc

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// SyntaxError says where and why a document is not JSON. Lines and columns count from 1.
type SyntaxError struct {
	Line, Column int
	Cause        string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Cause)
}

func errorAt(text []byte, offset int, cause string) *SyntaxError {
	before := text[:min(max(offset, 0), len(text))]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return &SyntaxError{bytes.Count(before, []byte("\n")) + 1, utf8.RuneCount(line) + 1, cause}
}

var tooDeep = fmt.Sprintf("lists and objects are nested more than %d deep", maxDepth)

// mistakes are recognized by the text before the offending byte, and from it on.
var mistakes = []struct {
	before, from *regexp.Regexp
	cause        string
}{
	{regexp.MustCompile(`,\s*$`), regexp.MustCompile(`^[\]}]`), "a trailing comma comes before this bracket; remove it"},
	{regexp.MustCompile(`\d,0?$`), regexp.MustCompile(`^\d`), "this looks like a decimal comma; write 0.5, not 0,5"},
	{nil, regexp.MustCompile(`^(NaN|Inf|inf)`), "NaN and Infinity are not JSON; give a finite number"},
	{regexp.MustCompile(`n$`), regexp.MustCompile(`^an\b`), "NaN is not JSON; give a finite number"},
	{nil, regexp.MustCompile(`^(None|True|False)`), "this is Python, not JSON; write it with json.dumps"},
	{nil, regexp.MustCompile(`^['‘’“”„]`), `JSON needs straight double quotes (")`},
	{nil, regexp.MustCompile("^```"), "this is a Markdown fence; remove it"},
	{nil, regexp.MustCompile(`^(//|/\*|#)`), "JSON has no comments"},
	{regexp.MustCompile(`\D$`), regexp.MustCompile(`^\.\d`), "a number needs a digit before its point: 0.5, not .5"},
	{nil, regexp.MustCompile(`^\x{a0}`), "this is a no-break space; use an ordinary one"},
	{regexp.MustCompile(`^$`), regexp.MustCompile(`^%7B`), "the body is URL-encoded; send the JSON as it is"},
	{regexp.MustCompile(`^$`), regexp.MustCompile(`^[\w@./-]+\.json\s*$`), "this is a file's name, not its content; with curl, write --data-binary @FILE"},
}

func explain(text []byte, err *json.SyntaxError) *SyntaxError {
	offset, cause := int(err.Offset)-1, err.Error()
	switch {
	case len(bytes.TrimSpace(text)) == 0:
		return errorAt(text, 0, "the document is empty")
	case strings.Contains(cause, "unexpected end"):
		return errorAt(text, len(text), "the document ends too early; a closing bracket or quote is missing")
	case strings.Contains(cause, "max depth"):
		return errorAt(text, offset, tooDeep)
	}
	const context = 200
	before, from := text[max(0, offset-context):offset], text[offset:min(len(text), offset+context)]
	for _, m := range mistakes {
		if m.from.Match(from) && (m.before == nil || m.before.Match(before)) {
			return errorAt(text, offset, m.cause)
		}
	}
	return errorAt(text, offset, cause)
}
