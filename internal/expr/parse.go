package expr

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"
)

// The limits of one text.
const (
	MaxLength  = 10_000
	MaxNesting = 64
)

// Parsed is what could be made of a text.
type Parsed struct {
	// Syntax is nil if a fault left the meaning open. Where the fix is plain, as for a missing "*", the tree is
	// that of the mended text, so that its names can be checked too.
	Syntax   *Syntax
	Mentions []Mention // in order. Without a tree, every word that is not reserved
	Faults   []Fault
}

// Parse reads an expression.
func Parse(text string) Parsed {
	if utf8.RuneCountInString(text) > MaxLength {
		detail := fmt.Sprintf(`has more than %d characters; name its parts under "define"`, MaxLength)
		return Parsed{Faults: []Fault{{Column: MaxLength + 1, Detail: detail}}}
	}
	p := new(parser)
	p.tokens, p.faults = lex(text)
	p.lost = len(p.faults) > 0
	tree := p.or()
	p.expect("")
	if !p.lost {
		return Parsed{Syntax: tree, Mentions: tree.Mentions(), Faults: p.faults}
	}
	parsed := Parsed{Faults: p.faults}
	for i, t := range p.tokens {
		if t.kind == nameToken && !IsReserved(t.text) {
			parsed.Mentions = append(parsed.Mentions, Mention{Name: t.text, Indexed: p.tokens[i+1].text == "["})
		}
	}
	return parsed
}

// parser has a method for each rule of the grammar.
type parser struct {
	tokens []token
	next   int
	depth  int
	faults []Fault
	lost   bool // after a fault that cannot be mended. The parser then sees only the end, and reports nothing
}

func (p *parser) peek() token {
	if p.lost {
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[p.next]
}

func (p *parser) take() token {
	t := p.peek()
	if t.kind != endToken {
		p.next++
	}
	return t
}

func (p *parser) sees(texts ...string) bool { return slices.Contains(texts, p.peek().text) }

func (p *parser) note(at token, detail string, args ...any) {
	if !p.lost {
		p.faults = append(p.faults, Fault{Column: at.column, Detail: fmt.Sprintf(detail, args...)})
	}
}

func (p *parser) giveUp(at token, detail string, args ...any) *Syntax {
	p.note(at, detail, args...)
	p.lost = true
	return new(Syntax)
}

// expect takes a closing bracket or a comma, or for "" the end.
func (p *parser) expect(closing string) {
	switch t := p.peek(); {
	case t.text == closing:
		p.take()
	case p.seesDecimalComma():
		p.giveUp(t, "%s", p.decimalFix())
	case t.kind == endToken:
		p.giveUp(t, "the text ends too early; a %q is missing", closing)
	case closing == "":
		p.giveUp(t, "%v is one too many; remove it", t)
	default:
		p.giveUp(t, "expected %q, not %v", closing, t)
	}
}

// seesDecimalComma reports whether the next token is a comma right between digits.
func (p *parser) seesDecimalComma() bool {
	if !p.sees(",") || p.next == 0 {
		return false
	}
	before, after := p.tokens[p.next-1], p.tokens[p.next+1]
	return before.kind == numberToken && after.kind == numberToken && after.column == before.column+len(before.text)+1
}

func (p *parser) decimalFix() string {
	whole, fraction := p.tokens[p.next-1].text, p.tokens[p.next+1].text
	return fmt.Sprintf("this looks like a decimal comma; write %.20s.%.20s", whole, fraction)
}

func operation(at token, op Op, args ...*Syntax) *Syntax {
	return &Syntax{kind: operationSyntax, column: at.column, op: op, args: args}
}

var infixes = map[string]Op{
	"or": Or, "and": And, "<": Less, "<=": LessEqual, "==": Equal, "!=": NotEqual,
	"+": Add, "-": Sub, "*": Mul, "/": Div, "^": Pow,
}

// leftToRight reads operands joined by any of the symbols.
func (p *parser) leftToRight(operand func() *Syntax, symbols ...string) *Syntax {
	tree := operand()
	for p.sees(symbols...) {
		t := p.take()
		tree = operation(t, infixes[t.text], tree, operand())
	}
	return tree
}

// nested reads a rule that can hold itself.
func (p *parser) nested(rule func() *Syntax) *Syntax {
	if p.depth == MaxNesting {
		return p.giveUp(p.peek(), `is nested more than %d deep; name its parts under "define"`, MaxNesting)
	}
	p.depth++
	tree := rule()
	p.depth--
	return tree
}

func (p *parser) or() *Syntax    { return p.leftToRight(p.and, "or") }
func (p *parser) and() *Syntax   { return p.leftToRight(p.not, "and") }
func (p *parser) terms() *Syntax { return p.leftToRight(p.factors, "+", "-") }

func (p *parser) not() *Syntax {
	if !p.sees("not") {
		return p.comparison()
	}
	return operation(p.take(), Not, p.nested(p.not))
}

var comparisons = []string{"<", "<=", ">", ">=", "==", "!="}

func (p *parser) comparison() *Syntax {
	left := p.terms()
	if !p.sees(comparisons...) {
		return left
	}
	t := p.take()
	right := p.terms()
	switch {
	case p.sees(comparisons...):
		return p.giveUp(p.peek(), "comparisons do not chain; write a < b and b < c")
	case t.text == ">":
		return operation(t, Less, right, left)
	case t.text == ">=":
		return operation(t, LessEqual, right, left)
	}
	return operation(t, infixes[t.text], left, right)
}

func (p *parser) factors() *Syntax {
	tree := p.signed()
	for {
		switch t := p.peek(); {
		case p.sees("*", "/"):
			p.take()
			tree = operation(t, infixes[t.text], tree, p.signed())
		case t.kind == numberToken || t.kind == nameToken && !isLogic(t.text) || p.sees("("):
			p.note(t, `an operator is missing before %v; to multiply, write "*"`, t)
			tree = operation(t, Mul, tree, p.signed())
		default:
			return tree
		}
	}
}

func (p *parser) signed() *Syntax {
	if !p.sees("-", "+") {
		return p.power()
	}
	sign := p.take()
	if sign.text == "+" {
		return p.nested(p.signed)
	}
	return operation(sign, Neg, p.nested(p.signed))
}

func (p *parser) power() *Syntax {
	base := p.atom()
	if !p.sees("^") {
		return base
	}
	return operation(p.take(), Pow, base, p.nested(p.signed))
}

func (p *parser) atom() *Syntax {
	switch t := p.take(); {
	case t.kind == numberToken:
		value, _ := strconv.ParseFloat(t.text, 64) // an overflow is infinite
		if math.IsInf(value, 0) {
			p.note(t, "%v is too large for a number", t)
		}
		return &Syntax{kind: numberSyntax, column: t.column, value: value}
	case t.text == "(":
		return p.enclosed(")")
	case t.text == "[":
		return p.giveUp(t, "square brackets name an option, as in A[i]; to group, use ( )")
	case t.kind != nameToken || isLogic(t.text):
		return p.giveUp(t, "expected a number, a name or \"(\", not %v", t)
	case p.sees("("):
		return p.call(t)
	case IsReserved(t.text):
		return p.giveUp(t, "%s is a function; write %[1]s(…), or choose another name", t.text)
	case p.sees("["):
		p.take()
		return &Syntax{kind: nameSyntax, column: t.column, name: t.text, args: []*Syntax{p.enclosed("]")}}
	default:
		return &Syntax{kind: nameSyntax, column: t.column, name: t.text}
	}
}

func (p *parser) enclosed(closing string) *Syntax {
	tree := p.nested(p.or)
	p.expect(closing)
	return tree
}
