package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// pollInterval replaces pg_ctl's 100 ms, which would be most of the time of a start and of a stop.
	pollInterval  = 3 * time.Millisecond
	startAttempts = 12              // outlast the memory of a killed Postgres, which the system frees late
	startTimeout  = 5 * time.Minute // for recovery after a crash
	// silentTimeout is for a Postgres that lives but does not answer.
	silentTimeout = 20 * time.Second
)

// The postmaster is Postgres's first process. It writes its ID and its start time into two files.
func (c *cluster) pidFile() string        { return filepath.Join(c.data, "postmaster.pid") }
func (c *cluster) socketLockFile() string { return filepath.Join(c.socketDir, socket+".lock") }

// postmaster is the ID of the server that last ran on this machine, or 0. The data directory's file will not do,
// as it may be another machine's.
func (c *cluster) postmaster() (pid int) {
	content, _ := os.ReadFile(c.socketLockFile())
	_, _ = fmt.Sscan(string(content), &pid)
	return pid
}

// ranHere reports whether the server that last opened the data, and has not closed them, was this machine's.
func (c *cluster) ranHere() bool {
	const lines = 3 // the ID, the data directory and the start time
	head := func(path string) string {
		content, _ := os.ReadFile(path)
		if parts := strings.SplitN(string(content), "\n", lines+1); len(parts) > lines {
			return strings.Join(parts[:lines], "\n")
		}
		return ""
	}
	here := head(c.socketLockFile())
	return here != "" && here == head(c.pidFile())
}

// alive reports whether any process of this machine's server is left.
func (c *cluster) alive() (bool, error) {
	if isPostgres(c.postmaster()) {
		return true, nil
	}
	return isLocked(c.file(serverLock))
}

func (c *cluster) listening() bool {
	conn, err := net.DialTimeout("unix", filepath.Join(c.socketDir, socket), time.Second)
	return err == nil && conn.Close() == nil
}

func (c *cluster) ready(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, silentTimeout)
	defer cancel()
	conn, err := pgconn.Connect(ctx, c.url())
	if err != nil {
		return err
	}
	return conn.Close(ctx)
}

// ensureRunning returns once Postgres answers. joined says that this process holds the users' lock itself.
func (c *cluster) ensureRunning(ctx context.Context, joined bool) error {
	if err := c.owner.makePrivate(c.socketDir); err != nil {
		return err
	}
	if err := c.claim(ctx, joined); err != nil {
		return err
	}
	if err := c.create(ctx); err != nil {
		return err
	}
	notice := time.AfterFunc(noticeAfter, func() {
		c.Logger.Warn("waiting for the private Postgres to start", "log", c.file("postgres.log"))
	})
	defer notice.Stop()
	for attempt := 1; ; attempt++ {
		if running, err := c.await(ctx); running || err != nil {
			return err
		}
		if err := c.needBinaries(ctx); err != nil {
			return err
		}
		err := c.start(ctx)
		if err != nil {
			time.Sleep(100 * time.Millisecond)
		} else if running, err := c.await(ctx); running || err != nil {
			return err
		}
		if attempt == startAttempts {
			return errors.Join(fmt.Errorf("it does not start; see %s", c.file("postgres.log")), err)
		}
	}
}

// await waits until the server answers, or until no process of it is left.
func (c *cluster) await(ctx context.Context) (running bool, err error) {
	const startingOrStopping, tooManyConnections = "57P03", "53300"
	began, heard := time.Now(), time.Now()
	for ctx.Err() == nil {
		err := c.ready(ctx)
		refusal, refused := errors.AsType[*pgconn.PgError](err)
		switch {
		case err == nil || refused && refusal.Code == tooManyConnections:
			return true, nil
		case refused && (refusal.Code != startingOrStopping || time.Since(began) > startTimeout):
			return false, err
		case refused:
			heard = time.Now()
		case time.Since(heard) > silentTimeout:
			return false, fmt.Errorf("it runs but does not answer; stop the first process in %s: %w", c.pidFile(), err)
		case !c.listening():
			if alive, err := c.alive(); !alive {
				return false, err
			}
		}
		// Each refusal is a line in the log, so a long recovery is asked less often.
		time.Sleep(pollInterval + min(time.Since(began)/10, time.Second))
	}
	return false, ctx.Err()
}

// start returns when the server listens or has failed, even if ctx is done: only then can it be stopped.
func (c *cluster) start(ctx context.Context) (err error) {
	// Postgres would not start while any process has the ID in these files.
	if err := errors.Join(removeIfThere(c.pidFile()), removeIfThere(c.socketLockFile())); err != nil {
		return err
	}
	ctx, stopWaiting := context.WithCancel(context.WithoutCancel(ctx))
	defer stopWaiting()
	settings := fmt.Sprintf(`-k "%s" -p %s -c listen_addresses= -c max_connections=300 -c log_checkpoints=off`,
		c.socketDir, port)
	cmd := c.command(ctx, c.bin, "pg_ctl", "start", "--silent", "--wait", "-o", settings)
	release, err := bequeathLock(cmd, c.file(serverLock))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release()) }()
	if err := c.recordFiles(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- c.run(cmd, c.data) }()
	for !c.listening() {
		select {
		case err := <-ended:
			return err
		case <-time.After(pollInterval):
		}
	}
	stopWaiting() // ends pg_ctl, but not the server
	<-ended       //nolint:errcheck // it was just ended on purpose
	return nil
}

// stop gives the directory up only once the server is gone. Until then other machines must stay out.
func (c *cluster) stop(ctx context.Context) error {
	if isPostgres(c.postmaster()) {
		if err := c.needBinaries(ctx); err != nil {
			return err
		}
		if err := c.run(c.command(ctx, c.bin, "pg_ctl", "stop", "--silent", "--no-wait", "--mode=fast"), c.data); err != nil {
			return err
		}
	} else if c.listening() {
		return nil // a container that shares our /tmp started it, and its processes are out of reach
	}
	for ; ctx.Err() == nil; time.Sleep(pollInterval) {
		alive, err := c.alive()
		if err != nil {
			return err
		}
		if !alive {
			return errors.Join(c.unclaim(), os.RemoveAll(c.socketDir))
		}
	}
	return ctx.Err()
}

func removeIfThere(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
