//go:build unix && external

package main

import (
	"cmp"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// PYTHON names an interpreter with nbconvert, ipykernel, requests, pandas and matplotlib.
func TestTheNotebook(t *testing.T) {
	m := newMachine(t)
	m.env = append(m.env, "WAGGLE_TOKEN=s3cret")
	jupyter := exec.Command(cmp.Or(os.Getenv("PYTHON"), "python3"), "-m", "nbconvert", "--to", "notebook", "--execute", "--stdout",
		"--ExecutePreprocessor.timeout=1200", "../../examples/paper.ipynb")
	var log strings.Builder
	m.env = append(m.env, "WAGGLE_SERVER="+m.serve().URL)
	jupyter.Env, jupyter.Stderr = m.env, &log
	executed, err := jupyter.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, &log)
	}
	if figures := strings.Count(string(executed), `"image/png"`); figures != 4 {
		t.Errorf("%d figures, want 4", figures)
	}
	wantAll(t, string(executed), "100% succeeded", "0.221492")
}
