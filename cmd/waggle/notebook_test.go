//go:build unix && external

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// go test -artifacts keeps the executed notebook.
func TestTheNotebook(t *testing.T) {
	executed, _ := installPython(t)("-m", "nbconvert", "--to", "notebook", "--execute", "--stdout",
		"--ExecutePreprocessor.timeout=1200", must(filepath.Abs("../../examples/paper.ipynb")))
	if err := os.WriteFile(filepath.Join(t.ArtifactDir(), "paper.ipynb"), []byte(executed), 0o666); err != nil {
		t.Fatal(err)
	}
	if figures := strings.Count(executed, `"image/png": "`); figures != 9 {
		t.Errorf("%d figures, want 9", figures)
	}
	// A figure that fails to be shown leaves a traceback, and does not stop the notebook.
	if strings.Contains(executed, "Traceback") {
		t.Error("a cell shows a traceback")
	}
	wantAll(t, executed, "100% succeeded", "0.221492")
}
