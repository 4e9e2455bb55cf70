package localpg

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	superuser = "waggle"
	port      = "5432" // only names the socket
	socket    = ".s.PGSQL." + port
)

// cluster is a Postgres data directory and the means to run it. Its methods that
// change anything are called under the start lock.
type cluster struct {
	Config
	data, socketDir string
	owner           account
	bin             string // found when first needed
}

func newCluster(config Config) (c *cluster, err error) {
	if config.Dir, err = filepath.Abs(config.Dir); err != nil {
		return nil, err
	}
	if config.Dir, err = filepath.EvalSymlinks(config.Dir); err != nil {
		return nil, err
	}
	c = &cluster{Config: config, data: filepath.Join(config.Dir, "postgres")}
	if c.owner, err = accountFor(c.data); err != nil {
		return nil, err
	}
	// A socket's path has about 100 bytes, so it cannot be in the data directory. The
	// secret keeps others from taking its name first, and the path tells copies apart.
	secretFile := filepath.Join(c.Dir, "socket.secret")
	secret, err := os.ReadFile(secretFile)
	if errors.Is(err, fs.ErrNotExist) {
		secret = []byte(rand.Text())
		err = os.WriteFile(secretFile, secret, 0o600)
	}
	c.socketDir = filepath.Join(socketParent(), fmt.Sprintf("waggle-%.8x", sha256.Sum256(append(secret, c.Dir...))))
	return c, err
}

// command runs a Postgres program as the cluster's owner, free of the user's PG* settings.
func (c *cluster) command(ctx context.Context, bin, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(bin, program), args...)
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "PG") || strings.HasPrefix(v, "WAGGLE_")
	}), "LC_ALL=C")
	c.owner.apply(cmd)
	return cmd
}

// run runs a program on a data directory. Its output, and that of a server that
// it leaves behind, goes to the log, whose new lines explain a failure.
func (c *cluster) run(ctx context.Context, data, program string, args ...string) (err error) {
	if c.bin == "" {
		if c.bin, err = c.findBinaries(ctx); err != nil {
			return err
		}
	}
	logPath := filepath.Join(c.Dir, "postgres.log")
	log, err := os.OpenFile(logPath, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	before, err := log.Stat()
	if err != nil {
		return err
	}
	cmd := c.command(ctx, c.bin, program, args...)
	cmd.Stdout, cmd.Stderr = log, log
	if err := c.owner.runOn(cmd, data); err != nil {
		written, _ := os.ReadFile(logPath)
		return fmt.Errorf("%s failed (%w):\n%s", program, err, bytes.TrimSpace(written[min(before.Size(), int64(len(written))):]))
	}
	return nil
}

// create makes the data directory beside its place and then moves it there, so
// that a directory of that name is always whole and is never ours to remove.
func (c *cluster) create(ctx context.Context) error {
	if _, err := os.Lstat(c.data); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	draft, err := os.MkdirTemp(c.Dir, "initdb-")
	if err != nil {
		return err
	}
	if err = c.owner.take(draft); err == nil {
		err = c.run(ctx, draft, "initdb", "--username", superuser, "--auth-local=trust", "--auth-host=reject", "--encoding=UTF8", "--locale=C")
	}
	if err == nil {
		err = os.Rename(draft, c.data)
	}
	return errors.Join(err, os.RemoveAll(draft))
}

func (c *cluster) listening() bool {
	conn, err := net.DialTimeout("unix", filepath.Join(c.socketDir, socket), time.Second)
	return err == nil && conn.Close() == nil
}

func (c *cluster) ready(ctx context.Context) error {
	conn, err := pgconn.Connect(ctx, c.url())
	if err != nil {
		return err
	}
	return conn.Close(ctx)
}

const (
	// startAttempts outlast the children of a killed Postgres, which hold its memory for a moment.
	startAttempts = 12
	startTimeout  = 5 * time.Minute // for recovery after a crash
	// silentTimeout is for a Postgres that lives but does not listen, as while it stops.
	silentTimeout = 20 * time.Second
)

func (c *cluster) ensureRunning(ctx context.Context) error {
	if err := c.create(ctx); err != nil {
		return err
	}
	for began, attempts := time.Now(), 0; ; time.Sleep(100 * time.Millisecond) {
		if err := c.owner.claim(c.socketDir); err != nil {
			return err
		}
		err := c.ready(ctx)
		if err == nil || ctx.Err() != nil || time.Since(began) > startTimeout {
			return err
		}
		if c.listening() {
			continue
		}
		if pid, alive := c.postmaster(); alive && time.Since(began) > silentTimeout {
			return fmt.Errorf("process %d runs it, but not on this machine's socket %s; stop that process", pid, c.socketDir)
		} else if alive {
			continue
		}
		if err = c.start(ctx); err == nil {
			return nil
		}
		if attempts++; attempts == startAttempts || c.bin == "" {
			return errors.Join(err, os.RemoveAll(c.socketDir))
		}
	}
}

func (c *cluster) start(ctx context.Context) error {
	settings := fmt.Sprintf(`-k "%s" -p %s -c listen_addresses= -c max_connections=300 -c log_checkpoints=off`, c.socketDir, port)
	return c.run(ctx, c.data, "pg_ctl", "start", "--silent", "--wait", "--timeout", fmt.Sprint(startTimeout.Seconds()), "-o", settings)
}

func (c *cluster) stop(ctx context.Context) error {
	if _, alive := c.postmaster(); alive {
		if err := c.run(ctx, c.data, "pg_ctl", "stop", "--silent", "--wait", "--mode=fast"); err != nil {
			return err
		}
	}
	return os.RemoveAll(c.socketDir)
}

// postmaster reads the server's process id. Postgres refuses to start while any
// process has that id, so the lock files of one that is known to be dead are removed.
func (c *cluster) postmaster() (pid int, alive bool) {
	lockFile := filepath.Join(c.data, "postmaster.pid")
	content, _ := os.ReadFile(lockFile)
	if _, err := fmt.Sscan(string(content), &pid); err != nil {
		return 0, false
	}
	switch inspect(pid) {
	case postgresProcess:
		return pid, true
	case otherProcess:
		// If these fail, the start fails and says why.
		_, _ = os.Remove(lockFile), os.Remove(filepath.Join(c.socketDir, socket+".lock"))
	case noProcess:
	}
	return pid, false
}

type processKind int

const (
	noProcess processKind = iota
	postgresProcess
	otherProcess // a zombie, or one that got the id after a reboot
)
