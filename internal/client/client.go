// Package client calls a Waggle server.
package client

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"waggle/internal/contract"
	"waggle/internal/spec"
)

// Client is a server's address and token.
type Client struct {
	URL, Token string
	// Patience is how long a call is repeated while the server or its database is away.
	Patience time.Duration
}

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
		faults[i] = spec.Fault{Pointer: f.Pointer, Detail: f.Detail}
	}
	return faults
}

// Submit stores a sweep. An idempotency key makes its retries safe.
func (c Client) Submit(ctx context.Context, spec []byte) (contract.Sweep, error) {
	return decode[contract.Sweep](c.call(ctx, http.MethodPost, "/v1/sweeps", spec))
}

// Estimate makes a dry run.
func (c Client) Estimate(ctx context.Context, spec []byte) (contract.Estimate, error) {
	return decode[contract.Estimate](c.call(ctx, http.MethodPost, "/v1/sweeps?dry_run=true", spec))
}

// Wait returns a sweep's status when it ends, or after so long.
func (c Client) Wait(ctx context.Context, id string, limit time.Duration) (contract.Sweep, error) {
	return decode[contract.Sweep](c.call(ctx, http.MethodGet, fmt.Sprintf("%s?wait=%g", sweepPath(id), limit.Seconds()), nil))
}

// Active lists the newest sweeps that have not ended.
func (c Client) Active(ctx context.Context) ([]contract.Sweep, error) {
	list, err := decode[contract.SweepList](c.call(ctx, http.MethodGet, "/v1/sweeps?active=true", nil))
	return list.Sweeps, err
}

// Cancel ends a sweep.
func (c Client) Cancel(ctx context.Context, id string) (contract.Sweep, error) {
	return decode[contract.Sweep](c.call(ctx, http.MethodPost, sweepPath(id)+"/cancel", nil))
}

// Fetch copies one of a sweep's tables, such as "results".
func (c Client) Fetch(ctx context.Context, w io.Writer, id, table string, query url.Values) error {
	body, err := c.call(ctx, http.MethodGet, sweepPath(id)+"/"+table+"?"+query.Encode(), nil)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, body)
	return errors.Join(err, body.Close())
}

func sweepPath(id string) string { return "/v1/sweeps/" + url.PathEscape(id) }

func decode[T any](body io.ReadCloser, err error) (answer T, _ error) {
	if err != nil {
		return answer, err
	}
	data, err := io.ReadAll(body)
	if err = errors.Join(err, body.Close()); err == nil && json.Unmarshal(data, &answer) != nil {
		err = errors.New("the answer is not a Waggle server's")
	}
	return answer, err
}

func (c Client) call(ctx context.Context, method, path string, body []byte) (io.ReadCloser, error) {
	key := rand.Text()
	for began := time.Now(); ; {
		answer, err := c.callOnce(ctx, method, path, key, body)
		refusal, refused := errors.AsType[Refusal](err)
		// 502 to 504 come from a proxy, or from a server without its database.
		if err == nil || refused && refusal.Status < http.StatusBadGateway || time.Since(began) >= c.Patience {
			return answer, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(250 * time.Millisecond):
		}
	}
}

func (c Client) callOnce(ctx context.Context, method, path, key string, body []byte) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, strings.TrimRight(c.URL, "/")+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Idempotency-Key", key)
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode >= http.StatusBadRequest {
		refusal := Refusal{contract.Problem{Detail: "the server answered " + response.Status}}
		_ = json.NewDecoder(response.Body).Decode(&refusal) // a proxy's page is no problem document
		if refusal.Status = response.StatusCode; refusal.Status == http.StatusUnauthorized {
			refusal.Detail = "the server needs its token in WAGGLE_TOKEN"
		}
		return nil, refusal
	}
	answer := response.Body
	response.Body = http.NoBody // the caller closes the real one
	return answer, nil
}
