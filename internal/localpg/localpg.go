// Package localpg runs a private Postgres that several Waggle processes can share.
// It listens only on a Unix socket in a directory that nobody else can enter. The
// first process to need it starts it, and the last to leave stops it.
package localpg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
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
}

// Server is one process's share in a running Postgres.
type Server struct {
	URL string

	cluster      *cluster
	turn, users  *flock.Flock // exclusive to start or stop; shared while in use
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

// Start joins the Postgres of a directory, creating and starting it as needed,
// and starts it again if it dies.
func Start(ctx context.Context, config Config) (s *Server, err error) {
	if config.Dir == "" {
		if config.Dir, err = DefaultDir(); err != nil {
			return nil, err
		}
	}
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	if s, err = join(ctx, config); err != nil {
		return nil, fmt.Errorf("the private Postgres in %s: %w", config.Dir, err)
	}
	ctx, s.stopWatching = context.WithCancel(context.WithoutCancel(ctx))
	s.watching.Go(func() { s.watch(ctx) })
	return s, nil
}

func join(ctx context.Context, config Config) (s *Server, err error) {
	if err := os.MkdirAll(config.Dir, 0o700); err != nil {
		return nil, err
	}
	s = &Server{turn: flock.New(filepath.Join(config.Dir, "start.lock")), users: flock.New(filepath.Join(config.Dir, "users.lock"))}
	return s, s.inTurn(ctx, func() (err error) {
		if s.cluster, err = newCluster(config); err != nil {
			return err
		}
		s.URL = s.cluster.url()
		if err := s.cluster.ensureRunning(ctx); err != nil {
			return err
		}
		return s.users.RLock()
	})
}

func (s *Server) inTurn(ctx context.Context, work func() error) error {
	if _, err := s.turn.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		return err
	}
	return errors.Join(work(), s.turn.Unlock())
}

func (s *Server) watch(ctx context.Context) {
	for ticks := time.Tick(time.Second); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		if s.cluster.listening() {
			continue
		}
		s.cluster.Logger.Warn("the private Postgres has stopped; starting it again")
		if err := s.inTurn(ctx, func() error { return s.cluster.ensureRunning(ctx) }); err != nil && ctx.Err() == nil {
			s.cluster.Logger.Error("the private Postgres did not start", "error", err)
		}
	}
}

// Close gives up this process's share, and stops Postgres if it was the last.
func (s *Server) Close(ctx context.Context) error {
	s.stopWatching()
	s.watching.Wait()
	return s.inTurn(ctx, func() error {
		if err := s.users.Unlock(); err != nil {
			return err
		}
		if last, err := s.users.TryLock(); !last {
			return err
		}
		return errors.Join(s.cluster.stop(ctx), s.users.Unlock())
	})
}

func (c *cluster) url() string {
	query := url.Values{"host": {c.socketDir}, "port": {port}, "user": {superuser}, "sslmode": {"disable"}}
	return "postgres:///postgres?" + query.Encode()
}
