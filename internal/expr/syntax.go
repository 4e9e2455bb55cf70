package expr

import (
	"maps"
	"slices"
)

// Fault is a slip in a text, with its fix. Columns count characters from 1.
type Fault struct {
	Origin Origin // of the text, where the Expander found the fault: it may be in a function's body
	Column int
	Detail string
}

// Origin says where a text stands.
type Origin struct {
	Pointer string
	Offset  int // the characters before it there
}

// Syntax is an expression as it was written.
type Syntax struct {
	kind   syntaxKind
	column int
	op     Op
	value  float64
	name   string
	args   []*Syntax

	// Of an extremeSyntax: whether its second argument names an option with its first, once that has been asked.
	asked, indexes bool
}

type syntaxKind int

const (
	numberSyntax    syntaxKind = iota // value
	nameSyntax                        // name, with its option in args if it has one
	operationSyntax                   // op of args
	callSyntax                        // name(args), where name is not one of the functions
	sumSyntax                         // args[0] over the index name, without the option args[1] if there is one
	rangeSyntax                       // op of args[0], over the index name from args[1] to args[2]
	extremeSyntax                     // op, which is Min or Max, of two args or over the options
)

var functions = map[string]Op{
	"if": If, "min": Min, "max": Max, "abs": Abs, "sqrt": Sqrt, "exp": Exp, "log": Log,
	"sin": Sin, "cos": Cos, "tanh": Tanh, "floor": Floor, "mod": Mod, "sigma": Sigma,
}

func functionNames(own Functions) []string {
	names := slices.AppendSeq(slices.AppendSeq([]string{"sum"}, maps.Keys(functions)), maps.Keys(yielding))
	return slices.Sorted(slices.Values(slices.AppendSeq(names, maps.Keys(own))))
}

// IsReserved reports whether a name is a function or a word of the grammar.
func IsReserved(name string) bool {
	_, isFunction := functions[name]
	return isFunction || name == "sum" || isLogic(name)
}

func isLogic(word string) bool { return word == "and" || word == "or" || word == "not" }

// Mention is a use of a name.
type Mention struct {
	Name    string
	Indexed bool
}

// Mentions lists the names in the tree but those in bound and the indexes of its sums. What may be the index of a
// product or a maximum is listed, because it may also be a parameter.
func (s *Syntax) Mentions(bound ...string) []Mention { return s.mentions(nil, bound) }

func (s *Syntax) mentions(found []Mention, bound []string) []Mention {
	_, yields := yielding[s.name]
	mayBeOwn := s.kind == nameSyntax || s.kind == callSyntax && (!yields || len(s.args) == 1)
	if mayBeOwn && !slices.Contains(bound, s.name) {
		found = append(found, Mention{Name: s.name, Indexed: s.kind == nameSyntax && len(s.args) > 0})
	}
	if s.kind == callSyntax {
		if over, isProduct := s.asOverOptions(nil); isProduct && over.index == "i" { // which is never a parameter
			bound = append(slices.Clip(bound), over.index)
		}
	}
	for i, arg := range s.args {
		if (s.kind == sumSyntax || s.kind == rangeSyntax) && i == 0 {
			found = arg.mentions(found, append(slices.Clip(bound), s.name))
		} else {
			found = arg.mentions(found, bound)
		}
	}
	return found
}

// Terms counts the numbers, names and operations that the tree has once its sums over options are written out. Ranges
// and calls may add more, which the Expander counts.
func (s *Syntax) Terms(options int) float64 {
	terms := 1.0
	for _, arg := range s.args {
		terms += arg.Terms(options)
	}
	if s.kind == sumSyntax {
		return terms * float64(options)
	}
	return terms
}
