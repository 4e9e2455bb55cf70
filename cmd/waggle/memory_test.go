//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"waggle/internal/host/contract"
	"waggle/internal/testkit/pgtest"
)

func exactCell(size int, more string) string {
	return fmt.Sprintf(`{"method":"exact","responses":[],
		"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":%d%s}}`, size, more)
}

func TestTheMemoryBudgetFollowsTheLimitsOfTheProcess(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.env = append(m.env, "DATABASE_URL="+string(m.sql()))
	for _, c := range []struct {
		setUp       string
		least, most int // MiB
	}{
		{"export GOMEMLIMIT=600MiB", 322, 322},
		{"export WAGGLE_MEMORY=100MiB", 100, 100},
		{"ulimit -d 1228800", 200, 322},
	} {
		log := must(os.CreateTemp(m.home, "stderr-"))
		p := &process{Cmd: exec.Command("sh", "-c", c.setUp+`; exec "$0" worker`, binary), m: m, logFile: log.Name()}
		p.Env, p.Stderr = m.env, log
		m.check(p.Start())
		got := must(strconv.Atoi(p.await(`(?s)"memory":"(\d+) MiB".*"ready"`)))
		if p.end(syscall.SIGTERM) != 0 || got < c.least || got > c.most {
			t.Errorf("%s gives %d MiB", c.setUp, got)
		}
		m.check(log.Close())
	}
	_, stderr := m.run(exitFailed, exactCell(1000, ""), "run", "-", "--memory", "40MiB")
	if !regexp.MustCompile(`cell 0 \(linear\) needs \d+ MiB of memory, and the largest worker has 40 MiB`).MatchString(stderr) {
		t.Error(stderr)
	}
}

func TestACellThatAWorkerDiedOfIsNotTriedOnItsEqual(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	database, s := m.sql(), m.serve("--workers", "0")
	first := m.start("", "worker", "--memory", "64MiB")
	id := s.submit(exactCell(230, `,"quorum":0.9,"quorum_after":1000`))
	pgtest.Eventually(t, "the cell has most of the memory", func() bool {
		return database.Int(t, `SELECT count(*) FROM batches WHERE risked_by IS NOT NULL`) == 1
	})
	first.end(syscall.SIGKILL)
	database.Exec(t, `DELETE FROM workers; DELETE FROM river_job`) // which spares the test ten seconds of silence
	m.start("", "worker", "--memory", "64MiB")
	status := must(s.Wait(t.Context(), id, time.Minute))
	if status.State != contract.StateFailed || !strings.Contains(*status.Error, "a worker died while it computed cell 0") {
		t.Errorf("%+v", status)
	}
}
