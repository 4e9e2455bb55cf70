//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFlagsShapeAFigure(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.env = append(m.env, "WAGGLE_WIDTH=127") // which asks for no figure
	_, note := m.run(0, "", "fixed-points", "five-options", "--x", "unused")
	if note != "Note: --x has no effect without a figure; name its file, as in --figure result.pdf\n" {
		t.Errorf("stderr has %q", note)
	}
	_, note = m.run(0, "", "run", "five-options", "--dry-run", "--y", "psi", "--scale", "log")
	wantAll(t, note, "Note: --y has no effect", "Note: --scale has no effect")
	_, refusal := m.run(2, "", "fixed-points", "five-options", "--scale", "log")
	wantAll(t, refusal, "--scale shapes a figure")
	m.run(0, "", "fixed-points", "bifurcations", "--set", "responses=[]", "--figure", "a.svg",
		"--title", "A & B", "--xlabel", "λ", "--xscale", "log", "--xlim", "0.1,", "--ylim", "-0.1,1")
	wantAll(t, string(must(os.ReadFile(filepath.Join(m.home, "a.svg")))), `width="360pt"`, ">A &amp; B</text>", ">λ<")

	// All are refused before anything runs.
	for want, args := range map[string][]string{
		"did you mean":             {"--figure", "a.pdf", "--font-size", "7"},
		"--xscale?":                {"--figure", "a.pdf", "--log-x"},
		"--title shapes a figure":  {"--title", "A"},
		"the lower limit comes":    {"--figure", "a.pdf", "--xlim", "1,0"},
		"zlim does not apply to t": {"--figure", "a.pdf", "--time-course", "0", "--zlim", "0,1"},
	} {
		_, stderr := m.run(2, "", append([]string{"run", "performance-ratio"}, args...)...)
		wantAll(t, stderr, want)
	}
}
