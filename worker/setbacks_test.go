package worker

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus"

	"waggle/internal/testkit/pgtest"
	"waggle/store"
)

func setbacksCounted(s *store.Store) map[string]float64 {
	registry := prometheus.NewRegistry()
	registry.MustRegister(s.Metrics())
	counts := map[string]float64{}
	for _, metric := range must(registry.Gather())[0].GetMetric() {
		counts[metric.GetLabel()[0].GetValue()] = metric.GetCounter().GetValue()
	}
	return counts
}

// The first table is written by the worker's own code, and the second by River as it fetches a job.
func TestAFullDiskIsLoggedCountedAndShown(t *testing.T) {
	t.Parallel()
	for _, table := range []string{"pieces", "river_job"} {
		t.Run(table, func(t *testing.T) {
			onlooker := newLab(t) // another process, which meets no error itself
			logPath := filepath.Join(t.TempDir(), "log")
			log := must(os.Create(logPath))
			t.Cleanup(func() { _ = log.Close() })
			working := onlooker.join(slog.New(slog.NewTextHandler(log, nil)))
			id := onlooker.submit(small)
			onlooker.db.Exec(t, `
				CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
				CREATE TRIGGER no_room BEFORE INSERT OR UPDATE ON `+table+` FOR EACH ROW EXECUTE FUNCTION no_room()`)
			working.work(1, fastest)
			var status store.Sweep
			pgtest.Eventually(t, "the sweep shows that it waits", func() bool {
				status = must(onlooker.Sweep(t.Context(), id))
				return status.Waiting != nil
			})
			const cause = "the database's disk is full"
			if err := onlooker.Ready(t.Context()); status.Waiting.Cause != cause || err == nil || err.Error() != cause {
				t.Errorf("the sweep waits for %+v, and readiness is %v", status.Waiting, err)
			}
			if counts := setbacksCounted(working.Store.Store); counts["disk_full"] == 0 || counts["no_answer"] > 0 {
				t.Errorf("counted %v", counts)
			}
			onlooker.db.Exec(t, `DROP FUNCTION no_room CASCADE`)
			onlooker.succeeds(id)
			pgtest.Eventually(t, "it is ready again", func() bool { return onlooker.Ready(t.Context()) == nil })
			if logged := string(must(os.ReadFile(logPath))); strings.Count(logged, cause) != 1 || strings.Contains(logged, "ERROR ") {
				t.Errorf("the log should give the cause once:\n%s", logged)
			}
		})
	}
}

func TestTheDatabasesDefaultsDoNotMatter(t *testing.T) {
	l := newLab(t)
	l.db.Exec(t, `DO $$ BEGIN
		EXECUTE format('ALTER DATABASE %I SET default_transaction_isolation = ''repeatable read''', current_database());
		EXECUTE format('ALTER DATABASE %I SET lock_timeout = 1', current_database());
	END $$`)
	l = l.join(slog.New(slog.DiscardHandler))
	l.work(6, fastest)
	l.succeeds(l.submit(small + `,"realizations":1,"vary":{"inhibition":{"from":0,"to":1,"count":400}}`))
	if failed := l.db.Int(t, `SELECT count(*) FROM river_job WHERE errors IS NOT NULL`); failed > 0 {
		t.Errorf("%d jobs failed", failed)
	}
}
