package api_test

import (
	"net/url"
	"strings"
	"testing"

	"waggle/api"
)

func TestPagesWorkWithoutAScript(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	post := func(status int, action, spec string) answer {
		t.Helper()
		form := url.Values{"action": {action}, "spec": {spec}, "nonce": {"n"}}
		return s.call(status, "POST", "/new", form.Encode(), "Content-Type", "application/x-www-form-urlencoded")
	}
	long := `{"name":"<i>","parameters":{"quality":[9,10],"swarm_size":9},"vary":{"interdependence":{"from":0,"to":1,"count":60}},"realizations":2,"t_max":9}`
	page := post(303, "run", long).Get("Location")
	if twice := post(303, "run", long).Get("Location"); twice != page {
		t.Error("a double click submits twice")
	}
	s.get("/v1" + page + "?wait=60")
	for want, got := range map[string]answer{
		"&lt;i&gt;":                    s.get("/"),
		"/cells/299":                   s.get(page + "?page=2&settling=band"),
		"page=2#table":                 s.get(page + "?page=-4"),
		"Cell 7: sigmoid(0.3,500), λ":  s.get(page + "/cells/7?first=99"),
		"five-options\" selected":      s.get("/new?example=five-options"),
		"<code>dry_run</code>":         s.get("/docs"),
		"<code>/band</code> must be":   post(422, "run", smallWith(`"band":7`)),
		"line 1, column 2":             post(400, "run", "{,}"),
		"10 cells, 2,000 realizations": post(200, "estimate", small),
		"data:image/svg":               post(200, "fixed-points", small),
		"<h1>Not Found</h1>":           s.call(404, "GET", page+"/cells/300", "", "Accept", "text/html"),
	} {
		if !strings.Contains(got.body, want) {
			t.Errorf("no %s in %s", want, got.body)
		}
	}
	s.call(303, "POST", page+"/delete", "")
	s.call(404, "GET", page, "")
}
