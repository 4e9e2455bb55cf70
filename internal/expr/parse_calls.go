package expr

// call reads what follows a function's name.
func (p *parser) call(name token) *Syntax {
	p.take()
	switch {
	case p.peek().kind == nameToken && p.tokens[p.next+1].text == "in":
		return p.overRange(name)
	case name.text == "sum":
		return p.sum(name)
	case p.sees(")") && !IsReserved(name.text):
		p.take()
		return &Syntax{kind: callSyntax, column: name.column, name: name.text}
	}
	args := []*Syntax{p.nested(p.or)}
	var decimalComma *Fault
	for p.sees(",") {
		if p.seesDecimalComma() {
			decimalComma = &Fault{Column: p.peek().column, Detail: p.decimalFix()}
		}
		p.take()
		args = append(args, p.nested(p.or))
	}
	p.expect(")")

	op, known := functions[name.text]
	switch {
	case !known:
		// Whether this is a misspelt function or a missing "*" depends on the names, which the expander knows.
		return &Syntax{kind: callSyntax, column: name.column, name: name.text, args: args}
	case len(args) == 2 && (op == Min || op == Max):
		return &Syntax{kind: extremeSyntax, column: name.column, op: op, args: args}
	case len(args) == op.Arity():
		return operation(name, op, args...)
	case len(args) > op.Arity() && decimalComma != nil:
		return p.giveUp(token{column: decimalComma.Column}, "%s", decimalComma.Detail)
	case len(args) > 2 && (op == Min || op == Max):
		tree := args[0]
		for _, arg := range args[1:] {
			tree = operation(name, op, tree, arg)
		}
		return tree
	}
	form := [...]string{1: "x", 2: "a, b", 3: "condition, a, b"}[op.Arity()]
	return p.giveUp(name, "%s has the wrong number of arguments; write %[1]s(%s)", name.text, form)
}

// sum reads what follows "sum(".
func (p *parser) sum(name token) *Syntax {
	index := p.take()
	if index.kind != nameToken || IsReserved(index.text) || !p.sees(",", "!=") {
		return p.giveUp(index, "a sum starts with its index; write sum(k, A[k]), sum(j != i, A[j]) for the others, "+
			"or sum(m in 1..G, x) over whole numbers")
	}
	var without []*Syntax
	if p.sees("!=") {
		p.take()
		without = append(without, p.nested(p.terms))
	}
	p.expect(",")
	args := append([]*Syntax{p.enclosed(")")}, without...)
	return &Syntax{kind: sumSyntax, column: name.column, name: index.text, args: args}
}

// overRange reads what follows "sum(" or "prod(", where that is a name and "in".
func (p *parser) overRange(name token) *Syntax {
	op, known := map[string]Op{"sum": rangeSum, "prod": rangeProduct}[name.text]
	index := p.take()
	if !known {
		return p.giveUp(name, "only sum and prod run over a range; write sum(m in 1..G, x)")
	} else if IsReserved(index.text) {
		return p.giveUp(index, "%s is a function or a word of the language; give the index another name", index.text)
	}
	p.take()
	first := p.nested(p.terms)
	if !p.sees("..") {
		return p.giveUp(p.peek(), `a range has ".." between its ends; write %s(%.40s in 1..G, x)`, name.text, index.text)
	}
	p.take()
	last := p.nested(p.terms)
	p.expect(",")
	args := []*Syntax{p.enclosed(")"), first, last}
	return &Syntax{kind: rangeSyntax, column: name.column, op: op, name: index.text, args: args}
}
