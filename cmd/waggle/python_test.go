//go:build unix && external

package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// installPython installs the module as a user would, starts a server for it, and returns
// a function that runs Python there. PYTHON names an interpreter with pip, setuptools,
// wheel, requests, pandas, matplotlib, nbconvert and ipykernel, so nothing is downloaded.
func installPython(t *testing.T) func(args ...string) (stdout, stderr string) {
	return installInto(newMachine(t), systemPython())
}

func systemPython() string { return cmp.Or(os.Getenv("PYTHON"), "python3") }

// installInto is installPython for any interpreter. The system's builds the wheel, as old pandas holds setuptools back.
func installInto(m *machine, python string) func(args ...string) (stdout, stderr string) {
	m.env = append(m.env, "WAGGLE_TOKEN=s3cret", "PYTHONDONTWRITEBYTECODE=1")
	m.env = append(m.env, "WAGGLE_SERVER="+m.serve().URL)
	run := func(program string, args ...string) (string, string) {
		m.Helper()
		var log strings.Builder
		command := exec.CommandContext(m.Context(), program, args...)
		command.Dir, command.Env, command.Stderr = m.home, m.env, &log
		output, err := command.Output()
		if err != nil {
			m.Fatalf("%s %v: %v\n%s%s", program, args, err, output, &log)
		}
		return string(output), log.String()
	}
	// pip builds inside the source, so it gets a copy.
	source, packages := filepath.Join(m.home, "source"), filepath.Join(m.home, "packages")
	m.check(os.CopyFS(source, os.DirFS("../../python")))
	run(systemPython(), "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", "--target", packages, source)
	if _, err := os.Stat(filepath.Join(packages, "waggle", "py.typed")); err != nil {
		m.Errorf("type checkers will not read the installed module: %v", err)
	}
	m.env = append(m.env, "PYTHONPATH="+packages)
	return func(args ...string) (string, string) { return run(python, args...) }
}

func runPythonTests(t *testing.T, python func(args ...string) (string, string)) {
	_, log := python("-m", "unittest", "discover", "--verbose", "--start-directory", must(filepath.Abs("../../python/tests")))
	t.Log(log)
	wantAll(t, log, "test_an_interrupt_cancels_the_sweep", "\nOK\n")
}

func TestThePythonModule(t *testing.T) { runPythonTests(t, installPython(t)) }

// The versions are those that the manual claims, in conda-forge's builds.
func TestThePythonModuleOnTheOldestAndNewestVersions(t *testing.T) {
	t.Parallel()
	claim := regexp.MustCompile(`tested from Python (\S+) with pandas (\S+) and requests (\S+), to Python (\S+) with pandas (\S+)\.`).
		FindStringSubmatch(string(must(os.ReadFile("../../docs/python.md"))))
	if claim == nil {
		t.Fatal("docs/python.md does not say which versions are tested")
	}
	wantAll(t, string(must(os.ReadFile("../../python/pyproject.toml"))),
		`requires-python = ">=`+claim[1]+`"`, `"pandas>=`+claim[2]+`"`, `"requests>=`+claim[3]+`"`)
	for _, versions := range [][]string{
		{"python=" + claim[1], "pandas=" + claim[2], "requests=" + claim[3]},
		{"python=" + claim[4], "pandas=" + claim[5], "requests"},
	} {
		t.Run(versions[0], func(t *testing.T) {
			m := newMachine(t)
			bin := m.installFromCondaForge(filepath.Join(m.home, "python"), append(versions, "networkx", "ipython")...)
			runPythonTests(t, installInto(m, filepath.Join(bin, "python")))
		})
	}
}
