package api_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"waggle/api"
	"waggle/internal/host/client"
	"waggle/internal/host/contract"
)

func (s site) wantTooOld(status int, paths ...string) {
	s.Helper()
	for _, path := range paths {
		if body := s.call(status, "GET", path, "", "Accept", "text/html").body; !strings.Contains(body, "too old") {
			s.Errorf("%s: %s", path, body)
		}
	}
}

func TestASweepOfALaterReleaseSaysThatThisOneIsTooOld(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		change   string
		onlyRows bool // its spec can be read
	}{
		"engine": {change: `UPDATE sweeps SET engine_version = engine_version + 1`},
		"spec":   {change: `UPDATE sweeps SET spec = ('{"arena":{"width":3},' || substr(spec::text, 2))::json`},
		"tally":  {change: `UPDATE pieces SET tally = set_byte(tally, 0, 99)`, onlyRows: true},
	} {
		t.Run(name, func(t *testing.T) {
			writer := newSite(t, 1, api.Access{})
			path := writer.run(smallWith(`"responses":[]`))
			id := strings.TrimPrefix(path, "/v1/sweeps/")
			writer.db.Exec(t, c.change)
			s := serve(t, writer.db, 0, api.Access{})
			s.wantTooOld(409, path+"/results", path+"/results?format=csv", path+"/results?format=table",
				path+"/results?format=svg", path+"/cells/0/distribution", "/sweeps/"+id, "/sweeps/"+id+"/cells/0")
			if !c.onlyRows {
				s.wantTooOld(409, path+"/cells/0/trajectories", path+"/cells/0/time-course", path+"/cells/0/realizations",
					"/new?from="+id)
			}
			command := client.Client{URL: s.url, Patience: time.Hour}
			if err := command.Fetch(t.Context(), io.Discard, id, "results", nil); err == nil || !strings.Contains(err.Error(), "too old") {
				t.Errorf("the command line says %v", err)
			}
			// A later spec is outside this release's contract, which the site's own calls check.
			var listed []contract.Sweep
			status := must(command.Cancel(t.Context(), id))
			for found, err := range command.List(t.Context(), client.Filter{}) {
				listed = append(listed, must(found, err))
			}
			if len(listed) != 1 || status.ID != id || must(command.Status(t.Context(), id)).ID != id || !strings.Contains(s.get("/").body, id) {
				t.Errorf("the list is %v, and the status %v", listed, status)
			}
			s.call(204, "DELETE", path, "")
		})
	}
}

func TestAMigrationUnderARunningProcess(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	path := s.run(small)
	want := s.get(path + "/results").body
	s.get("/v1/sweeps")

	// Each connection's prepared statements now have results of another type.
	s.db.Exec(t, `INSERT INTO waggle_migration (version_id, is_applied) VALUES (999, true);
		ALTER TABLE sweeps ADD later text, ALTER cells TYPE bigint; ALTER TABLE pieces ALTER count TYPE bigint`)
	if s.get("/v1/sweeps"); s.get(path+"/results").body != want {
		t.Error("the results have changed")
	}
	s.run(smallWith(`"name":"after"`))

	s.db.Exec(t, `ALTER TABLE sweeps RENAME source TO origin`)
	s.wantTooOld(503, path, path+"/results", "/v1/sweeps", "/")
	if body := s.call(503, "POST", "/v1/sweeps", small).body; !strings.Contains(body, "schema version 999") {
		t.Error(body)
	}
}
