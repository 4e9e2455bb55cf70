package backend

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"

	"waggle/api/internal/problem"
	"waggle/internal/design"
	"waggle/internal/lib/spool"
	"waggle/internal/spec"
)

// graphSlots is how many requests may hold the text of a large graph in memory. They have slots of their own, so that
// no other request waits for them.
const graphSlots = 2

// inGraphSlot runs work that must not wait for a client.
func (b *Backend) inGraphSlot(ctx context.Context, work func() error) error {
	waiting, cancel := context.WithTimeout(ctx, HeavyTimeout)
	defer cancel()
	select {
	case b.graphSlots <- struct{}{}:
		defer func() { <-b.graphSlots }()
		return work()
	case <-waiting.Done():
		return problem.New(http.StatusServiceUnavailable, "too many large graphs or lists of points are being read; try again")
	}
}

// DeliverStored writes a stored graph or list of points whole, and then sends it.
func (b *Backend) DeliverStored(
	ctx context.Context, w http.ResponseWriter, headers http.Header, digest string,
	write func(encoded []byte, w io.Writer) error,
) error {
	answer := spool.Spool{Budget: &b.spooled}
	defer answer.Discard()
	if err := b.inGraphSlot(ctx, func() error {
		encoded, err := b.Store.Graph(ctx, digest)
		if err != nil {
			return err
		}
		return write(encoded, &answer)
	}); err != nil {
		return err
	}
	maps.Copy(w.Header(), headers)
	w.Header().Set("Content-Length", strconv.FormatInt(answer.Size(), 10))
	_, err := answer.WriteTo(Patient(w))
	return err
}

// ReadSpec reads the spec in a request's body.
func (b *Backend) ReadSpec(ctx context.Context, w http.ResponseWriter, r *http.Request) (asked *design.Sweep, err error) {
	err = b.readBody(ctx, w, r, func(text []byte) error {
		asked, err = b.Store.Read(ctx, text)
		return err
	})
	return asked, err
}

// ReadSubmission is ReadSpec for a sweep that will be stored. It also gives the text to keep of it.
func (b *Backend) ReadSubmission(
	ctx context.Context, w http.ResponseWriter, r *http.Request,
) (asked *design.Sweep, written []byte, err error) {
	err = b.readBody(ctx, w, r, func(text []byte) error {
		if asked, err = b.Store.Read(ctx, text); err == nil {
			written = spec.AsWritten(text, asked.JSON())
		}
		return err
	})
	return asked, written, err
}

// readBody hands over the text of a spec, whatever its Content-Type, because plain curl -d sends a form's.
// A body that only a graph or points may make so long waits in a file until it is whole, so a slow client holds no slot.
func (b *Backend) readBody(ctx context.Context, w http.ResponseWriter, r *http.Request, read func(text []byte) error) error {
	if r.ContentLength > spec.MaxBytesWithGraphs {
		return problem.TooLarge
	}
	body := http.MaxBytesReader(w, r.Body, spec.MaxBytesWithGraphs)
	start, err := io.ReadAll(io.LimitReader(body, spec.MaxBytes+1))
	if err != nil {
		return problem.OfBody(err)
	}
	if len(start) <= spec.MaxBytes {
		return read(start)
	}
	rest := spool.Spool{Budget: &b.spooled}
	defer rest.Discard()
	if _, err := io.Copy(&rest, body); errors.Is(err, spool.ErrNoRoom) {
		return problem.Outage("the server's temporary directory has no room for a request this large")
	} else if err != nil {
		return problem.OfBody(err)
	}
	return b.inGraphSlot(ctx, func() error {
		text := bytes.NewBuffer(slices.Grow(start, int(rest.Size())+bytes.MinRead))
		if _, err := rest.WriteTo(text); err != nil {
			return err
		}
		if spec.CheckSize(text.Bytes()) != nil {
			return problem.TooLarge
		}
		return read(text.Bytes())
	})
}
