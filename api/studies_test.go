package api_test

import (
	"fmt"
	"html"
	"math"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"waggle/api"
	"waggle/internal/host/contract"
)

const (
	brief       = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":36,"quorum":0.5},"t_max":30,"realizations":16,"seed":1`
	oneSigmoid  = `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}]`
	twoVariants = `"variants":[{"label":"well mixed"},{"label":"<b id=injected>lattice","space":{"type":"lattice","degree":4}}]`
	threePoints = `"points":{"discovery":[0.1,0.3,0.2],"interdependence":[0.5,0.6,0.4],"quality_1":[7,8,9]}`
)

func specOf(parts ...string) string { return "{" + strings.Join(parts, ",") + "}" }

func TestARatioIsOverTheFirstVariant(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(specOf(brief, oneSigmoid, twoVariants))
	table := as[rows](s.get(path + "/results?ratio=t_quorum")).Rows
	for i, row := range table {
		want := row["t_quorum"].(float64) / table[i%2]["t_quorum"].(float64)
		if math.Abs(row["ratio"].(float64)-want) > 1e-12 || row["ratio_sem"].(float64) > 0 != (i >= 2) {
			t.Errorf("want %v in %v", want, row)
		}
	}
	for _, shown := range []string{path + "/results?format=csv&", path + "/results?format=table&", path[len("/v1"):] + "?"} {
		if body := s.get(shown + "ratio=t_quorum").body; !regexp.MustCompile(`ratio_sem|t_quorum over that of well mixed`).MatchString(body) {
			t.Errorf("no ratio in %s", body)
		}
		if body := s.call(422, "GET", shown+"ratio=speed", "").body; !strings.Contains(body, "choose from") {
			t.Error(body)
		}
	}
	s.call(200, "POST", "/v1/fixed-points", specOf(brief, `"vary":{"discovery":[0,1]}`,
		`"variants":[{"label":"a"},{"label":"b","model":"quality_weighted","parameters":{"noise":0.05}}]`))
}

func TestEveryLinkOfAStudysMenusLeadsToAFigure(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	links := regexp.MustCompile(`<a href="(\?[^"]*)"`)
	for _, c := range []struct{ spec, from, offers string }{
		{specOf(brief, oneSigmoid, twoVariants, `"vary":{"discovery":[0.1,0.2]}`), "?ratio=t_quorum", "by=response"},
		{specOf(brief, `"responses":[]`, threePoints), "?y=quality_1", "z=p_correct"},
		{specOf(brief, oneSigmoid, threePoints), "?figure=curves&x=discovery", "ratio=psi"},
		{specOf(brief, `"responses":[]`, `"points":{"discovery":[0.1,0.3]},"vary":{"quality_1":[7,8]}`), "?figure=curves", "by=points"},
	} {
		path := s.run(c.spec)
		page := s.get(strings.TrimPrefix(path, "/v1") + c.from).body
		if !strings.Contains(page, c.offers) || strings.Contains(page, "<b id=injected>") {
			t.Errorf("%s lacks %s, or has a user's HTML", c.spec, c.offers)
		}
		for _, link := range links.FindAllStringSubmatch(page, -1) {
			s.get(path + "/results" + html.UnescapeString(link[1]) + "&format=svg")
		}
	}
}

func TestALongListOfPointsComesBackByItsDigest(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	var values []string
	for i := range 8000 {
		values = append(values, fmt.Sprint(math.Sqrt(float64(i+1))/100))
	}
	points := `{"interdependence":[` + strings.Join(values, ",") + "]}"
	stored := as[contract.Sweep](s.call(202, "POST", "/v1/sweeps", specOf(brief, `"responses":[],"points":`+points)))
	digest := as[struct{ Points struct{ Digest string } }](answer{body: string(stored.Spec)}).Points.Digest
	if got := s.get("/v1/points/" + digest).body; got != points {
		t.Errorf("got %.100s", got)
	}
	if got := s.get("/v1/points/" + digest + "?format=csv").body; got != "interdependence\n"+strings.Join(values, "\n")+"\n" {
		t.Errorf("got %.100s", got)
	}
	if again := as[contract.Sweep](s.call(202, "POST", "/v1/sweeps", string(stored.Spec))); again.Cells != len(values) {
		t.Errorf("%+v", again)
	}
	if body := s.call(404, "GET", "/v1/graphs/"+digest, "").body; !strings.Contains(body, "/v1/points/") {
		t.Error(body)
	}
	if body := s.call(404, "GET", "/v1/points/0"+digest, "").body; !strings.Contains(body, "no such list") {
		t.Error(body)
	}
}

func TestTheFormShowsTheNotesOfADryRun(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	weighted := `{"parameters":{"quality":[9,10],"interdependence":0.6},"space":{"type":"graph","links":[[0,1,2.5],[1,2,3]]}}`
	form := url.Values{"action": {"estimate"}, "spec": {weighted}}.Encode()
	page := s.call(200, "POST", "/new", form, "Content-Type", "application/x-www-form-urlencoded").body
	if !strings.Contains(page, "Note: Weights are not used") {
		t.Error(page)
	}
}
