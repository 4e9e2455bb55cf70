package localpg

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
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

// file is the path of a file in Waggle's directory, which has the data directory in it.
func (c *cluster) file(name string) string { return filepath.Join(c.Dir, name) }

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
	secretFile := c.file("socket.secret")
	secret, err := os.ReadFile(secretFile)
	if errors.Is(err, fs.ErrNotExist) {
		secret = []byte(rand.Text())
		err = os.WriteFile(secretFile, secret, 0o600)
	}
	name := fmt.Sprintf("waggle-%.8x", sha256.Sum256(append(secret, c.Dir...)))
	c.socketDir = filepath.Join(c.machine.temporary, name)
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

// needBinaries sets bin.
func (c *cluster) needBinaries(ctx context.Context) (err error) {
	if c.bin == "" {
		c.bin, err = c.findBinaries(ctx)
	}
	return err
}

// run runs a command on a data directory. Its output, and that of a server that
// it leaves behind, goes to the log, whose new lines explain a failure.
func (c *cluster) run(cmd *exec.Cmd, data string) (err error) {
	logPath := c.file("postgres.log")
	log, err := os.OpenFile(logPath, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	before, err := log.Stat()
	if err != nil {
		return err
	}
	cmd.Stdout, cmd.Stderr = log, log
	if err := c.owner.runOn(cmd, data); err != nil {
		written, _ := os.ReadFile(logPath)
		written = written[min(before.Size(), int64(len(written))):]
		return fmt.Errorf("%s failed (%w):\n%s", filepath.Base(cmd.Path), err, bytes.TrimSpace(written))
	}
	return nil
}

// create makes the data directory beside its place and then moves it there, so
// that a directory of that name is always whole and is never ours to remove.
func (c *cluster) create(ctx context.Context) error {
	if _, err := os.Lstat(c.data); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := c.needBinaries(ctx); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(c.Dir, "initdb-")
	if err != nil {
		return err
	}
	if err = c.owner.take(draft); err == nil {
		// It takes about a second. Killed, it would leave a child that goes on writing.
		err = c.run(c.command(context.WithoutCancel(ctx), c.bin, "initdb", "--username", superuser,
			"--auth-local=trust", "--auth-host=reject", "--encoding=UTF8", "--locale=C"), draft)
	}
	if err == nil {
		err = os.Rename(draft, c.data)
	}
	return errors.Join(err, os.RemoveAll(draft))
}

func (c *cluster) url() string {
	query := url.Values{"host": {c.socketDir}, "port": {port}, "user": {superuser}, "sslmode": {"disable"}}
	// Postgres's URLs take a plus for a plus, where a web form takes it for a space.
	return "postgres:///postgres?" + strings.ReplaceAll(query.Encode(), "+", "%20")
}
