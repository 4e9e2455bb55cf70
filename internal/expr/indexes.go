package expr

import "slices"

// overOptions is a sum, product, maximum or minimum over the options.
type overOptions struct {
	op      Op
	index   string
	without *Syntax // the option that is left out, or nil
	term    *Syntax
}

// asOverOptions reads sum(k, x) and sum(j != i, x), and the same forms of prod, max and min. The last two have this
// form only where x names an option with k, and even then the Expander may find that k has a value already.
func (s *Syntax) asOverOptions(own Functions) (over overOptions, ok bool) {
	switch {
	case s.kind == sumSyntax && len(s.args) == 2:
		return overOptions{op: Add, index: s.name, without: s.args[1], term: s.args[0]}, true
	case s.kind == sumSyntax:
		return overOptions{op: Add, index: s.name, term: s.args[0]}, true
	case s.kind == callSyntax && s.name == "prod" && len(s.args) == 2 && own[s.name] == nil:
		over.op = Mul
	case s.kind == extremeSyntax:
		over.op = s.op
	default:
		return over, false
	}
	head := s.args[0]
	if head.kind == operationSyntax && head.op == NotEqual {
		head, over.without = head.args[0], head.args[1]
	}
	if head.kind != nameSyntax || len(head.args) > 0 {
		return over, false
	}
	over.index, over.term = head.name, s.args[1]
	if over.op == Mul {
		return over, true
	}
	if !s.asked {
		s.asked, s.indexes = true, over.term.uses(over.index, own, true)
	}
	return over, s.indexes
}

// Uses reports whether the tree has a name other than as the index of one of its own sums, products and the like.
func (s *Syntax) Uses(name string, own Functions) bool { return s.uses(name, own, false) }

// uses is Uses, or with asOption counts only the uses that name an option: in brackets, also those of a function.
func (s *Syntax) uses(name string, own Functions, asOption bool) bool {
	within := func(part *Syntax) bool { return part != nil && part.uses(name, own, asOption) }
	if over, ok := s.asOverOptions(own); ok {
		return over.without != nil && over.without.Uses(name, own) || over.index != name && within(over.term)
	}
	switch f := own[s.name]; {
	case s.kind == rangeSyntax && s.name == name:
		return slices.ContainsFunc(s.args[1:], within)
	case s.kind == nameSyntax:
		return s.name == name && !asOption || len(s.args) > 0 && s.args[0].Uses(name, own)
	case s.kind == callSyntax && f != nil:
		for i, arg := range s.args {
			if arg.uses(name, own, asOption && !f.namesOption(i, own)) {
				return true
			}
		}
		return false
	}
	return slices.ContainsFunc(s.args, within)
}

// namesOption reports whether the body names an option with an argument.
func (f *Function) namesOption(argument int, own Functions) bool {
	if f.indexes == nil {
		f.indexes = make([]bool, len(f.Arguments)) // first, in case the function calls itself
		for i, name := range f.Arguments {
			f.indexes[i] = f.Body != nil && f.Body.uses(name, own, true)
		}
	}
	return argument < len(f.indexes) && f.indexes[argument]
}
