package backend

import (
	"context"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"

	"waggle/internal/lib/spool"
)

const (
	// stallTimeout is how long a client may take nothing before it is dropped.
	stallTimeout = time.Minute
	// sentAtOnce is how much must leave to count as progress.
	sentAtOnce = 16 << 10
	// spoolBytes bounds the computed answers that wait for their clients.
	spoolBytes = 4 << 30
)

// Deliver computes a whole answer as heavy work, and sends it once its slot is free again. The headers are set only
// then, so an error of the computation can still be answered.
func (b *Backend) Deliver(
	ctx context.Context, w http.ResponseWriter, headers http.Header, write func(context.Context, io.Writer) error,
) (begun bool, err error) {
	answer := spool.Spool{Budget: &b.spooled}
	defer answer.Discard()
	if err := b.Heavy(ctx, func(ctx context.Context) error {
		err := write(ctx, cancellable{ctx, &answer})
		if err != nil {
			answer.Discard()
		}
		return err
	}); err != nil {
		return false, err
	}
	maps.Copy(w.Header(), headers)
	w.Header().Set("Content-Length", strconv.FormatInt(answer.Size(), 10))
	_, err = answer.WriteTo(Patient(w))
	return true, err
}

// cancellable stops the formatting of a long table, which takes no context. It lets a short answer through, such as
// most figures, whose work is done by the time that they are written.
type cancellable struct {
	ctx    context.Context
	answer *spool.Spool
}

func (c cancellable) Write(data []byte) (int, error) {
	const short = 1 << 20
	if err := c.ctx.Err(); err != nil && c.answer.Size() > short {
		return 0, err
	}
	return c.answer.Write(data)
}

// Patient gives a writer that waits for a slow reader however long the whole takes, but not for one that has stopped.
func Patient(w http.ResponseWriter) io.Writer { return patientWriter{w} }

type patientWriter struct{ w http.ResponseWriter }

func (p patientWriter) Write(data []byte) (written int, err error) {
	for part := range slices.Chunk(data, sentAtOnce) {
		if err := http.NewResponseController(p.w).SetWriteDeadline(time.Now().Add(stallTimeout)); err != nil {
			return written, err
		}
		n, err := p.w.Write(part)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}
