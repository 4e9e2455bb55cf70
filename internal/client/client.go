// Package client calls a Waggle server, and checks that each answer is one that such a server would give.
package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"waggle/internal/contract"
)

// Client is a server's address and token.
type Client struct {
	URL, Token string
	// Patience is how long a call is repeated while the server or its database is away.
	Patience time.Duration
}

// Submit stores a sweep. An idempotency key makes its retries safe.
func (c Client) Submit(ctx context.Context, spec []byte) (contract.Sweep, error) {
	r := request{method: http.MethodPost, path: "/v1/sweeps", body: spec, status: http.StatusAccepted}
	return ask(ctx, c, r, isSweep)
}

// Estimate makes a dry run.
func (c Client) Estimate(ctx context.Context, spec []byte) (contract.Estimate, error) {
	r := request{method: http.MethodPost, path: "/v1/sweeps?dry_run=true", body: spec, status: http.StatusOK}
	return ask(ctx, c, r, func(e contract.Estimate) bool { return e.Cells > 0 })
}

// Wait returns a sweep's status when it ends, or after so long.
func (c Client) Wait(ctx context.Context, id string, limit time.Duration) (contract.Sweep, error) {
	return ask(ctx, c, get(fmt.Sprintf("%s?wait=%g", sweepPath(id), limit.Seconds())), isSweep)
}

// Active lists the newest sweeps that have not ended.
func (c Client) Active(ctx context.Context) ([]contract.Sweep, error) {
	list, err := ask(ctx, c, get("/v1/sweeps?active=true"), func(l contract.SweepList) bool { return l.Sweeps != nil })
	return list.Sweeps, err
}

// Cancel ends a sweep.
func (c Client) Cancel(ctx context.Context, id string) (contract.Sweep, error) {
	r := request{method: http.MethodPost, path: sweepPath(id) + "/cancel", status: http.StatusOK}
	return ask(ctx, c, r, func(s contract.Sweep) bool { return isSweep(s) && s.FinishedAt != nil })
}

// Fetch copies one of a sweep's tables, such as "results", in the format that the query names.
func (c Client) Fetch(ctx context.Context, w io.Writer, id, table string, query url.Values) error {
	r := get(sweepPath(id) + "/" + table + "?" + query.Encode())
	r.format = cmp.Or(contract.Format(query.Get("format")), contract.FormatJSON)
	body, err := c.call(ctx, r)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, body)
	return errors.Join(err, body.Close())
}

func get(path string) request {
	return request{method: http.MethodGet, path: path, status: http.StatusOK}
}

func sweepPath(id string) string { return "/v1/sweeps/" + url.PathEscape(id) }

func isSweep(s contract.Sweep) bool { return s.ID != "" && s.State != "" && s.Cells > 0 }
