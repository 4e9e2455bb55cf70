package worker

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"waggle/internal/design"
	"waggle/internal/lib/memory"
	"waggle/internal/testkit/pgtest"
	"waggle/store"
)

// workWith starts one slot, with whatever else the config sets.
func (l lab) workWith(config Config) *Pool {
	config.Slots, config.Kernel = 1, fastest
	return l.start(config)
}

func (l lab) fails(id uuid.UUID, parts ...string) store.Sweep {
	l.Helper()
	status := l.ended(id)
	if status.State != store.Failed {
		l.Fatalf("%+v", status)
	}
	for _, part := range parts {
		if !strings.Contains(*status.Error, part) {
			l.Errorf("%q lacks %q", *status.Error, part)
		}
	}
	return status
}

// exact has one cell for each size. One of 250 agents takes more than memory.Small.
func exact(sizes string) string {
	return `"method":"exact","responses":[],"parameters":{"quality":[9,10],"interdependence":0.6},
		"vary":{"swarm_size":[` + sizes + `]}`
}

// No batch of the long sweeps can end while the test runs, so the small one must run beside them.
func TestASmallSweepEndsBeforeTheLongBatchesAheadOfIt(t *testing.T) {
	for name, long := range map[string]string{
		"long realizations": `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":1e6},"t_max":1500,
			"realizations":128,"responses":[]`,
		"underestimated": deceptive("3e4") + `,"realizations":64`,
		"exact": `"method":"exact","responses":[],
			"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":100,"quorum":0.9,"quorum_after":2e4}`,
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.work(1, fastest)
			ahead := l.submit(long)
			pgtest.Eventually(t, "it runs", func() bool { return must(l.Sweep(t.Context(), ahead)).State == store.Running })
			l.succeeds(l.submit(small + `,"realizations":64`))
			if status := must(l.Sweep(t.Context(), ahead)); status.State != store.Running || status.Done > 0 {
				t.Errorf("%+v", status)
			}
		})
	}
}

func TestOverdueBatchesAreBoundedAndWaitingCostsNoAttempt(t *testing.T) {
	l := newLab(t)
	for range MostAtOnce(1) {
		l.submit(small + `,"realizations":8`)
	}
	l.db.Exec(t, `
		CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
		CREATE TRIGGER no_room BEFORE UPDATE ON sweeps FOR EACH ROW EXECUTE FUNCTION no_room()`)
	last := l.submit(small + `,"realizations":8`)
	l.workWith(Config{computeTimeout: 5 * time.Second})
	l.running(MostAtOnce(1))
	time.Sleep(2 * overdueAfter) // by when the first have waited for longer than they may compute
	if running := l.db.Int(t, `SELECT count(*) FROM river_job WHERE state = 'running'`); running != MostAtOnce(1) {
		t.Errorf("%d jobs run", running)
	}
	l.db.Exec(t, `DROP FUNCTION no_room CASCADE`)
	l.succeeds(last)
	if failed := l.db.Int(t, `SELECT count(*) FROM river_job WHERE errors IS NOT NULL`); failed > 0 {
		t.Errorf("%d jobs failed", failed)
	}
}

func TestAComputationThatTimesOutDoesNotBlameTheDatabase(t *testing.T) {
	l := newLab(t)
	l.workWith(Config{computeTimeout: time.Millisecond})
	l.fails(l.submit(endless), "stopped in its computation, which took longer")
}

func TestAJobHandedBackIsDueByTheDatabasesClock(t *testing.T) {
	l := newLab(t)
	l.submit(small)
	for _, skew := range []string{"1 day", "-1 day"} {
		l.db.Exec(t, `UPDATE river_job SET state = 'running'`)
		l.db.Exec(t, `UPDATE river_job SET state = 'available', scheduled_at = now() + interval '`+skew+`'`)
		if wrong := l.db.Int(t, `SELECT count(*) FROM river_job
			WHERE scheduled_at NOT BETWEEN now() - interval '1 hour' AND now() + interval '1 second'`); wrong > 0 {
			t.Errorf("%d jobs follow a clock that is off by %s", wrong, skew)
		}
	}
}

func TestACellThatFitsNoWorkerFailsItsSweepLastAndIsNotReused(t *testing.T) {
	l := newLab(t)
	l.workWith(Config{Memory: memory.Small})
	failed := l.fails(l.submit(exact("250,20,30")), "cell 0 (", "MiB of memory, and the largest worker has 32 MiB", "--memory")
	if failed.Done != 2 {
		t.Errorf("%d of the two small cells are done", failed.Done)
	}
	l.workWith(Config{Memory: 1024 * memory.MiB})
	again := l.ended(l.submit(exact("250,20,30")))
	if large := l.results(again.ID)[0]; again.State != store.Succeeded || again.Reused != 2 || !(large.PBest.Value > 0.5) {
		t.Errorf("%+v\n%+v", again, large.Summary)
	}
}

func TestASmallWorkerSolvesACellWhoseRatesKeepItSmall(t *testing.T) {
	l := newLab(t)
	l.workWith(Config{Memory: memory.Small})
	l.succeeds(l.submit(`"method":"exact","parameters":{"quality":[1,2],"swarm_size":1e4},"model":{
		"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ if(A[i] < 9, quality[i], 0)","A[i] -> U @ A[i]"]}`))
}

func TestACellThatWaitsForMemoryHoldsNoSlot(t *testing.T) {
	l := newLab(t)
	const budget = 200 * memory.MiB
	pool := l.workWith(Config{Memory: budget})
	pool.memory.take(uuid.New(), budget, time.Now())
	waiting := l.submit(exact("250"))
	pgtest.Eventually(t, "its job has gone back to the queue, with no attempt spent", func() bool {
		return l.db.Int(t, `SELECT count(*) FROM river_job
			WHERE state = 'available' AND attempt = 0 AND (metadata->'snoozes')::integer > 1`) == 1
	})
	l.succeeds(l.submit(small + `,"realizations":64`))
	pool.memory.give(budget)
	if status := l.ended(waiting); status.State != store.Succeeded {
		t.Errorf("%+v", status)
	}
}

func TestSmallerBatchesCannotKeepALargeOneFromItsMemory(t *testing.T) {
	ledger, large, now := memoryLedger{free: 100}, uuid.New(), time.Now()
	got := []bool{ledger.take(uuid.New(), 40, now), ledger.take(large, 90, now), ledger.take(uuid.New(), 40, now)}
	ledger.give(40)
	got = append(got, ledger.take(uuid.New(), 40, now), ledger.take(large, 90, now), ledger.take(large, 90, now),
		ledger.take(uuid.New(), 10, now), ledger.take(uuid.New(), 10, now.Add(placeKeptFor)))
	if fmt.Sprint(got) != "[true false false false true false false true]" {
		t.Error(got)
	}
}

// Costing each of these cells by itself would take longer than a transaction may sit idle.
func TestASweepOfTheLargestModelsIsAcceptedAndCut(t *testing.T) {
	l := newLab(t)
	states, transitions := []string{`"U":"rest"`, `"A[i]":1`}, []string{`"A[i] -> U @ A[i]"`, `"U -> S0 @ U * pace"`}
	for i := range 253 {
		states = append(states, fmt.Sprintf(`"S%d":0`, i))
		transitions = append(transitions, fmt.Sprintf(`"S%d -> S%d @ S%[1]d * (1 + S%[2]d / N)"`, i, (i+1)%253))
	}
	text := `{"model":{"states":{` + strings.Join(states, ",") + `},"transitions":[` +
		strings.Join(transitions, ",") + `]},"parameters":{"quality":[1,2],"pace":1},"vary":{"pace":{"from":1,"to":2,"count":500}}}`
	must(l.Submit(t.Context(), must(design.Read([]byte(text))), store.Origin{}))
	if batches := l.db.Int(t, `SELECT count(*) FROM batches`); batches != 2 {
		t.Errorf("%d batches", batches)
	}
}

// Two batches hold the halves of a point's first round. Each finds the other unfinished, and so brings no verdict.
func TestAPointIsJudgedWhenItsLastBatchesFinishTogether(t *testing.T) {
	l := newLab(t)
	id := l.submit(small + `,"responses":[],"realizations":9000,"precision":{"psi":0.01}`)
	l.db.Exec(t, `
		WITH job AS (
			INSERT INTO river_job (kind, args, queue, max_attempts)
			SELECT kind, jsonb_set(args, '{batch}', to_jsonb(gen_random_uuid())), queue, 3 FROM river_job RETURNING id, args),
		first_half AS (UPDATE batches SET ranges = '[{"cell":0,"first":0,"count":256}]')
		INSERT INTO batches (id, sweep_id, job_id, ranges, goals, cost)
		SELECT (args->>'batch')::uuid, (args->>'sweep')::uuid, id, '[{"cell":0,"first":256,"count":256}]', '{512}', 1 FROM job;
		CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.5); RETURN NEW; END';
		CREATE TRIGGER linger BEFORE INSERT ON pieces FOR EACH ROW WHEN (NEW.first < 512) EXECUTE FUNCTION linger()`)
	l.work(2, fastest)
	if status := l.ended(id); status.State != store.Succeeded || status.Done <= 512 || status.Done != status.Total {
		t.Errorf("%+v", status)
	}
}
