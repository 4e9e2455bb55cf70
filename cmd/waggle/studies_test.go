//go:build unix

package main

import (
	"bytes"
	"image/gif"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const mixedAndRing = `{"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":12},"responses":[],
	"variants":[{"label":"mixed"},{"label":"ring","space":{"type":"ring","degree":2}}],"t_max":10,"realizations":8,"seed":1}`

func TestPointsAndRatios(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	for name, text := range map[string]string{
		"good.csv":  "\ufeff;interdependence;discovery\r\n0;0,5;0,1\r\n1;0,7;0,2\r\n",
		"wide.csv":  "interdependence\n\n0.5\n7\n",
		"wrong.csv": "interdependence,discovery\n0,5,0,1\n",
	} {
		m.check(os.WriteFile(filepath.Join(m.home, name), []byte(text), 0o644))
	}
	url := m.serve().URL
	got, stderr := m.run(0, mixedAndRing, "run", "-", "--server", url, "--points", "good.csv", "--ratio", "t_ss", "--format", "csv")
	wantAll(t, stderr+got, "2 points of 2 parameters", "left out", "ratio,ratio_sem")
	listed := `{"points":[{"interdependence":0.5,"discovery":0.1},{"interdependence":0.7,"discovery":0.2}],` + mixedAndRing[1:]
	if want, _ := m.run(0, listed, "run", "-", "--server", url, "--ratio", "t_ss", "--format", "csv"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	// The file's parameter takes the place of the example's axis.
	got, _ = m.run(0, "", "run", "performance-ratio", "--points", "good.csv", "--dry-run")
	wantAll(t, got, "10 cells")
	got, _ = m.run(0, "", "fixed-points", "five-options", "--points", "good.csv", "--format", "csv")
	wantAll(t, got, "\n3,")
	for want, args := range map[string][]string{
		`(line 4 of "wide.csv")`:   {"--points", "wide.csv", "--server", url},
		`"wrong.csv": line 2`:      {"--points", "wrong.csv"},
		"no measure of this sweep": {"--ratio", "speed", "--dry-run"},
	} {
		_, stderr = m.run(1, mixedAndRing, append([]string{"run", "-"}, args...)...)
		wantAll(t, stderr, want)
	}
	_, stderr = m.run(2, mixedAndRing, "run", "-", "--ratio", "psi", "--histogram", "0")
	wantAll(t, stderr, "--ratio compares cells")
}

func TestSnapshotsAndAnimations(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	url := m.serve().URL
	run := func(code int, args ...string) (stdout, stderr string) {
		return m.run(code, mixedAndRing, append([]string{"run", "-", "--server", url}, args...)...)
	}
	agents, _ := run(0, "--snapshot", "1", "--times", "0,5", "--format", "csv", "--figure", "swarm.svg")
	if !strings.HasPrefix(agents, "t,agent,state") || strings.Count(agents, "\n0,") != 12 || strings.Count(agents, "\n5,") != 12 {
		t.Errorf("not 12 agents at two times: %s", agents)
	}
	wantAll(t, string(must(os.ReadFile(filepath.Join(m.home, "swarm.svg")))), "<svg")
	results, _ := run(0, "--animation", "1", "--frames", "3", "--fps", "4", "--figure", "swarm.gif")
	wantAll(t, results, "mixed", "ring")
	film := must(gif.DecodeAll(bytes.NewReader(must(os.ReadFile(filepath.Join(m.home, "swarm.gif"))))))
	if len(film.Image) != 3 || film.Delay[0] != 25 {
		t.Errorf("%d frames, with the delays %v", len(film.Image), film.Delay)
	}
	_, stderr := run(1, "--snapshot", "0")
	wantAll(t, stderr, "space")
	_, stderr = run(2, "--animation", "1", "--figure", "swarm.png")
	wantAll(t, stderr, ".gif")
}
