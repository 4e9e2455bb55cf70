package expr

import (
	"maps"
	"slices"
)

// Fault is a slip in a text, with its fix. Columns count characters from 1.
type Fault struct {
	Column int
	Detail string
}

// Syntax is an expression as it was written.
type Syntax struct {
	kind   syntaxKind
	column int
	op     Op
	value  float64
	name   string
	args   []*Syntax
}

type syntaxKind int

const (
	numberSyntax    syntaxKind = iota // value
	nameSyntax                        // name, with its option in args if it has one
	operationSyntax                   // op of args
	callSyntax                        // name(args), where name is not one of the functions
	sumSyntax                         // args[0] over the index name, without the option args[1] if there is one
)

var functions = map[string]Op{
	"if": If, "min": Min, "max": Max, "abs": Abs, "sqrt": Sqrt, "exp": Exp, "log": Log,
	"sin": Sin, "cos": Cos, "tanh": Tanh, "floor": Floor, "mod": Mod, "sigma": Sigma,
}

func functionNames() []string { return append(slices.Sorted(maps.Keys(functions)), "sum") }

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

// mentions lists the names in the tree but the indexes of its sums, which are those in bound.
func (s *Syntax) mentions(found []Mention, bound []string) []Mention {
	if (s.kind == nameSyntax || s.kind == callSyntax) && !slices.Contains(bound, s.name) {
		found = append(found, Mention{Name: s.name, Indexed: s.kind == nameSyntax && len(s.args) > 0})
	}
	for i, arg := range s.args {
		if s.kind == sumSyntax && i == 0 {
			found = arg.mentions(found, append(slices.Clip(bound), s.name))
		} else {
			found = arg.mentions(found, bound)
		}
	}
	return found
}

// Terms counts the numbers, names and operations that the tree has once its sums are written out.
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
