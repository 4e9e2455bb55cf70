package backend

import (
	"context"
	"io"
	"maps"
	"net/http"
	"strconv"

	"waggle/api/internal/problem"
	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/spool"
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
		return problem.New(http.StatusServiceUnavailable, "too many large graphs are being read; try again")
	}
}

// DeliverGraph writes a stored graph whole, and then sends it.
func (b *Backend) DeliverGraph(
	ctx context.Context, w http.ResponseWriter, headers http.Header, digest string,
	write func(*graphfile.Graph, io.Writer) error,
) error {
	answer := spool.Spool{Budget: &b.spooled}
	defer answer.Discard()
	if err := b.inGraphSlot(ctx, func() error {
		encoded, err := b.Store.Graph(ctx, digest)
		if err != nil {
			return err
		}
		graph, err := graphfile.Decode(encoded)
		if err != nil {
			return err
		}
		return write(graph, &answer)
	}); err != nil {
		return err
	}
	maps.Copy(w.Header(), headers)
	w.Header().Set("Content-Length", strconv.FormatInt(answer.Size(), 10))
	_, err := answer.WriteTo(Patient(w))
	return err
}
