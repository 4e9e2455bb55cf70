package table

import (
	"strings"
	"testing"
)

func TestNotesAreWrappedAndLoseNothing(t *testing.T) {
	flags, long := strings.Repeat("--set t_max=auto ", 7)+"--set a=1", strings.Repeat("x", 150)
	d := Digest{Header: []string{"cell"}, Notes: []Note{
		{Term: "short", Text: "It fits."},
		{Term: "psi", Text: strings.Repeat("ψψψ ", 25) + "end."},
		{Term: flags, Text: "Try " + long + " next."},
	}}
	want := "cell\n\nshort: It fits.\npsi:" + strings.Repeat(" ψψψ", 24) + "\n  ψψψ end.\n" +
		flags + ":\n  Try\n  " + long + "\n  next.\n"
	var text strings.Builder
	if err := d.WriteText(&text); err != nil || text.String() != want {
		t.Errorf("%v:\n%s", err, &text)
	}
}
