package api_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"waggle"
	"waggle/api"
	"waggle/examples"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/spec"
	"waggle/internal/testkit/pgtest"
)

func TestASweepFromSubmissionToDeletion(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(smallWith(`"name":"one"`))
	status := as[contract.Sweep](s.get(path))
	if p := status.Progress; status.Name != "one" || status.Cells != 10 || p.RealizationsDone != 2000 || p.Fraction != 1 || *p.EtaSeconds != 0 || status.FinishedAt.Before(*status.StartedAt) {
		t.Errorf("%+v", status)
	}
	if again := s.run(string(status.Spec)); s.get(again+"/results").body != s.get(path+"/results").body {
		t.Error("the spec that was sent back gives other results")
	}
	if state := as[contract.Sweep](s.call(200, "POST", path+"/cancel", "")).State; state != contract.StateSucceeded {
		t.Errorf("cancelling made it %s", state)
	}
	s.call(204, "DELETE", path, "")
	for _, gone := range []string{path, path + "?wait=5", path + "/results", path + "/cells/0/distribution", "/v1/sweeps/1'--", "/v1/nothing"} {
		s.call(404, "GET", gone, "")
	}
	s.call(404, "DELETE", path, "")
	s.call(404, "POST", path+"/cancel", "")
	if allowed := s.call(405, "PUT", "/v1/sweeps", "").Values("Allow"); !slices.Equal(allowed, []string{"GET", "POST"}) {
		t.Errorf("Allow is %v", allowed)
	}
}

func TestResultsArePartialWhileRunningAndAfterCancelling(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	path := s.call(202, "POST", "/v1/sweeps", endless).Get("Location")
	pgtest.Eventually(t, "there is progress", func() bool { return as[contract.Sweep](s.get(path+"?wait=0.1")).Progress.RealizationsDone > 0 })
	if partial := as[rows](s.get(path + "/results")); partial.State != "running" || partial.Rows[0]["psi"] == nil || fmt.Sprint(partial.Rows[4]["warnings"]) != "[not_run]" {
		t.Errorf("%+v", partial)
	}
	cancelled := as[contract.Sweep](s.call(200, "POST", path+"/cancel", ""))
	s.run(small)
	if kept := as[rows](s.get(path + "/results")); kept.State != "cancelled" || kept.Rows[0]["realizations"] != float64(cancelled.Progress.RealizationsDone) {
		t.Errorf("%+v after %+v", kept.Rows[0], cancelled.Progress)
	}
}

func TestWhatIsRefusedOrOnlyTriedStoresNothing(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	if p := as[contract.Problem](s.call(400, "POST", "/v1/sweeps", "{\n  \"seed\": 1,\n]")); p.Line != 3 || p.Column != 1 {
		t.Errorf("%+v", p)
	}
	if p := as[contract.Problem](s.call(422, "POST", "/v1/sweeps", smallWith(`"band":2,"colour":1`))); len(p.Errors) != 2 || p.Errors[1].Pointer != "/band" {
		t.Errorf("%+v", p)
	}
	s.call(413, "POST", "/v1/sweeps", small+strings.Repeat(" ", 1<<20))
	s.call(422, "POST", "/v1/sweeps", "["+strings.Repeat("0,", 200_000)+"0]")
	for _, query := range []string{"", "?dry_run=true"} {
		s.call(422, "POST", "/v1/sweeps"+query, strings.Replace(endless, "1e7", "1e9", 1))
	}
	s.call(400, "POST", "/v1/sweeps?dry_run=maybe", small)
	s.call(400, "POST", "/v1/sweeps", small, "Idempotency-Key", strings.Repeat("k", 256))
	e := as[contract.Estimate](s.call(200, "POST", "/v1/sweeps?dry_run=true", small, "Content-Type", "application/x-www-form-urlencoded"))
	if e.Cells != 10 || e.RealizationsTotal != 2000 || e.Events < 1e6 || e.Events > 1e7 || !(e.CoreSeconds > 0) {
		t.Errorf("%+v", e)
	}
	if stored := s.db.Int(t, `SELECT (SELECT count(*) FROM sweeps) + (SELECT count(*) FROM river_job)`); stored > 0 {
		t.Errorf("%d rows", stored)
	}
}

func TestIdempotencyKey(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	first := s.call(202, "POST", "/v1/sweeps", endless, "Idempotency-Key", "a")
	if again := s.call(202, "POST", "/v1/sweeps", " "+endless, "Idempotency-Key", "a"); again.body != first.body {
		t.Errorf("%s, then %s", first.body, again.body)
	}
	s.call(409, "POST", "/v1/sweeps", small, "Idempotency-Key", "a")
	if other := s.call(202, "POST", "/v1/sweeps", endless, "Idempotency-Key", "b"); other.Get("Location") == first.Get("Location") {
		t.Error("two keys share a sweep")
	}
}

func TestListPagesNewestFirst(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	var last string
	for i := range 5 {
		last = s.call(202, "POST", "/v1/sweeps", smallWith(fmt.Sprintf(`"name":"%d"`, i))).Get("Location")
	}
	s.call(200, "POST", last+"/cancel", "")
	for query, want := range map[string]string{"": "43|21|0|", "&active=true": "32|10|"} {
		got := ""
		for cursor := new(""); cursor != nil; got += "|" {
			page := as[contract.SweepList](s.get("/v1/sweeps?limit=2&cursor=" + *cursor + query))
			for _, status := range page.Sweeps {
				got += status.Name
			}
			cursor = page.Next
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for _, wrong := range []string{"/v1/sweeps?limit=0", "/v1/sweeps?cursor=x", last + "?wait=-1", last + "?wait=NaN", last + "?wait=soon"} {
		s.call(400, "GET", wrong, "")
	}
}

func TestEveryExampleRuns(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	specSchema := must(openapi3.NewLoader().LoadFromData(waggle.OpenAPI)).Components.Schemas["Spec"].Value
	for _, example := range examples.All() {
		t.Log(example.Name)
		plain := must(jsondoc.Parse(example.Spec, len(example.Spec))).Format() // without its comments
		if err := specSchema.VisitJSON(as[map[string]any](answer{body: plain})); err != nil {
			t.Errorf("%s: %v", example.Name, err)
		}
		s.call(200, "POST", "/v1/sweeps?dry_run=true", string(example.Spec))
		checked := must(design.Read(example.Spec))
		// A plane of fixed points can take many seconds, so it is found only where it is the example's purpose.
		if !checked.DependsOnTime && !checked.InSpace && (example.MeanField() || len(checked.Axes) < 2) {
			s.call(200, "POST", "/v1/fixed-points?format=svg", string(example.Spec))
		}
		if example.MeanField() {
			continue
		}
		cheaply := []string{"realizations=4", "t_max=50", "swarm_size=30"}
		if checked.InSpace { // where a swarm's size must suit its lattice, its degrees and its places
			cheaply = []string{"realizations=2", "t_max=5", "bin_width=0.25"}
		}
		path := s.run(string(must(spec.Override(example.Spec, cheaply...))))
		if results := s.get(path + "/results?format=csv").body; strings.Contains(results, "not_run") || strings.Contains(results, "bad_rate") {
			t.Errorf("%s: %s", example.Name, results)
		}
		s.get(path + "/results")
		s.get(path + "/results?format=svg")
	}
	if n := len(examples.All()); n != len(must(filepath.Glob("../examples/*.json"))) {
		t.Errorf("only %d examples can be read", n)
	}
}

func TestTheContractListsWhatTheCodeHas(t *testing.T) {
	schemas := must(openapi3.NewLoader().LoadFromData(waggle.OpenAPI)).Components.Schemas
	var models []string
	for _, m := range model.Models {
		models = append(models, m.Name)
	}
	everyWarning := slices.Compact(slices.Sorted(slices.Values(append(measure.RatioWarnings(), measure.Warnings()...))))
	words := func(list any) []string { return slices.Sorted(strings.FieldsSeq(strings.Trim(fmt.Sprint(list), "[]"))) }
	for _, pair := range [][2]any{
		{schemas["ModelName"].Value.Enum, models},
		{schemas["Response"].Value.Properties["type"].Value.Enum, model.ResponseTypes},
		{schemas["ResultRow"].Value.Properties["warnings"].Value.Items.Value.Enum, everyWarning},
	} {
		if !slices.Equal(words(pair[0]), words(pair[1])) {
			t.Errorf("the contract has %v, and the code %v", pair[0], pair[1])
		}
	}
}

func TestAFullDiskShowsWhereverASweepDoes(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	s.db.Exec(t, `
		CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
		CREATE TRIGGER no_room BEFORE INSERT ON pieces FOR EACH ROW EXECUTE FUNCTION no_room()`)
	path := s.call(202, "POST", "/v1/sweeps", small).Get("Location")
	pgtest.Eventually(t, "the sweep waits", func() bool { return as[contract.Sweep](s.get(path)).Waiting != nil })
	for _, shown := range []answer{s.get(path), s.get(strings.TrimPrefix(path, "/v1")), s.call(503, "GET", "/readyz", "")} {
		if !strings.Contains(shown.body, "disk is full") {
			t.Errorf("no cause in %s", shown.body)
		}
	}
	s.db.Exec(t, `DROP FUNCTION no_room CASCADE`)
	if status := as[contract.Sweep](s.get(path + "?wait=60")); status.State != contract.StateSucceeded || status.Waiting != nil {
		t.Errorf("%+v", status)
	}
}

func TestSweepsAreFoundByPrefixAndByWords(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	first := as[contract.Sweep](s.call(202, "POST", "/v1/sweeps?source=my%1Bbees.json", small))
	if first.Name != "" || first.Title != "my\uFFFDbees.json: les over interdependence" {
		t.Errorf("%+v", first)
	}
	s.get("/v1/sweeps/" + first.ID[:4] + "/results")
	s.call(404, "DELETE", "/v1/sweeps/"+first.ID[:3], "")
	twin := first.ID[:8] + "-0000-0000-0000-000000000000"
	s.db.Exec(t, `INSERT INTO sweeps (id, name, spec, engine_version, fingerprint, cells, realizations_total, cost_total)
		SELECT '`+twin+`', 'Twin', spec, engine_version, fingerprint, cells, realizations_total, cost_total FROM sweeps`)
	s.call(409, "DELETE", "/v1/sweeps/"+first.ID[:8], "")
	for search, want := range map[string]int{"": 2, "BEES+les": 1, "twin": 1, "twin+bees": 0, "%25": 0} {
		if got := len(as[contract.SweepList](s.get("/v1/sweeps?search=" + search)).Sweeps); got != want {
			t.Errorf("%q finds %d", search, got)
		}
	}
	s.call(204, "DELETE", "/v1/sweeps/"+first.ID[:20], "")
}
