//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFixedPointsSayHowToGetStoredPoints(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	digest := strings.Repeat("ab", 32)
	stored := `{"parameters":{"quality":[9,10]},"responses":[],"points":{"digest":"` + digest + `"}}`
	_, refusal := m.run(1, stored, "fixed-points", "-")
	wantAll(t, refusal, "waggle export ID", "/v1/points/"+digest+"?format=csv", "--points")

	m.check(os.WriteFile(filepath.Join(m.home, "points.csv"), []byte("interdependence\n0.25\n0.75\n"), 0o644))
	table, _ := m.run(0, stored, "fixed-points", "-", "--points", "points.csv")
	wantAll(t, table, "0.25", "0.75")
}
