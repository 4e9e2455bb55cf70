package api

import (
	"context"
	"io"
	"net/http"
	"time"

	"waggle/api/internal/backend"
)

// stream sends an answer while it is read from the database. The time limit is on each wait for the database, and
// does not count the client's time, so a slow client gets a table of any length.
func stream(ctx context.Context, w http.ResponseWriter, write func(context.Context, io.Writer) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(backend.HeavyTimeout, func() { cancel(context.DeadlineExceeded) })
	defer silence.Stop()
	err := write(ctx, untimedWriter{backend.Patient(w), silence})
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// untimedWriter stops a timer for the time of each write, and starts it afresh.
type untimedWriter struct {
	io.Writer
	timer *time.Timer
}

func (w untimedWriter) Write(data []byte) (int, error) {
	w.timer.Stop()
	defer w.timer.Reset(backend.HeavyTimeout)
	return w.Writer.Write(data)
}
