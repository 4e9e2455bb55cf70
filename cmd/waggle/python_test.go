//go:build unix && external

package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// installPython installs the module as a user would, starts a server for it, and returns
// a function that runs Python there. PYTHON names an interpreter with pip, setuptools,
// wheel, requests, pandas, matplotlib, nbconvert and ipykernel, so nothing is downloaded.
func installPython(t *testing.T) func(args ...string) (stdout, stderr string) {
	m := newMachine(t)
	m.env = append(m.env, "WAGGLE_TOKEN=s3cret", "PYTHONDONTWRITEBYTECODE=1")
	m.env = append(m.env, "WAGGLE_SERVER="+m.serve().URL)
	run := func(program string, args ...string) (string, string) {
		t.Helper()
		var log strings.Builder
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Env, command.Stderr = m.home, m.env, &log
		output, err := command.Output()
		if err != nil {
			t.Fatalf("%s %v: %v\n%s%s", program, args, err, output, &log)
		}
		return string(output), log.String()
	}
	// pip builds inside the source, so it gets a copy.
	source, packages := filepath.Join(m.home, "source"), filepath.Join(m.home, "packages")
	m.check(os.CopyFS(source, os.DirFS("../../python")))
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", "--target", packages, source)
	if _, err := os.Stat(filepath.Join(packages, "waggle", "py.typed")); err != nil {
		t.Errorf("type checkers will not read the installed module: %v", err)
	}
	m.env = append(m.env, "PYTHONPATH="+packages)
	return func(args ...string) (string, string) { return run(python, args...) }
}

func TestThePythonModule(t *testing.T) {
	_, log := installPython(t)("-m", "unittest", "discover", "--verbose", "--start-directory", must(filepath.Abs("../../python/tests")))
	t.Log(log)
	wantAll(t, log, "test_an_interrupt_cancels_the_sweep", "\nOK\n")
}
