//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"waggle/internal/host/contract"
)

func (m *machine) read(name string) []byte { return must(os.ReadFile(filepath.Join(m.home, name))) }

func TestTheWayBackToASweep(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.check(os.WriteFile(filepath.Join(m.home, "mine.json"), []byte(small), 0o644))
	table, progress := m.run(0, "", "run", "mine.json", "--figure", "first.svg", "--y", "p_best")
	id := regexp.MustCompile(`Sweep (\S+):`).FindStringSubmatch(progress)[1]
	list, _ := m.run(0, "", "list")
	wantAll(t, list, id[:8]+"  ", "succeeded  10     mine.json: les over interdependence\n")

	m.env = append(m.env, "WAGGLE_SERVER="+m.serve().URL)
	for _, operand := range []string{id, strings.ToUpper(id[:4]), "./mine.json", "mine"} {
		again, _ := m.run(0, "", "results", operand, "--figure", "again.svg", "--y", "p_best")
		if again != table || !bytes.Equal(m.read("again.svg"), m.read("first.svg")) {
			t.Errorf("%s gives another table or figure:\n%s", operand, again)
		}
	}
	stored, _ := m.run(0, "", "results", id, "--spec")
	if rerun, progress := m.run(0, stored, "run", "-"); rerun != table || !strings.Contains(progress, "2,000 reused") {
		t.Errorf("the printed spec is another sweep:\n%s", stored)
	}
	distribution, _ := m.run(0, "", "results", id, "--distribution", "3", "--format", "csv")
	wantAll(t, distribution, "population,f,probability\n")
	found, _ := m.run(0, "", "list", "MINE les", "--format", "csv")
	if lines := strings.Split(strings.TrimSpace(found), "\n"); len(lines) != 2 || !strings.HasPrefix(lines[1], id) {
		t.Errorf("the search gives %s", found)
	}
	newest, more := m.run(0, "", "list", "--limit", "1")
	wantAll(t, newest+more, "  les over interdependence\n", "There are older ones")

	_, short := m.run(1, "", "delete", id[:1])
	deleted, _ := m.run(0, "", "delete", id[:6])
	_, gone := m.run(1, "", "results", id)
	wantAll(t, short+deleted+gone, "4 or more characters", "Deleted "+id, "no such sweep; waggle list")
}

func TestFlagsOverrideASpec(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	const overrides = "--seed 18446744073709551615 --realizations 1 --set interdependence=0.5 --set responses=[] --set quality=[8,10]"
	stdout, progress := m.run(0, small, strings.Fields("run - --format json "+overrides)...)
	wantAll(t, progress, "1 cell, seed 18446744073709551615", "1 run in")
	var results struct{ Rows []map[string]any }
	m.check(json.Unmarshal([]byte(stdout), &results))
	if row := results.Rows[0]; row["interdependence"] != 0.5 || row["quality_1"] != 8.0 || row["realizations"] != 1.0 {
		t.Errorf("%v", row)
	}
	points, _ := m.run(0, "", "fixed-points", "bifurcations", "--set", "interdependence=[0.25]", "--format", "csv")
	if !strings.Contains(points, ",0.25,") || strings.Contains(points, ",0.5,") {
		t.Errorf("%s", points)
	}
	_, typo := m.run(1, small, "run", "-", "--set", "lambda=1")
	_, cell := m.run(1, small, "run", "-", "--trajectories", "10")
	_, form := m.run(2, small, "run", "-", "--set", "swarm_size")
	wantAll(t, typo+cell+form, `did you mean "interdependence"?`, "count from 0 to 9", "name=value")
}

func TestProgressSaysWhatIsWaitedOut(t *testing.T) {
	running := contract.Sweep{State: contract.StateRunning, Progress: contract.Progress{Fraction: 0.5, EtaSeconds: new(3.0)}}
	held := running
	held.Waiting = &contract.Waiting{Cause: "the database's disk is full"}
	if line := progressLine(held, "run", time.Second); !strings.HasSuffix(line, "50%  waiting: the database's disk is full") {
		t.Errorf("got %q", line)
	}
	if milestoneOf(held) == milestoneOf(running) {
		t.Error("a log would get no line for it")
	}
}
