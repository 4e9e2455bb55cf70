package api_test

import (
	"strings"
	"testing"

	"waggle/api"
)

const token = "s3cret-t0ken"

func TestTheTokenGuardsAllButHealth(t *testing.T) {
	s := newSite(t, 0, api.Access{Token: token})
	s.get("/healthz")
	s.get("/readyz")
	for _, path := range []string{"/", "/new", "/docs", "/app.js", "/metrics", "/openapi.yaml", "/v1/sweeps", "/v1/sweeps?token=" + token} {
		for _, wrong := range []string{"", "Bearer", "Bearer " + token + "x", "Basic " + token, token} {
			s.call(401, "GET", path, "", "Authorization", wrong, "Cookie", "waggle_session="+token)
		}
		s.call(200, "GET", path, "", "Authorization", "bearer "+token, "Host", "lab.example")
	}
	s.call(401, "POST", "/v1/sweeps", small)
	s.call(401, "GET", "/healthz/../v1/sweeps", "")

	form := []string{"Content-Type", "application/x-www-form-urlencoded"}
	s.call(401, "POST", "/login", "token=wrong", form...)
	var cookie string
	for next, want := range map[string]string{"/new": "/new", "//other.example": "/", "/%5Cother.example": "/", "http:other.example": "/"} {
		login := s.call(303, "POST", "/login", "token="+token+"&next="+next, form...)
		if cookie, _, _ = strings.Cut(login.Get("Set-Cookie"), ";"); login.Get("Location") != want {
			t.Errorf("%s leads to %s", next, login.Get("Location"))
		}
	}
	s.call(200, "GET", "/v1/sweeps", "", "Cookie", cookie)
	s.call(403, "POST", "/v1/sweeps", small, "Cookie", cookie, "Origin", "http://other.example")
	if strings.Contains(s.log.String()+cookie, token) {
		t.Error("the token is in the log or the cookie")
	}
}

func TestOtherSitesCannotReachATokenlessServer(t *testing.T) {
	s := newSite(t, 0, api.Access{Hosts: []string{"lab"}})
	for _, headers := range [][]string{
		{"Host", "other.example"}, {"Host", "localhost.other.example:80"}, {"Host", "192.0.2.1"},
		{"Origin", "http://other.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "image"}, {"Sec-Fetch-Site", "same-site", "Sec-Fetch-Dest", "iframe"},
	} {
		s.call(403, "GET", "/v1/sweeps", "", headers...)
		s.call(403, "POST", "/v1/sweeps", small, headers...)
	}
	link := []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}
	s.call(403, "POST", "/new", "", link...)
	for _, headers := range [][]string{link, {"Host", "localhost:1"}, {"Host", "[::1]:8080"}, {"Host", "LAB"}, {"Origin", s.url}, {"Sec-Fetch-Site", "same-origin"}} {
		s.call(200, "GET", "/", "", headers...)
	}
}

func TestErrorsLeakNothing(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	s.db.Exec(t, `ALTER TABLE sweeps RENAME TO elsewhere`)
	if body := s.call(500, "GET", "/v1/sweeps", "").body; strings.Contains(body, "relation") || !strings.Contains(s.log.String(), "relation") {
		t.Errorf("the answer is %s", body)
	}
}

func TestMetrics(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	s.run(small)
	s.call(202, "POST", "/v1/sweeps", endless)
	metrics := s.get("/metrics").body
	for _, want := range []string{
		`waggle_sweeps{state="succeeded"} 1`, "waggle_worker_slots 1", "waggle_batch_failures_total 0", "waggle_events_per_second ",
		`waggle_http_request_seconds_count{route="POST /v1/sweeps",status="202"} 2`, "waggle_queue_depth ", "waggle_batch_seconds_count ", "waggle_events_total ",
	} {
		if !strings.Contains(metrics, "\n"+want) {
			t.Errorf("no %s", want)
		}
	}
	for _, idle := range []string{"waggle_queue_depth 0\n", "waggle_events_total 0\n"} {
		if strings.Contains(metrics, idle) {
			t.Errorf("got %s", idle)
		}
	}
}
