// Package expr reads, evaluates, differentiates and bounds arithmetic expressions. It knows nothing of swarms.
//
// Parse turns a text into a Syntax tree, which still has names, indexes and sums. An Expander writes those out
// into a Graph, whose leaves are only constants and numbered variables. Everything else works on the graph.
// A range whose ends are parameters is written out later, when those have values. See [Graph.Unroll].
//
// The grammar, from the loosest binding to the tightest:
//
//	or         = and {"or" and}
//	and        = not {"and" not}
//	not        = "not" not | comparison
//	comparison = terms [("<" | "<=" | ">" | ">=" | "==" | "!=") terms]
//	terms      = factors {("+" | "-") factors}
//	factors    = signed {("*" | "/") signed}
//	signed     = ("-" | "+") signed | power
//	power      = atom [("^" | "**") signed]
//	atom       = number | name ["[" or "]"] | function "(" [or {"," or}] ")" | sum | range | "(" or ")"
//	sum        = "sum" "(" name ["!=" terms] "," or ")"
//	range      = ("sum" | "prod") "(" name "in" terms ".." terms "," or ")"
//
// Arithmetic is float64, in the order written, with the same bits on every CPU. Three things keep its rounding
// from changing what an expression means:
//
//   - Tidying takes a constant within a few last bits of a short decimal for that decimal. See [Tidy].
//   - [Reconcile] undoes that wherever it makes no difference, so that results keep their bits.
//   - [Graph.WithoutResidues] gives 0 where terms that hold variables cancel.
package expr
