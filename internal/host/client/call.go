package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"time"

	"waggle/internal/host/contract"
	"waggle/internal/spec"
)

// Refusal is an error that the server answered with.
type Refusal struct{ contract.Problem }

func (r Refusal) Error() string { return r.Detail }

// Unwrap gives the faults of a spec, if that is what was wrong.
func (r Refusal) Unwrap() error {
	if len(r.Errors) == 0 {
		return nil
	}
	faults := make(spec.Faults, len(r.Errors))
	for i, f := range r.Errors {
		faults[i] = spec.Fault{Pointer: f.Pointer, Column: f.Column, Detail: f.Detail}
	}
	return faults
}

// strangeAnswer is one that a Waggle server would not give. It comes from a proxy, a login page or another service.
type strangeAnswer struct{ error }

func strangef(format string, args ...any) error { return strangeAnswer{fmt.Errorf(format, args...)} }

// request is a call, and the only answer that counts as its success.
type request struct {
	method, path string
	body         []byte
	status       int
	contentType  string // of the answer, or empty if that has no body
}

const (
	retryPause   = 250 * time.Millisecond
	maxRedirects = 10
)

// call repeats a request while the server is away. The caller closes the body.
func (c Client) call(ctx context.Context, r request) (io.ReadCloser, error) {
	if c.Token = strings.TrimSpace(c.Token); strings.ContainsFunc(c.Token, unfitForHeader) {
		return nil, errors.New("the token has a line break or another control character in it; check WAGGLE_TOKEN")
	}
	key := rand.Text()
	began := time.Now()
	for attempt := 1; ; attempt++ {
		body, err := c.callOnce(ctx, r, key)
		if err == nil || !mayPass(err) || time.Since(began) >= c.Patience {
			return body, err
		}
		if attempt == 1 && c.Notify != nil && ctx.Err() == nil {
			c.Notify(err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(retryPause):
		}
	}
}

func unfitForHeader(c rune) bool { return c < ' ' && c != '\t' || c == 0x7f }

// mayPass reports whether the same call may work later. 502 to 504 come from a proxy, or from a server
// without its database.
func mayPass(err error) bool {
	if refusal, refused := errors.AsType[Refusal](err); refused {
		return refusal.Status >= http.StatusBadGateway
	}
	_, strange := errors.AsType[strangeAnswer](err)
	return !strange
}

func (c Client) callOnce(ctx context.Context, r request, key string) (io.ReadCloser, error) {
	sent, err := http.NewRequestWithContext(ctx, r.method, strings.TrimRight(c.URL, "/")+r.path, bytes.NewReader(r.body))
	if err != nil {
		return nil, err
	}
	sent.Header.Set("Idempotency-Key", key)
	if c.Token != "" {
		sent.Header.Set("Authorization", "Bearer "+c.Token)
	}
	response, err := (&http.Client{Transport: transport, CheckRedirect: checkRedirect}).Do(sent)
	if strange, ok := errors.AsType[strangeAnswer](err); ok {
		return nil, strange
	} else if err != nil {
		return nil, err
	}
	if err := c.check(r, response); err != nil {
		return nil, errors.Join(err, response.Body.Close())
	}
	return response.Body, nil
}

// checkRedirect follows a redirect only if it is still the same request. net/http turns a POST or a DELETE into a
// GET after a 301, 302 or 303, and drops the token on the way to another host. A query that is lost would turn a
// dry run into a real one.
func checkRedirect(next *http.Request, earlier []*http.Request) error {
	first := earlier[0]
	if len(earlier) >= maxRedirects {
		return strangef("%s redirects without end", first.URL.Host)
	}
	if next.Method == first.Method && next.URL.RawQuery == first.URL.RawQuery &&
		next.Header.Get("Authorization") == first.Header.Get("Authorization") {
		return nil
	}
	if server, _, found := strings.Cut(next.URL.Redacted(), "/v1/"); found {
		return strangef("%s redirects to %s, and the request would not arrive whole; use --server %[2]s",
			first.URL.Host, server)
	}
	return strangef("%s redirects to %s, which is not a Waggle server's route", first.URL.Host, next.URL.Redacted())
}

// check returns nil for the status and the type of body that a request should get.
func (c Client) check(r request, response *http.Response) error {
	if response.StatusCode >= http.StatusBadRequest {
		refusal := Refusal{contract.Problem{Detail: "the server answered " + response.Status}}
		_ = json.NewDecoder(response.Body).Decode(&refusal) // a proxy's page is no problem document
		refusal.Status = response.StatusCode
		if refusal.Status == http.StatusUnauthorized {
			refusal.Detail = "the server needs its token in WAGGLE_TOKEN"
		}
		return refusal
	}
	got, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	want, _, _ := mime.ParseMediaType(r.contentType)
	if response.StatusCode != r.status || r.contentType != "" && got != want {
		return c.notWaggle(fmt.Sprintf("it answered a %s with %s and %s", r.method, response.Status, cmp.Or(got, "no type")))
	}
	return nil
}

func (c Client) notWaggle(sign string) error {
	return strangef("%s does not answer as a Waggle server does: %s", c.URL, sign)
}

// ask makes a call whose answer is JSON, and checks that the answer is the one that was asked for.
func ask[T any](ctx context.Context, c Client, r request, fits func(T) bool) (T, error) {
	var answer T
	r.contentType = contract.FormatJSON.ContentType()
	body, err := c.call(ctx, r)
	if err != nil {
		return answer, err
	}
	data, err := io.ReadAll(body)
	if err := errors.Join(err, body.Close()); err != nil {
		return answer, err
	}
	if json.Unmarshal(data, &answer) != nil || !fits(answer) {
		return answer, c.notWaggle("its JSON is not what was asked for")
	}
	return answer, nil
}
