//go:build unix && external

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// tool runs a program at the root of the repository.
func (m *machine) tool(name string, args ...string) string {
	m.Helper()
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stderr = "../..", os.Stderr
	output, err := cmd.Output()
	m.check(err)
	return strings.TrimSpace(string(output))
}

// installFromCondaForge puts packages into a new directory, and returns where their programs are.
func (m *machine) installFromCondaForge(directory string, packages ...string) (bin string) {
	m.Helper()
	m.tool("micromamba", append([]string{"create", "--quiet", "--yes", "--always-copy", "--prefix", directory,
		"--override-channels", "--channel", "conda-forge"}, packages...)...)
	return filepath.Join(directory, "bin")
}
