package api_test

import (
	"fmt"
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"waggle/api"
	"waggle/internal/host/contract"
)

// onGraph is a short sweep in a space of the type graph, with the given keys.
func onGraph(keys string) string {
	return `{"parameters":{"quality":[9,10],"interdependence":0.6},"responses":[],"t_max":2,"realizations":2,"seed":1,` +
		`"space":{"type":"graph",` + keys + `}}`
}

// ringLinks joins each agent to the next, with names of some length.
func ringLinks(agents int, prefix string) string {
	links := make([]string, agents)
	for i := range links {
		links[i] = fmt.Sprintf(`["%s%d","%[1]s%[3]d"]`, prefix, i, (i+1)%agents)
	}
	return `"links":[` + strings.Join(links, ",") + "]"
}

var digestInSpec = regexp.MustCompile(`"digest": ?"([0-9a-f]{64})"`)

func TestALargeGraphIsStoredOnceAndKeptWhileASweepUsesIt(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	stored := func() int { return s.db.Int(t, `SELECT count(*) FROM graphs`) }
	text := onGraph(ringLinks(50_000, "agent ")) // past both 1 MiB and 120,000 values
	if s.call(200, "POST", "/v1/sweeps?dry_run=true", text); stored() != 0 {
		t.Error("a dry run stores its graph")
	}
	first := as[contract.Sweep](s.call(202, "POST", "/v1/sweeps", text, "Idempotency-Key", "k"))
	digest := digestInSpec.FindStringSubmatch(string(first.Spec))[1]
	for _, path := range []string{"/v1/sweeps", "/v1/sweeps/" + first.ID, "/sweeps/" + first.ID, "/"} {
		if body := s.get(path).body; strings.Contains(body, "agent 7") {
			t.Errorf("the graph rides in %s", path)
		}
	}
	for _, same := range []string{text, onGraph(`"digest":"` + digest + `"`)} {
		if again := as[contract.Sweep](s.call(202, "POST", "/v1/sweeps", same, "Idempotency-Key", "k")); again.ID != first.ID {
			t.Error("a repeated request makes another sweep")
		}
	}
	s.call(409, "POST", "/v1/sweeps", onGraph(ringLinks(5000, "")), "Idempotency-Key", "k")

	page := html.UnescapeString(s.get("/new?from=" + first.ID + "&set=t_max=3").body)
	if !strings.Contains(page, digest) || strings.Contains(page, "not stored here") {
		t.Errorf("the form cannot edit the sweep: %s", page)
	}
	form := url.Values{"spec": {string(first.Spec)}, "nonce": {"n"}}.Encode()
	second := s.call(303, "POST", "/new", form, "Content-Type", "application/x-www-form-urlencoded").Get("Location")
	if stored() != 1 {
		t.Errorf("%d graphs are stored", stored())
	}
	s.call(204, "DELETE", "/v1/sweeps/"+first.ID, "")
	if csv := s.get("/v1/graphs/" + digest + "?format=csv").body; strings.Count(csv, "\n") != 50_001 {
		t.Errorf("the CSV is %.200s", csv)
	}
	s.call(204, "DELETE", "/v1"+second, "")
	s.call(404, "GET", "/v1/graphs/"+digest, "")
	if refusal := s.call(422, "POST", "/v1/sweeps", string(first.Spec)).body; !strings.Contains(refusal, "not stored here") {
		t.Error(refusal)
	}
}

func TestAStoredGraphGivesTheSameResultsAndComesBackWhole(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	first := s.run(onGraph(ringLinks(2000, "") + `,"agents":2001,"directed":true`))
	spec := string(as[contract.Sweep](s.get(first)).Spec)
	digest := digestInSpec.FindStringSubmatch(spec)[1]
	space, want := s.get("/v1/graphs/"+digest).body, s.get(first+"/results?format=csv").body
	s.call(204, "DELETE", first, "")

	second := s.run(strings.Replace(onGraph(""), `{"type":"graph",}`, space, 1))
	if got := string(as[contract.Sweep](s.get(second)).Spec); got != spec {
		t.Errorf("the graph that was fetched gives %s, want %s", got, spec)
	}
	if got := s.get(second + "/results?format=csv").body; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDeletingAndSubmittingAtOnceLosesNoGraphAndLeavesNone(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	text := onGraph(ringLinks(2000, ""))
	t.Run("clients", func(t *testing.T) {
		for range 3 {
			t.Run("", func(t *testing.T) {
				t.Parallel()
				s := s
				s.T = t
				for range 15 {
					sweep := as[contract.Sweep](s.call(202, "POST", "/v1/sweeps", text))
					s.get("/v1/graphs/" + digestInSpec.FindStringSubmatch(string(sweep.Spec))[1] + "?format=csv")
					s.call(204, "DELETE", "/v1/sweeps/"+sweep.ID, "")
				}
			})
		}
	})
	if left := s.db.Int(t, `SELECT count(*) FROM graphs`); left != 0 {
		t.Errorf("%d graphs are left", left)
	}
}

func TestWeightsAreNotedAndTheRestOfASpecKeepsItsLimits(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	weighted := onGraph(`"links":[[0,1,2.5],[1,2,{"weight":3}]]`)
	for _, a := range []answer{s.call(200, "POST", "/v1/sweeps?dry_run=true", weighted), s.call(202, "POST", "/v1/sweeps", weighted)} {
		got := as[contract.Estimate](a)
		if len(got.Notes) != 1 || !strings.Contains(got.Notes[0], "Weights are not used") || !strings.Contains(a.body, `"links"`) {
			t.Errorf("got %s", a.body)
		}
	}
	s.call(413, "POST", "/v1/sweeps", onGraph(ringLinks(5000, ""))+strings.Repeat(" ", 1<<20))
	s.call(400, "POST", "/v1/sweeps", onGraph(ringLinks(100_000, "")+"]"))
}
