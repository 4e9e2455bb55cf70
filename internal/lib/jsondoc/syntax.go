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
	return &SyntaxError{Line: bytes.Count(before, []byte("\n")) + 1, Column: utf8.RuneCount(line) + 1, Cause: cause}
}

var tooDeep = fmt.Sprintf("lists and objects are nested more than %d deep", maxDepth)

// mistake is recognized by the text before the offending byte, and by the text from it on.
type mistake struct {
	before, from *regexp.Regexp
	cause        string
}

func newMistake(before, from, cause string) mistake {
	return mistake{before: regexp.MustCompile(before + `$`), from: regexp.MustCompile(`^(` + from + `)`), cause: cause}
}

const (
	atStart      = `^\s*`
	inNumberList = `\[[-+\d.eE\s]*\d` // with no comma so far

	isYAML  = `this is YAML, and a spec is JSON; convert it, as with json.dumps(yaml.safe_load(text))`
	isForm  = "the body is form-encoded; send the JSON as it is: curl --data-binary @FILE, or json= in Python's requests"
	isNumPy = "this is a printed numpy array; write it with json.dumps(array.tolist()), as in [1.0, 2.0]"
)

// mistakes are tried in order.
var mistakes = []mistake{
	newMistake(atStart+`-?`, `-{1,2}\s|%YAML|\s+\w+:\s`, isYAML),
	newMistake(atStart+`\w*`, `[\w-]*:(\s|$)`, isYAML),
	newMistake(atStart+`"[^"]*"\s*`, `:`, isYAML+"; or put { } around it"),
	newMistake(atStart+`\w*`, `%7B|[\w.%\[\]]*=\S`, isForm),
	newMistake(atStart+`-`, `-+\w+\r?\n(?i:content-disposition)`, isForm),
	newMistake(atStart+`\w*`, `[\w@./\\-]*\.(json|ya?ml)\s*$`,
		"this is a file's name, not its content; with curl, write --data-binary @FILE"),
	newMistake(``, `array\(`, isNumPy),
	newMistake(`\bn`, `(p|umpy)\.`, "this is a numpy value as Python prints it; use .tolist() or float(), then json.dumps"),
	newMistake(inNumberList+`\.`, `[\s\],e]`, isNumPy),
	newMistake(inNumberList+`\s+`, `[-\d.]`, "a comma is missing between these numbers, as in a printed numpy array; "+
		"write [1, 2], or use json.dumps(array.tolist())"),
	newMistake(`\d,0?`, `\d`, "this looks like a decimal comma; write 0.5, not 0,5"),
	newMistake(``, `NaN|Inf|inf`, "NaN and Infinity are not JSON; give a finite number"),
	newMistake(`n`, `an\b`, "NaN is not JSON; give a finite number"),
	newMistake(``, `None|True|False`, "this is Python, not JSON; write it with json.dumps"),
	newMistake(``, `['‘’“”„]`, `JSON needs straight double quotes (")`),
	newMistake(``, "```", "this is a Markdown fence; remove it"),
	newMistake(`\D`, `\.\d`, "a number needs a digit before its point: 0.5, not .5"),
	newMistake(`\d\.`, `\D`, "a number needs a digit after its point: 1.0, not 1."),
	newMistake(``, `\x{a0}`, "this is a no-break space; use an ordinary one"),
	newMistake(`[{,]\s*`, `[\pL_]\w*\s*:`, `a key needs double quotes, as in {"model": "les"}`),
	newMistake(`["\d\]}el]\s+`, `["{\[]`, "a comma is missing before this"),
	newMistake(`[\[{,]\s*`, `,`, "this comma is one too many; remove it"),
}

// explain turns the error that the decoder found in plain into one about text. See strict for the arguments.
func explain(text, plain []byte, unendedComment int, err *json.SyntaxError) *SyntaxError {
	offset, cause := int(err.Offset)-1, err.Error()
	endsEarly := strings.Contains(cause, "unexpected end")
	switch {
	case endsEarly && unendedComment >= 0 && text[unendedComment] == '/' && text[unendedComment+1] == '*':
		return errorAt(text, unendedComment, "this comment is not closed; end it with */")
	case endsEarly && unendedComment >= 0 && !bytes.ContainsAny(text, "\r\n"):
		return errorAt(text, unendedComment, "this comment hides the rest, because the text has no line breaks; "+
			"curl -d @FILE removes them, so write --data-binary @FILE")
	case len(bytes.TrimSpace(plain)) == 0:
		return errorAt(text, 0, "the document is empty")
	case endsEarly:
		return errorAt(text, len(text), "the document ends too early; a closing bracket or quote is missing")
	case strings.Contains(cause, "max depth"):
		return errorAt(text, offset, tooDeep)
	case strings.Contains(cause, "after top-level value") && bytes.HasPrefix(bytes.TrimSpace(plain), []byte("{")):
		return errorAt(text, offset, "the document is complete before this; remove it, or the closing bracket before it")
	case strings.Contains(cause, "in string literal"):
		return errorAt(text, offset, "a text cannot hold a line break or a tab; is a closing quote missing?")
	}
	const context = 200
	before := bytes.TrimLeft(plain[:offset], " \t\r\n")
	before = before[max(0, len(before)-context):]
	from := plain[offset:min(len(plain), offset+context)]
	for _, m := range mistakes {
		if m.from.Match(from) && m.before.Match(before) {
			return errorAt(text, offset, m.cause)
		}
	}
	return errorAt(text, offset, cause)
}
