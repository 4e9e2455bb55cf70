package api_test

import (
	"cmp"
	"net/url"
	"regexp"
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
		"&lt;i&gt;":                             s.get("/"),
		"/cells/299":                            s.get(page + "?page=2&settling=band"),
		"page=2&amp;settling=fluctuation#table": s.get(page + "?page=-4"),
		"Cell 7: sigmoid(0.3,500), λ":           s.get(page + "/cells/7?first=99"),
		"five-options\" selected":               s.get("/new?example=five-options"),
		"<code>dry_run</code>":                  s.get("/docs"),
		"<code>/band</code> must be":            post(422, "run", smallWith(`"band":7`)),
		"line 1, column 2":                      post(400, "run", "{,}"),
		"10 cells, 2,000 realizations":          post(200, "estimate", small),
		"data:image/svg":                        post(200, "fixed-points", small),
		"A[1] -&gt; U @":                        post(200, "check", zealots),
		`<mark id="mark-1">U</mark>`:            post(422, "check", strings.Replace(zealots, "@ U", "@ 2U", 1)),
		"Run again with t_max auto":             s.get(page),
		"bin_width&#34;: 0.2":                   s.get("/new?set=bin_width=0.2&from=" + strings.TrimPrefix(page, "/sweeps/")),
		"No sweep has":                          s.get("/?search=wasps"),
		`<h1 id="the-spec">`:                    s.get("/manual/spec"),
		"<h1>Not Found</h1>":                    s.call(404, "GET", page+"/cells/300", "", "Accept", "text/html"),
	} {
		if !strings.Contains(got.body, want) {
			_, content, _ := strings.Cut(got.body, "</header>")
			t.Errorf("no %s in %s", want, content)
		}
	}
	s.call(303, "POST", page+"/delete", "")
	s.call(404, "GET", page, "")
}

func TestEveryLinkOfTheManualLeadsSomewhere(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	links := regexp.MustCompile(`(?:href|src)="((?:/manual|#)[^"]*)"`)
	pages, seen := []string{"/manual", "/new", "/docs"}, map[string]string{}
	body := func(page string) string {
		if seen[page] == "" {
			seen[page], pages = s.get(page).body, append(pages, page)
		}
		return seen[page]
	}
	for ; len(pages) > 0; pages = pages[1:] {
		for _, link := range links.FindAllStringSubmatch(body(pages[0]), -1) {
			page, anchor, _ := strings.Cut(link[1], "#")
			target := body(cmp.Or(page, pages[0]))
			if anchor != "" && !strings.Contains(target, `id="`+must(url.PathUnescape(anchor))+`"`) {
				t.Errorf("%s links to %s, which is not there", pages[0], link[1])
			}
		}
	}
	if len(seen) < 15 {
		t.Errorf("only %d pages were reached", len(seen))
	}
}
