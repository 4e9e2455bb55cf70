// Package localpg runs a private Postgres that the Waggle processes of one machine can share. It listens only
// on a Unix socket in a directory that nobody else can enter. The first process to need it starts it, and the
// last to leave stops it.
//
// A machine here is whatever has its own /tmp, so a container is one. Two servers on one data directory
// destroy it, and Postgres guards against that only within a machine. So one machine at a time holds the
// directory, and claim.go keeps the others out.
package localpg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// Config says where the data and the programs are.
type Config struct {
	Dir         string // default: DefaultDir
	Bin         string // a directory with initdb, pg_ctl and postgres; default: search, then download
	DownloadURL string // a mirror of the downloadable builds
	Logger      *slog.Logger

	machine machine // default: thisMachine
}

// Server is one process's share in a running Postgres.
type Server struct {
	URL string

	cluster      *cluster
	logger       *slog.Logger
	turn, users  *flock.Flock
	stopWatching context.CancelFunc
	watching     sync.WaitGroup
}

// DefaultDir is the system's usual place for a user's data.
func DefaultDir() (string, error) {
	base, err := os.UserHomeDir()
	switch runtime.GOOS {
	case "darwin":
		base, err = os.UserConfigDir()
	case "windows":
		base, err = os.UserCacheDir() // local, where the config directory roams
	default:
		if base = filepath.Join(base, ".local", "share"); filepath.IsAbs(os.Getenv("XDG_DATA_HOME")) {
			base, err = os.Getenv("XDG_DATA_HOME"), nil
		}
	}
	if err != nil {
		return "", fmt.Errorf("%w; give --data-dir", err)
	}
	return filepath.Join(base, "waggle"), nil
}

// Start joins the Postgres of a directory, creating and starting it as needed, and starts it again if it dies.
// It fails if another machine holds the directory. It clears the PG… variables of this process.
func Start(ctx context.Context, config Config) (s *Server, err error) {
	if config.Dir == "" {
		if config.Dir, err = DefaultDir(); err != nil {
			return nil, err
		}
	}
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	config.machine = cmp.Or(config.machine, thisMachine())
	if err = clearClientVariables(); err == nil {
		s, err = join(ctx, config)
	}
	if err != nil {
		return nil, fmt.Errorf("the private Postgres in %s: %w", config.Dir, err)
	}
	return s, nil
}

// clearClientVariables removes the settings that are meant for the user's other databases. pgx has no switch to
// ignore them, and a URL cannot override them all.
func clearClientVariables() (err error) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "PG") {
			err = errors.Join(err, os.Unsetenv(name))
		}
	}
	return err
}

// The lock files. The first is exclusive to start or stop, and the second is shared while Postgres is in use.
// The third is held by Postgres's own processes, which can outlive a Waggle that is killed.
const (
	startLock  = "start.lock"
	usersLock  = "users.lock"
	serverLock = "server.lock"
)

// abortTimeout is for stopping a Postgres whose start was interrupted.
const abortTimeout = 5 * time.Second

func join(ctx context.Context, config Config) (*Server, error) {
	if err := os.MkdirAll(config.Dir, 0o700); err != nil {
		return nil, err
	}
	s := &Server{
		logger: config.Logger,
		turn:   flock.New(filepath.Join(config.Dir, startLock)),
		users:  flock.New(filepath.Join(config.Dir, usersLock)),
	}
	lasting, stopWatching := context.WithCancel(context.WithoutCancel(ctx))
	s.stopWatching = stopWatching
	err := s.inTurn(ctx, func() (err error) {
		if s.cluster, err = newCluster(config); err != nil {
			return err
		}
		s.URL = s.cluster.url()
		s.watching.Go(func() { every(lasting, beatInterval, s.cluster.keepClaim) })
		if err = s.cluster.ensureRunning(ctx, false); err == nil {
			return s.users.RLock()
		}
		aborting, cancel := context.WithTimeout(lasting, abortTimeout)
		defer cancel()
		return errors.Join(err, s.leave(aborting))
	})
	if err != nil {
		s.stopWatching()
		s.watching.Wait()
		return nil, err
	}
	s.watching.Go(func() { every(lasting, time.Second, func() { s.revive(lasting) }) })
	return s, nil
}

func every(ctx context.Context, interval time.Duration, work func()) {
	for ticks := time.Tick(interval); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
			work()
		}
	}
}

// noticeAfter is how long a wait goes on before it is logged.
const noticeAfter = 5 * time.Second

func (s *Server) inTurn(ctx context.Context, work func() error) error {
	notice := time.AfterFunc(noticeAfter, func() {
		s.logger.Warn("waiting for another Waggle that is starting or stopping the private Postgres", "lock", s.turn.Path())
	})
	_, err := s.turn.TryLockContext(ctx, 10*time.Millisecond)
	notice.Stop()
	if err != nil {
		return err
	}
	return errors.Join(work(), s.turn.Unlock())
}

// revive starts Postgres if it has stopped.
func (s *Server) revive(ctx context.Context) {
	if s.cluster.listening() {
		return
	}
	s.logger.Warn("the private Postgres has stopped; starting it again")
	err := s.inTurn(ctx, func() error { return s.cluster.ensureRunning(ctx, true) })
	if err != nil && ctx.Err() == nil {
		s.logger.Error("the private Postgres did not start", "error", err)
	}
}

// Close gives up this process's share, and stops Postgres if it was the last.
func (s *Server) Close(ctx context.Context) error {
	s.stopWatching()
	s.watching.Wait()
	return s.inTurn(ctx, func() error { return s.leave(ctx) })
}

func (s *Server) leave(ctx context.Context) error {
	if err := s.users.Unlock(); err != nil {
		return err
	}
	if !s.cluster.isOurs(s.cluster.readHolder()) {
		_ = os.Remove(s.cluster.socketDir) // only if it is empty
		return nil
	}
	if used, err := isLocked(s.users.Path()); used || err != nil {
		return err
	}
	return s.cluster.stop(ctx)
}

// isLocked reports whether a lock is held through any other open file.
func isLocked(path string) (bool, error) {
	lock := flock.New(path)
	if free, err := lock.TryLock(); !free {
		return err == nil, err
	}
	return false, lock.Unlock()
}
