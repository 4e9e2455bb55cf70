package api

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

// pipeWriter is a response whose bytes go straight to its reader, on synctest's clock.
type pipeWriter struct{ net.Conn }

func (pipeWriter) Header() http.Header { return http.Header{} }
func (pipeWriter) WriteHeader(int)     {}

func TestOnlySilenceEndsAStream(t *testing.T) {
	const pages, pageBytes = 4, 1 << 20
	for name, c := range map[string]struct {
		reads    int           // of a kilobyte a second, before the client stops
		database time.Duration // for a page
		want     error
	}{
		"a client that reads for over an hour": {reads: pages * pageBytes >> 10, database: time.Second},
		"a client that stops":                  {reads: 100, want: os.ErrDeadlineExceeded},
		"a database that hangs":                {database: time.Hour, want: context.DeadlineExceeded},
	} {
		synctest.Test(t, func(t *testing.T) {
			server, client := net.Pipe()
			go func() {
				for range c.reads {
					time.Sleep(time.Second)
					_, _ = io.CopyN(io.Discard, client, 1<<10)
				}
			}()
			err := stream(t.Context(), pipeWriter{server}, func(ctx context.Context, w io.Writer) (err error) {
				for page := 0; page < pages && err == nil; page++ {
					select {
					case <-time.After(c.database):
						_, err = w.Write(make([]byte, pageBytes))
					case <-ctx.Done():
						err = ctx.Err()
					}
				}
				return err
			})
			if !errors.Is(err, c.want) {
				t.Errorf("%s: got %v, want %v", name, err, c.want)
			}
		})
	}
}
