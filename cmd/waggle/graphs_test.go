//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGraphFiles(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	const start = `{"parameters":{"quality":[9,10],"interdependence":0.6},"responses":[],"t_max":2,"realizations":2,"seed":1,`
	var ring strings.Builder
	for i := range 3000 {
		fmt.Fprintln(&ring, i, (i+1)%3000)
	}
	m.check(os.Mkdir(filepath.Join(m.home, "study"), 0o755))
	for name, text := range map[string]string{
		"study/own.json":    start + `"space":{"type":"graph","links":"friends.csv"}}`,
		"study/drawn.json":  start + `"space":{"type":"ring","degree":2,"place":{"U":"hubs"}}}`,
		"study/friends.csv": "Target;Source;Weight\nBo;Ann;2\n;Cy;\n",
		"ring.txt":          ring.String(),
	} {
		m.check(os.WriteFile(filepath.Join(m.home, name), []byte(text), 0o644))
	}
	dryRun := func(args ...string) string {
		stdout, stderr := m.run(0, "", append([]string{"run", "--dry-run", "--format", "json"}, args...)...)
		return strings.Join(strings.Fields(stdout), "") + stderr
	}
	wantAll(t, dryRun("study/own.json"), `"links":[["Ann","Bo"]]`, `"swarm_size":3`, "1 undirected link", "weights are not used")
	wantAll(t, dryRun("study/drawn.json", "--graph", "study/friends.csv", "--directed"), `"directed":true`, `"place":{"U":"hubs"}`)
	wantAll(t, dryRun("study/own.json", "--set", "space.links=ring.txt"), `"swarm_size":3000`, `"digest"`)
	_, stderr := m.run(1, "", "run", "study/own.json", "--graph", "friends.csv")
	wantAll(t, stderr, "cannot read the graph", "friends.csv")
	_, stderr = m.run(2, "", "run", "study/drawn.json", "--directed")
	wantAll(t, stderr, "give one with --graph")

	want, _ := m.run(0, "", "run", "study/drawn.json", "--graph", "ring.txt", "--format", "csv")
	stored, _ := m.run(0, "", "results", "drawn.json", "--spec")
	if got, _ := m.run(0, stored, "run", "-", "--set", "name=again", "--format", "csv"); got != want {
		t.Errorf("%s gives %s, want %s", stored, got, want)
	}
}
