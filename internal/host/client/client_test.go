package client_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"waggle/internal/host/client"
)

func serve(t *testing.T, handle http.HandlerFunc) string {
	server := httptest.NewServer(handle)
	t.Cleanup(server.Close)
	return server.URL
}

func answering(status int, contentType, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// acceptsSpecs answers as the real server does, where a GET of the same path is the list.
func acceptsSpecs(w http.ResponseWriter, r *http.Request) {
	if body, _ := io.ReadAll(r.Body); r.Method == http.MethodPost && string(body) == "spec" {
		answering(202, "application/json", `{"id":"a","state":"queued","cells":5}`)(w, r)
		return
	}
	answering(200, "application/json", `{"sweeps":[],"next":null}`)(w, r)
}

// patient would outlast the test if it tried again.
func patient(t *testing.T, server string) (context.Context, client.Client) {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	t.Cleanup(cancel)
	return ctx, client.Client{URL: server, Token: "t", Patience: time.Hour}
}

func TestARedirectIsFollowedOnlyIfTheRequestSurvivesIt(t *testing.T) {
	target := serve(t, acceptsSpecs)
	for status, survives := range map[int]bool{301: false, 302: false, 303: false, 307: true, 308: true} {
		ctx, c := patient(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, target+r.URL.RequestURI(), status)
		}))
		sweep, err := c.Submit(ctx, []byte("spec"), "")
		if survives && sweep.Cells != 5 || !survives && (err == nil || !strings.HasSuffix(err.Error(), "use --server "+target)) {
			t.Errorf("%d gives %+v, %v", status, sweep, err)
		}
		if _, err := c.Active(ctx); err != nil {
			t.Errorf("a GET does not pass a %d: %v", status, err)
		}
	}
}

func TestRedirectsThatLoseSomething(t *testing.T) {
	target := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the redirect was followed") })
	for location, want := range map[string]string{
		target + "/v1/sweeps": "use --server " + target, // the query
		target + "/sign-in":   "not a Waggle server's route",
		strings.Replace(target, "127.0.0.1", "localhost", 1) + "/v1/sweeps?dry_run=true": "use --server http://localhost", // the token
		"/v1/sweeps?dry_run=true": "without end",
	} {
		ctx, c := patient(t, serve(t, http.RedirectHandler(location, http.StatusPermanentRedirect).ServeHTTP))
		if _, err := c.Estimate(ctx, []byte("spec")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", location, err)
		}
	}
}

func TestAnotherServiceIsNotTakenForWaggle(t *testing.T) {
	for name, handle := range map[string]http.HandlerFunc{
		"a page":        answering(200, "text/html", "<h1>Sign in</h1>"),
		"other JSON":    answering(200, "application/json", `{"ok":true}`),
		"an acceptance": answering(202, "application/json", `{}`),
		"nothing":       answering(204, "", ""),
		"no location":   answering(301, "text/html", ""),
	} {
		ctx, c := patient(t, serve(t, handle))
		var table strings.Builder
		_, submit := c.Submit(ctx, nil, "")
		_, estimate := c.Estimate(ctx, nil)
		_, wait := c.Wait(ctx, "a", 0)
		_, active := c.Active(ctx)
		_, cancel := c.Cancel(ctx, "a")
		fetch := c.Fetch(ctx, &table, "a", "results", url.Values{"format": {"csv"}})
		for i, err := range []error{submit, estimate, wait, active, cancel, fetch} {
			if err == nil || !strings.Contains(err.Error(), "does not answer as a Waggle server") || table.Len() > 0 {
				t.Errorf("%s, call %d: %v", name, i, err)
			}
		}
	}
}

func TestATokenIsTrimmedOrRefusedAndNeverShown(t *testing.T) {
	ctx, c := patient(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		if got := r.Header.Get("Authorization"); got != "Bearer s3cret" {
			t.Errorf("the server got %q", got)
		}
		acceptsSpecs(w, r)
	}))
	c.Token = " s3cret\r\n"
	if _, err := c.Active(ctx); err != nil {
		t.Error(err)
	}
	c.Token = "s3cret\nmore"
	if _, err := c.Active(ctx); err == nil || !strings.Contains(err.Error(), "WAGGLE_TOKEN") || strings.Contains(err.Error(), "s3cret") {
		t.Errorf("got %v", err)
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func TestATableIsTakenWholeBeforeItsReaderCanStall(t *testing.T) {
	const size = 32 << 20 // more than a socket's buffers take
	sent, got := make(chan struct{}), 0
	ctx, c := patient(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		answering(200, "application/json", strings.Repeat(" ", size))(w, r)
		close(sent)
	}))
	err := c.Fetch(ctx, writerFunc(func(data []byte) (int, error) {
		select {
		case <-sent:
			got += len(data)
			return len(data), nil
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}), "a", "results", nil)
	if err != nil || got != size {
		t.Errorf("%d bytes: %v", got, err)
	}
}
