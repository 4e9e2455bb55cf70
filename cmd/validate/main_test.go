package main

import (
	"testing"

	"waggle/internal/validation"
)

func TestOnlyTheNamedTablesAreReplacedAndEveryDisagreementFails(t *testing.T) {
	p := &page{text: []byte("<!-- a -->old<!-- end --> text <!-- b -->kept<!-- end -->")}
	tables := func([]validation.Comparison) string { return "new\n" }
	p.compare("a", tables)([]validation.Comparison{{Ours: 1, Theirs: 1.05, Tolerance: 0.1}, {Ours: 1, Theirs: 2, Tolerance: 0.1}}, nil)
	if string(p.text) != "<!-- a -->\nnew\n<!-- end --> text <!-- b -->kept<!-- end -->" || len(p.failures) != 1 {
		t.Errorf("got %q and %v", p.text, p.failures)
	}
	if p.fill("c", ""); len(p.failures) != 2 {
		t.Error("tables that have no place are dropped in silence")
	}
}
