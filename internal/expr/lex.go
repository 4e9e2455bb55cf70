package expr

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string // in plain ASCII, but for a name
	column int
}

// NamePattern is the regular expression of a name: a letter of any script, then letters, digits, subscript
// digits, underscores and primes.
const NamePattern = `[\pL_][\pL\pM0-9₀-₉_′']*`

var (
	nameAhead   = regexp.MustCompile(`^` + NamePattern)
	numberAhead = regexp.MustCompile(`^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?`)
	raisedAhead = regexp.MustCompile(`^⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	symbolAhead = regexp.MustCompile(`^(\*\*|\.{2,3}|…|[<>=!]=|[-+*/^<>()\[\],−–·⋅∙×∗÷≤≥≠])`)

	// plain rewrites what is pasted from papers.
	plain = strings.NewReplacer(
		"**", "^", "−", "-", "–", "-", "·", "*", "⋅", "*", "∙", "*", "×", "*", "∗", "*", "÷", "/",
		"≤", "<=", "≥", ">=", "≠", "!=", "...", "..", "…", "..",
		"⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
	)
)

// foreignSymbols says what to write for the symbols of other languages.
var foreignSymbols = map[rune]string{
	'=': `to compare, write "=="`,
	'&': `write "and"`,
	'|': `write "or", or abs(x) for a size`,
	'!': `write "not", or "!=" to compare`,
	'%': "write mod(a, b)",
	'?': "write if(condition, a, b)",
	'√': "write sqrt(x)",
	'∑': "write sum(k, x)",
	'∏': "write prod(k, x)",
	'∈': `write "in", as in sum(m in 1..G, x)`,
	':': "write a range as in sum(m in 1..G, x)",
	'{': "use ( ) to group, and [ ] for an option",
	'}': "use ( ) to group, and [ ] for an option",
	';': "separate arguments with commas",
}

// lex returns the tokens, the last of which is an endToken, and a fault for each character that starts none.
func lex(text string) (tokens []token, faults []Fault) {
	for column := 1; ; {
		first, size := utf8.DecodeRuneInString(text)
		read := text[:size]
		add := func(kind tokenKind, text string) {
			tokens = append(tokens, token{kind: kind, text: text, column: column})
		}
		ahead := func(pattern *regexp.Regexp) bool {
			if found := pattern.FindString(text); found != "" {
				read = found
				return true
			}
			return false
		}
		switch {
		case text == "":
			add(endToken, "")
			return tokens, faults
		case unicode.IsSpace(first):
		case ahead(symbolAhead):
			add(symbolToken, plain.Replace(read))
		case ahead(numberAhead):
			if strings.HasPrefix(text[len(read)-1:], "..") { // The point of 1..G is not the number's.
				read = read[:len(read)-1]
			}
			add(numberToken, plain.Replace(read))
		case ahead(nameAhead):
			add(nameToken, read)
		case ahead(raisedAhead):
			add(symbolToken, "^")
			add(numberToken, plain.Replace(read))
		default:
			read = text[:len(text)-len(strings.TrimLeft(text[size:], read))] // "&&" is one slip
			faults = append(faults, Fault{Column: column, Detail: explainSymbol(first)})
		}
		column += utf8.RuneCountInString(read)
		text = text[len(read):]
	}
}

func explainSymbol(symbol rune) string {
	fix, ok := foreignSymbols[symbol]
	if !ok {
		fix = "remove it"
	}
	return fmt.Sprintf("%q has no meaning here; %s", string(symbol), fix)
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end"
	}
	return fmt.Sprintf("%.40q", t.text)
}
