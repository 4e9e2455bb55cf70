// Package client calls a Waggle server, and checks that each answer is one that such a server would give.
package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"time"

	"waggle/internal/host/archive"
	"waggle/internal/host/contract"
	"waggle/internal/lib/spool"
)

// Client is a server's address and token.
type Client struct {
	URL, Token string
	// Patience is how long a call is repeated while the server or its database is away.
	Patience time.Duration
	// Notify, if it is set, is told once of each call that is being repeated, and why.
	Notify func(error)
}

// Submit stores a sweep, with the name of the spec's file or an empty one. An idempotency key makes its retries safe.
func (c Client) Submit(ctx context.Context, spec []byte, source string) (contract.Sweep, error) {
	path := "/v1/sweeps?source=" + url.QueryEscape(source)
	return ask(ctx, c, request{method: http.MethodPost, path: path, body: spec, status: http.StatusAccepted}, isSweep)
}

// Estimate makes a dry run.
func (c Client) Estimate(ctx context.Context, spec []byte) (contract.Estimate, error) {
	r := request{method: http.MethodPost, path: "/v1/sweeps?dry_run=true", body: spec, status: http.StatusOK}
	return ask(ctx, c, r, func(e contract.Estimate) bool { return e.Cells > 0 })
}

// Status returns a sweep by its ID, or by the start of it.
func (c Client) Status(ctx context.Context, id string) (contract.Sweep, error) {
	return ask(ctx, c, get(sweepPath(id)), isSweep)
}

// Wait returns a sweep's status when it ends, or after so long.
func (c Client) Wait(ctx context.Context, id string, limit time.Duration) (contract.Sweep, error) {
	return ask(ctx, c, get(fmt.Sprintf("%s?wait=%g", sweepPath(id), limit.Seconds())), isSweep)
}

// Filter narrows the list of sweeps.
type Filter struct {
	Search     string // words that must all occur in a sweep's ID, source or spec
	ActiveOnly bool
}

// List yields sweeps, newest first, and stops after an error.
func (c Client) List(ctx context.Context, filter Filter) iter.Seq2[contract.Sweep, error] {
	return func(yield func(contract.Sweep, error) bool) {
		for cursor := new(""); cursor != nil; {
			page, err := c.page(ctx, filter, *cursor)
			if err != nil {
				yield(contract.Sweep{}, err)
				return
			}
			for _, status := range page.Sweeps {
				if !yield(status, nil) {
					return
				}
			}
			cursor = page.Next
		}
	}
}

func (c Client) page(ctx context.Context, filter Filter, cursor string) (contract.SweepList, error) {
	query := url.Values{"cursor": {cursor}, "search": {filter.Search}, "active": {strconv.FormatBool(filter.ActiveOnly)}}
	return ask(ctx, c, get("/v1/sweeps?"+query.Encode()), func(page contract.SweepList) bool {
		return page.Sweeps != nil && (page.Next == nil || *page.Next != cursor)
	})
}

// Active lists the newest sweeps that have not ended.
func (c Client) Active(ctx context.Context) ([]contract.Sweep, error) {
	page, err := c.page(ctx, Filter{ActiveOnly: true}, "")
	return page.Sweeps, err
}

// Delete removes a sweep and its results.
func (c Client) Delete(ctx context.Context, id string) error {
	body, err := c.call(ctx, request{method: http.MethodDelete, path: sweepPath(id), status: http.StatusNoContent})
	if err != nil {
		return err
	}
	return body.Close()
}

// Cancel ends a sweep.
func (c Client) Cancel(ctx context.Context, id string) (contract.Sweep, error) {
	r := request{method: http.MethodPost, path: sweepPath(id) + "/cancel", status: http.StatusOK}
	return ask(ctx, c, r, func(s contract.Sweep) bool { return isSweep(s) && s.FinishedAt != nil })
}

// Fetch copies one of a sweep's tables, such as "results", in the format that the query names.
// Nothing is written until all of it has arrived.
func (c Client) Fetch(ctx context.Context, w io.Writer, id, table string, query url.Values) error {
	r := get(sweepPath(id) + "/" + table + "?" + query.Encode())
	r.contentType = cmp.Or(contract.Format(query.Get("format")), contract.FormatJSON).ContentType()
	body, err := c.call(ctx, r)
	if err != nil {
		return err
	}
	// The server drops a client that stops reading, as this one would behind a pager.
	var whole spool.Spool
	defer whole.Discard()
	_, err = io.Copy(&whole, body)
	if err := errors.Join(err, body.Close()); err != nil {
		return fmt.Errorf("the answer did not arrive whole: %w", err)
	}
	_, err = whole.WriteTo(w)
	return err
}

// Export copies a sweep's archive into an empty file as it arrives, and returns what the archive says of itself.
func (c Client) Export(ctx context.Context, file *os.File, id string) (archive.Manifest, error) {
	r := get(sweepPath(id) + "/export")
	r.contentType = archive.ContentType
	body, err := c.call(ctx, r)
	if err != nil {
		return archive.Manifest{}, err
	}
	size, err := io.Copy(file, body)
	if err := errors.Join(err, body.Close()); err != nil {
		return archive.Manifest{}, fmt.Errorf("the archive did not arrive whole: %w", err)
	}
	manifest, err := archive.ReadManifest(file, size)
	if err != nil {
		return manifest, c.notWaggle("its archive cannot be read: " + err.Error())
	}
	return manifest, nil
}

func get(path string) request {
	return request{method: http.MethodGet, path: path, status: http.StatusOK}
}

func sweepPath(id string) string { return "/v1/sweeps/" + url.PathEscape(id) }

func isSweep(s contract.Sweep) bool { return s.ID != "" && s.State != "" && s.Cells > 0 }
