package api_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"waggle/api"
	"waggle/internal/contract"
	"waggle/internal/pgtest"
	"waggle/internal/spec"
)

// holds reports whether now has everything that before had. Later versions may add keys.
func holds(now, before any) bool {
	switch before := before.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for key, value := range before {
			if found, ok := object[key]; !ok || key != "columns" && !holds(found, value) {
				return false
			}
		}
		return true
	case []any:
		list, _ := now.([]any)
		return slices.EqualFunc(list, before, holds)
	}
	return now == before
}

// Each directory holds a release's database and what that release answered. Never edit one.
func TestDatabasesOfEveryReleaseStillOpen(t *testing.T) {
	t.Parallel()
	for _, release := range must(os.ReadDir("testdata")) {
		read := func(name string) answer {
			return answer{body: string(must(os.ReadFile(filepath.Join("testdata", release.Name(), name))))}
		}
		db := pgtest.New(t)
		db.Exec(t, read("dump.sql").body)
		s := serve(t, db, 1, api.Access{})
		recorded := as[struct {
			Answers    map[string]any
			Unfinished string
			Finishes   any
		}](read("answers.json"))
		for path, want := range recorded.Answers {
			if got := s.get(path); !holds(as[any](got), want) {
				t.Errorf("%s: %s now gives %.1000s", release.Name(), path, got.body)
			}
		}
		// The dump was taken after a kill, with a batch in hand.
		status := as[contract.Sweep](s.get(recorded.Unfinished + "?wait=120"))
		if status.EngineVersion == spec.EngineVersion && !holds(as[any](s.get(recorded.Unfinished+"/results")), recorded.Finishes) || status.FinishedAt == nil || len(recorded.Answers) == 0 {
			t.Errorf("%s: the unfinished sweep is now %+v", release.Name(), status)
		}
	}
}
