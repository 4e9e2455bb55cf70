package web

import (
	"testing"

	"waggle/internal/host/contract"
)

func TestAFaultIsMarkedWhereItStandsAndNoTextIsLost(t *testing.T) {
	const text = "{\"name\": \"λ\", \"t_max\": -1,\n\"rates\": [\"\\u03bb * sped\"]}"
	at := func(pointer string, column int) *contract.Problem {
		return &contract.Problem{Errors: []contract.Fault{{Pointer: pointer, Column: column}}}
	}
	for want, problem := range map[string]*contract.Problem{
		`"t_max": -1`: at("/t_max", 0),
		"sped":        at("/rates/0", 5),
		"t_max":       {Line: 1, Column: 16},
		"":            at("/missing", 0),
	} {
		var whole, marked string
		for _, p := range mark(text, problem).Pieces {
			if whole += p.Text; p.Mark > 0 {
				marked += p.Text
			}
		}
		if whole != text || marked != want {
			t.Errorf("%q is marked in %q, want %q", marked, whole, want)
		}
	}
}
