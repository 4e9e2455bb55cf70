package worker

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/prometheus/client_golang/prometheus"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/host/sweeps"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/pgtest"
	"waggle/internal/validation"
	"waggle/store"
)

func TestMain(m *testing.M) {
	// These tests mostly wait for heartbeats and retries, so more of them run at once than a small machine has cores.
	// The command line is parsed later, and can still set another number.
	if err := flag.Set("test.parallel", "8"); err != nil {
		panic(err)
	}
	pgtest.Main(m)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// lab is a database with a store, to which a test adds workers.
type lab struct {
	*testing.T
	*sweeps.Store
	db pgtest.Database
}

func newLab(t *testing.T) lab {
	t.Parallel()
	return lab{T: t, db: pgtest.New(t)}.join(slog.New(slog.DiscardHandler))
}

// join opens the database again, as another process would.
func (l lab) join(logger *slog.Logger) lab {
	l.Store = sweeps.In(must(store.Open(l.Context(), string(l.db), 8, logger)))
	l.Cleanup(l.Close)
	return l
}

func (l lab) work(slots int, kernel mixed.Kernel) (stop func()) {
	pool := l.start(Config{Slots: slots, Kernel: kernel})
	return func() { l.stop(pool) }
}

func (l lab) start(config Config) *Pool {
	config.Logger, config.Metrics = slog.New(slog.DiscardHandler), prometheus.NewRegistry()
	pool := must(Start(l.Context(), l.Store.Store, config))
	l.Cleanup(func() { l.stop(pool) })
	return pool
}

func (l lab) stop(pool *Pool) {
	if err := pool.Stop(context.Background()); err != nil {
		l.Error(err)
	}
}

var fastest = mixed.Kernels()[0]

const (
	small = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":100},"t_max":100,"seed":3`
	// endless has batches that outlast any test.
	endless = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":1e6},"t_max":1000,"realizations":1e4,"seed":3`
)

func (l lab) submit(keys string) uuid.UUID {
	return must(l.Submit(l.Context(), must(design.Read([]byte("{"+keys+"}"))), store.Origin{})).ID
}

func (l lab) ended(id uuid.UUID) store.Sweep {
	l.Helper()
	pgtest.Eventually(l.T, "the sweep ends", func() bool { return !must(l.Sweep(l.Context(), id)).Active() })
	return must(l.Sweep(l.Context(), id))
}

func (l lab) results(id uuid.UUID) (all []compute.Result) {
	spec := must(l.Design(l.Context(), id))
	for r, err := range l.Results(l.Context(), id, spec, measure.Fluctuation, spec.All()) {
		all = append(all, must(r, err))
	}
	return all
}

// succeeds checks a sweep against the same spec computed in memory, with no queue.
func (l lab) succeeds(id uuid.UUID) store.Sweep {
	l.Helper()
	status, counted := l.ended(id), int64(0)
	want := must(validation.Run(l.Context(), must(l.Design(l.Context(), id))))
	for i, got := range l.results(id) {
		if counted += int64(got.Realizations); fmt.Sprint(got.Summary) != fmt.Sprint(want[i].Summary) {
			l.Fatalf("cell %d is %+v, want %+v", i, got.Summary, want[i].Summary)
		}
	}
	if status.State != store.Succeeded || status.Done != counted || status.Total != counted {
		l.Fatalf("%d realizations counted in %+v", counted, status)
	}
	return status
}

// running waits for no job to run, or else for at least so many: overdue ones make room for more.
func (l lab) running(want int) {
	l.Helper()
	pgtest.Eventually(l.T, fmt.Sprint(want, " jobs run"), func() bool {
		running := l.db.Int(l.T, `SELECT count(*) FROM river_job WHERE state = 'running'`)
		return running == want || want > 0 && running > want
	})
}

func TestResultsDoNotDependOnWorkersOrKernels(t *testing.T) {
	l := newLab(t)
	for _, kernel := range mixed.Kernels() {
		l.work(2, kernel)
	}
	l.succeeds(l.submit(small + `,"realizations":1100,"vary":{"quality_1":[8,9]}`))
	l.succeeds(l.submit(small + `,"realizations":1,"vary":{"inhibition":{"from":0,"to":1,"count":250}}`))
}

func TestReuseCostsOnlyTheNewPartAndOutlivesItsSource(t *testing.T) {
	l := newLab(t)
	l.work(2, fastest)
	first := l.ended(l.submit(small + `,"realizations":1000,"responses":[],"vary":{"quality_1":[8,9]}`))
	wider := l.ended(l.submit(small + `,"realizations":1500,"vary":{"quality_1":[7,8,9]}`))
	if err := l.Delete(l.Context(), first.ID); err != nil || first.Reused != 0 || wider.Reused != 2000 {
		t.Errorf("%v, with %d and %d reused", err, first.Reused, wider.Reused)
	}
	l.succeeds(wider.ID)
	if again := l.succeeds(l.submit(small + `,"realizations":1000,"vary":{"quality_1":[9]}`)); again.Reused < 1000+4*512 {
		t.Errorf("%d reused", again.Reused)
	}
}

func TestPrecisionStopsEachPointByItself(t *testing.T) {
	l := newLab(t)
	l.work(3, fastest)
	id := l.submit(small + `,"realizations":9000,"precision":{"chi":0.03},"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}],
		"vary":{"quality_1":[3,9],"interdependence":[0.6,1]}`)
	l.succeeds(id)
	r := l.results(id)
	if easy, hard, void := r[1], r[5], r[7]; !(easy.Realizations < hard.Realizations && hard.Realizations < 9000 && hard.Chi.Error/hard.Chi.Value <= 0.03 && void.Realizations == 512) {
		t.Errorf("%+v\n%+v\n%+v", easy.Summary, hard.Summary, void.Summary)
	}
	capped := l.succeeds(l.submit(small + `,"realizations":1300,"precision":{"chi":0.001}`))
	if last := l.results(capped.ID)[4]; last.Realizations != 1300 || fmt.Sprint(last.Warnings) != "[precision_not_reached]" {
		t.Errorf("%+v", last.Summary)
	}
}

func TestABatchDeliveredTwiceCountsOnce(t *testing.T) {
	l := newLab(t)
	id := l.submit(small + `,"realizations":3000`)
	l.db.Exec(t, `INSERT INTO river_job (kind, args, queue, priority, max_attempts) SELECT kind, args, queue, priority, max_attempts FROM river_job, generate_series(1, 2)`)
	l.work(6, fastest)
	l.succeeds(id)
	l.running(0)
	if failed := l.db.Int(t, `SELECT count(*) FROM river_job WHERE errors IS NOT NULL`); failed > 0 {
		t.Errorf("%d jobs failed", failed)
	}
}

func TestLostJobsAreRecovered(t *testing.T) {
	l := newLab(t)
	var ids []uuid.UUID
	for _, loss := range []string{
		`UPDATE river_job SET state = 'running', attempt = max_attempts, attempted_at = now()`,
		`UPDATE river_job SET state = 'discarded', attempt = max_attempts, finalized_at = now()`,
		`DELETE FROM river_job`,
	} {
		ids = append(ids, l.submit(small))
		l.db.Exec(t, loss+` WHERE state = 'available'`)
	}
	doomed := l.submit(small + `,"band":0.2`)
	l.db.Exec(t, fmt.Sprintf(`UPDATE batches SET losses = 24, job_id = 0 WHERE sweep_id = '%s'; DELETE FROM river_job WHERE state = 'available'`, doomed))
	l.work(2, fastest)
	for _, id := range ids {
		l.succeeds(id)
	}
	if status := l.ended(doomed); status.State != store.Failed || !strings.Contains(*status.Error, "was lost 25 times") {
		t.Errorf("%+v", status)
	}
}

func TestABatchInHandIsNotTakenForLost(t *testing.T) {
	l := newLab(t)
	l.submit(endless)
	l.work(1, fastest)
	pgtest.Eventually(t, "the whole window is reported", func() bool { return l.db.Int(t, `SELECT count(*) FROM workers WHERE cardinality(batches) = 3`) == 1 })
	l.db.Exec(t, `UPDATE river_job SET attempted_at = now() - interval '1 hour' WHERE state = 'running'`)
	if lost := must(l.Recover(t.Context())); lost != 0 {
		t.Errorf("%d batches taken away", lost)
	}
}

func TestABatchThatCannotSucceedFailsItsSweep(t *testing.T) {
	l := newLab(t)
	l.db.Exec(t, `ALTER TABLE pieces ADD CONSTRAINT secret_name CHECK (cell < 4)`)
	l.work(1, fastest)
	status := l.ended(l.submit(small + `,"realizations":8000`))
	if status.State != store.Failed || !strings.HasSuffix(*status.Error, "failed 3 times: the database refused it (SQLSTATE 23514)") {
		t.Fatalf("%+v", status)
	}
	if first := l.results(status.ID)[0]; first.Realizations != 8000 || !(first.Psi.Value > 0) {
		t.Errorf("a finished cell is %+v", first.Summary)
	}
	if after := must(l.Cancel(t.Context(), status.ID)); after.State != store.Failed {
		t.Errorf("a final state became %s", after.State)
	}
}

func TestStoppingCostsNoAttempt(t *testing.T) {
	l := newLab(t)
	l.submit(endless)
	stop := l.work(2, fastest)
	l.running(2)
	stop()
	if spent := l.db.Int(t, `SELECT count(*) FROM river_job WHERE attempt > 0 OR state <> 'available'`); spent > 0 {
		t.Errorf("%d jobs lost an attempt", spent)
	}
}

func TestCancelAndDeleteFreeTheWorkers(t *testing.T) {
	l := newLab(t)
	l.work(1, fastest)
	cancelled := l.submit(endless)
	l.running(1)
	must(l.Cancel(t.Context(), cancelled))
	l.running(0)
	deleted := l.submit(endless)
	l.running(1)
	if err := errors.Join(l.Delete(t.Context(), deleted), l.Delete(t.Context(), cancelled)); err != nil {
		t.Fatal(err)
	}
	if left := l.db.Int(t, `SELECT count(*) FROM (SELECT FROM river_job UNION ALL SELECT FROM batches UNION ALL SELECT FROM rounds UNION ALL SELECT FROM sweeps) r`); left > 0 {
		t.Errorf("%d rows are left", left)
	}
	l.succeeds(l.submit(small))
}

func TestOneSweepFeedsWorkersThatJoinLater(t *testing.T) {
	l := newLab(t)
	l.submit(endless)
	l.work(4, fastest)
	l.work(3, fastest)
	l.running(7)
}

func TestASmallSweepOvertakesAHugeOne(t *testing.T) {
	l := newLab(t)
	l.work(1, fastest)
	huge := l.submit(small + `,"realizations":1e8`)
	l.running(1)
	l.succeeds(l.submit(small + `,"band":0.2`))
	pgtest.Eventually(t, "the huge sweep has an ETA", func() bool { return must(l.Sweep(t.Context(), huge)).ETASeconds != nil })
	if status := must(l.Sweep(t.Context(), huge)); status.State != store.Running || *status.ETASeconds < 100 {
		t.Errorf("%+v", status)
	}
}

func TestSweepsOfALaterEngineAreLeftAlone(t *testing.T) {
	l := newLab(t)
	later := l.submit(small)
	l.db.Exec(t, `UPDATE sweeps SET engine_version = engine_version + 1`)
	l.work(2, fastest)
	l.succeeds(l.submit(small))
	if status := must(l.Sweep(t.Context(), later)); status.State != store.Queued || status.Done > 0 {
		t.Errorf("%+v", status)
	}
}

func TestEveryKindOfSweepGivesWhatItDoesInMemory(t *testing.T) {
	l := newLab(t)
	l.work(3, fastest)
	const typed = `"model":{"states":{"A[i]":"rest"},"transitions":["A[j] -> A[i] @ A[j] * (0.01 + quality[i] * A[i] / N)"]},
		"parameters":{"quality":[1,1.1],"swarm_size":40,"quorum":0.8},"observe":{"first":"A[1]"},"t_max":60,"seed":1`
	for keys, wanted := range map[string]float64{
		typed + `,"method":"exact"`:                                                  0,
		typed + `,"realizations":1e5,"precision":{"first":0.02}`:                     0.02,
		typed + `,"realizations":1e5,"precision":{"t_quorum":0.01},"until":"quorum"`: 0.01,
		small + `,"realizations":1e5,"precision":{"p_best":0.015},"until":"settled"`: 0.015,
	} {
		r := l.results(l.succeeds(l.submit(keys)).ID)[0]
		if wanted == 0 {
			continue
		}
		asked := map[string]measure.Estimate{"t_quorum": r.Quorum.Time, "p_best": r.PBest}
		if len(r.Observed) > 0 {
			asked["first"] = r.Observed[0].Estimate
		}
		if e := asked[r.Cell.Precision[0].Measure]; e.Error/e.Value > wanted || e.Error/e.Value < wanted/2 || r.Realizations <= 512 {
			t.Errorf("%s: %v after %d realizations", keys, e, r.Realizations)
		}
	}
}

// deceptive is quiet while the options are level, as they stay in the mean field that its cost is estimated from.
func deceptive(pace string) string {
	return `"model":{"states":{"U":"rest","V":0,"A[i]":10},"define":{"pace":"if(A[1] == A[2], 1e-3, ` + pace + `)"},
		"transitions":["A[i] -> A[j] @ A[i]","U -> V @ U * pace","V -> U @ V * pace"]},"parameters":{"quality":[1,1]},"t_max":10,"seed":1`
}

func TestAModelFarDearerThanItsEstimateTakesTurns(t *testing.T) {
	l := newLab(t)
	l.work(1, fastest)
	dear := l.submit(deceptive("100") + `,"realizations":1e6`) // whose first batch would take minutes
	l.running(1)
	l.succeeds(l.submit(small))
	pgtest.Eventually(t, "it hands work back", func() bool { return must(l.Sweep(t.Context(), dear)).Done > 0 })
	if status := must(l.Sweep(t.Context(), dear)); !status.Active() || status.Done > 40_000 {
		t.Errorf("%+v", status)
	}
	must(l.Cancel(t.Context(), dear))
	l.running(0)
}

func TestARunawayModelFailsItsSweepAtOnceAndSaysWhy(t *testing.T) {
	l := newLab(t)
	l.work(1, fastest)
	status := l.ended(l.submit(deceptive("1e12") + `,"realizations":1`))
	if status.State != store.Failed || !strings.Contains(*status.Error, "events that one of this model may have") ||
		l.db.Int(t, `SELECT max(attempt) FROM river_job`) > 1 {
		t.Errorf("%+v", status)
	}
}
