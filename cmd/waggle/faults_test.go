//go:build unix

package main

import (
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"waggle/internal/testkit/pgtest"
)

// sturdy takes a few seconds, in many batches and several rounds.
const sturdy = `{"parameters":{"quality":[9,10],"swarm_size":300},"vary":{"interdependence":[0.4,0.6,0.8]},
	"t_max":300,"realizations":20000,"precision":{"chi":0.02},"seed":7}`

var (
	calm      sync.Once
	calmTable string
)

// wantUndisturbed compares a table of sturdy with that of a run that nothing happens to.
func wantUndisturbed(t *testing.T, got string) {
	t.Helper()
	calm.Do(func() { calmTable, _ = newMachine(t).run(0, sturdy, "run", "-", "--format", "csv") })
	if got != calmTable {
		t.Errorf("got\n%s\nwant\n%s", got, calmTable)
	}
}

func (m *machine) worker() *process {
	p := m.start("", "worker", "--workers", "1")
	p.await(`"ready"`)
	return p
}

func (m *machine) killPostgres() {
	m.check(syscall.Kill(must(strconv.Atoi(m.postmaster())), syscall.SIGKILL))
}

func TestChaos(t *testing.T) {
	t.Parallel()
	const kills = 24
	m, random := newMachine(t), rand.New(rand.NewPCG(1, 2))
	s := m.serve("--workers", "0")
	m.splitFinely()
	workers := []*process{m.worker(), m.worker(), m.worker()}
	id := s.submit(sturdy)
	var tables []string
	// A fast machine can finish the sweep between two kills. It then starts over, with nothing to reuse.
	keepRunning := func() {
		if s.status(id).FinishedAt != nil {
			tables = append(tables, s.results(id))
			if got := statusOf(http.MethodDelete, s.URL+"/v1/sweeps/"+id); got != http.StatusNoContent {
				t.Fatalf("deleting gives %d", got)
			}
			id = s.submit(sturdy)
		}
	}
	var logs string
	for kill := range kills {
		keepRunning()
		// Kills should land among commits, so each waits a while for a batch to finish.
		done := s.status(id).Progress.RealizationsDone
		for began := time.Now(); time.Since(began) < time.Second && s.status(id).Progress.RealizationsDone == done; {
			time.Sleep(10 * time.Millisecond)
		}
		time.Sleep(time.Duration(random.IntN(40)) * time.Millisecond)
		victim := (kill/2 + kill%2*random.IntN(3)) % len(workers) // each is killed at least every sixth time
		workers[victim].end(syscall.SIGKILL)
		logs += workers[victim].stderr()
		workers[victim] = m.worker()
		if kill%8 == 3 {
			s.end(syscall.SIGKILL)
			s = m.serve("--workers", "0")
		}
	}
	for _, p := range workers {
		p.end(syscall.SIGKILL)
		logs += p.stderr()
	}
	keepRunning()
	progress := s.status(id).Progress
	s.end(syscall.SIGKILL)
	m.killPostgres()
	lastKill := time.Now()
	s = m.serve()
	tables = append(tables, s.results(id))
	t.Logf("%d workers, 3 APIs and then everything killed, %d realizations into run %d; finished %v after the last kill",
		kills, progress.RealizationsDone, len(tables), time.Since(lastKill).Round(time.Second))
	if len(tables) == 1 && progress.RealizationsDone == 0 {
		t.Error("no batch finished between the kills")
	}
	if !strings.Contains(logs+s.stderr(), "queued lost batches again") {
		t.Error("no batch was lost")
	}
	for _, got := range tables {
		wantUndisturbed(t, got)
	}
}

func statusOf(method, url string) int {
	response, err := http.DefaultClient.Do(must(http.NewRequest(method, url, nil)))
	if err != nil {
		panic(err)
	}
	return must(response.StatusCode, response.Body.Close())
}

func TestPostgresRestartsUnderLoad(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	database := m.database()
	m.env = append(m.env, "DATABASE_URL="+database.URL)
	s := m.serve()
	id := s.submit(sturdy)
	pgtest.Eventually(t, "the sweep runs", func() bool { return s.status(id).Progress.RealizationsDone > 0 })
	m.check(database.Close(t.Context()))
	for path, want := range map[string]int{"/v1/sweeps/" + id: 503, "/v1/sweeps/" + id + "/results": 503, "/v1/sweeps": 503, "/readyz": 503, "/healthz": 200, "/metrics": 200} {
		if got := statusOf(http.MethodGet, s.URL+path); got != want {
			t.Errorf("%s gives %d during the outage", path, got)
		}
	}
	s.await("waiting for the database")
	db := m.sql()
	wantUndisturbed(t, s.results(id))
	if db.Int(t, `SELECT count(*) FROM river_job WHERE errors IS NOT NULL`) > 0 {
		t.Error("an attempt failed")
	}
}

func TestSIGTERMCostsNoAttempt(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	db, s := m.sql(), m.serve("--workers", "0")
	id := s.submit(sturdy)
	for range 4 { // more than a job has attempts
		p := m.start("", "worker", "--metrics-listen", "127.0.0.1:0")
		if got := statusOf(http.MethodGet, p.await(`"url":"([^"]+)"`)+"/metrics"); got != http.StatusOK {
			t.Errorf("a worker's metrics give %d", got)
		}
		pgtest.Eventually(t, "a job runs", func() bool {
			return db.Int(t, `SELECT count(*) FROM river_job WHERE state = 'running'`) > 0 || s.status(id).FinishedAt != nil
		})
		if code := p.end(syscall.SIGTERM); code != 0 || db.Int(t, `SELECT count(*) FROM river_job WHERE state <> 'completed' AND attempt > 0`) > 0 {
			t.Fatalf("exit code %d, or an attempt is spent: %s", code, p.stderr())
		}
	}
	m.worker()
	wantUndisturbed(t, s.results(id))
}

func TestProcessesMigrateAtOnce(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.env = append(m.env, "DATABASE_URL="+string(m.sql()))
	var workers []*process
	for range 4 {
		workers = append(workers, m.start("", "worker", "--workers", "1"))
	}
	for _, p := range workers {
		p.await(`"ready"`)
	}
	s := m.serve("--workers", "0")
	want, _ := newMachine(t).run(0, small, "run", "-", "--format", "csv")
	if got := s.results(s.submit(small)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
