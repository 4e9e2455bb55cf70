package api_test

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"waggle/api"
	"waggle/internal/engine"
	"waggle/internal/host/contract"
	"waggle/internal/testkit/pgtest"
)

// holds reports whether now has everything that before had. Later versions may add keys.
func holds(now, before any) bool {
	switch before := before.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for key, value := range before {
			if found, ok := object[key]; !ok || !holds(found, value) {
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

// recording is what a release answered, as tools/snapshot writes it.
type recording struct {
	Answers, Later map[string]any
	Sweeps         map[string]string
	// The first recording has one unfinished sweep and its results in place of Later.
	Unfinished string
	Finishes   any
}

func (s site) wantAnswers(recorded map[string]any) {
	s.Helper()
	if len(recorded) == 0 {
		s.Error("no answers are recorded")
	}
	for path, want := range recorded {
		id, _, _ := strings.Cut(strings.TrimPrefix(path, "/v1/sweeps/"), "/")
		s.get("/v1/sweeps/" + id + "?wait=120")
		got := s.get(path)
		if text, isText := want.(string); isText && got.body != text || !isText && !holds(as[any](got), want) {
			s.Errorf("%s now gives\n%.1500s\nand gave\n%.1500s", path, got.body, must(json.Marshal(want)))
		}
	}
}

// wantSubmissionsKnown sends a release's requests again.
func (s site) wantSubmissionsKnown(requests answer, paths map[string]string) {
	for _, request := range as[[]struct {
		Key, Left string
		Spec      json.RawMessage
	}](requests) {
		body := string(request.Spec)
		again := s.call(202, "POST", "/v1/sweeps", body, "Idempotency-Key", request.Key)
		if again.Get("Location") != paths[request.Key] {
			s.Errorf("the key %q gives another sweep", request.Key)
		}
		s.call(409, "POST", "/v1/sweeps", `{"name":"another",`+body[1:], "Idempotency-Key", request.Key)
		if stored := as[contract.Sweep](again); request.Left == "finished" {
			fresh := as[contract.Sweep](s.get(s.run(string(stored.Spec))))
			reused := fresh.Progress.RealizationsReused > 0
			if fresh.EngineVersion != engine.Version || reused != (stored.EngineVersion == engine.Version) {
				s.Errorf("%q of engine %d runs again as %+v", request.Key, stored.EngineVersion, fresh)
			}
		}
	}
}

// Each directory holds a release's database, taken after a kill, and what that release answered. Never edit one.
func TestDatabasesOfEveryReleaseStillOpen(t *testing.T) {
	t.Parallel()
	for _, release := range must(os.ReadDir("testdata")) {
		t.Run(release.Name(), func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join("testdata", release.Name())
			read := func(name string) answer { return answer{body: string(must(os.ReadFile(filepath.Join(dir, name))))} }
			db := pgtest.New(t)
			db.Exec(t, read("dump.sql").body)
			s := serve(t, db, 1, api.Access{})
			recorded := as[recording](read("answers.json"))
			if recorded.Unfinished != "" {
				recorded.Later = map[string]any{recorded.Unfinished + "/results": recorded.Finishes}
			}
			s.wantAnswers(recorded.Answers)
			s.wantAnswers(recorded.Later)
			if _, err := os.Stat(filepath.Join(dir, "sweeps.json")); !errors.Is(err, fs.ErrNotExist) {
				s.wantSubmissionsKnown(read("sweeps.json"), recorded.Sweeps)
			}
		})
	}
}
