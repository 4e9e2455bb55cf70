//go:build unix

package localpg

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

func start(t *testing.T, dir string) *Server {
	t.Helper()
	s, err := Start(t.Context(), Config{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func query(t *testing.T, s *Server, sql string) (answer string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), s.URL)
	check(t, err)
	rows, _ := conn.Query(t.Context(), sql)
	values, err := pgx.CollectRows(rows, pgx.RowTo[string])
	check(t, err)
	check(t, conn.Close(t.Context()))
	return strings.Join(values, ",")
}

func TestProcessesShareAPrivateServerThatKeepsItsData(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "it's a "+strings.Repeat("long ", 25), "path")
	first, second := start(t, dir), start(t, dir)
	query(t, first, `CREATE TABLE kept AS SELECT 'yes' AS word`)
	info, err := os.Stat(first.cluster.socketDir)
	if check(t, err); info.Mode().Perm() != 0o700 || query(t, first, `SHOW listen_addresses`) != "" {
		t.Error("others can reach it")
	}
	check(t, first.Close(t.Context()))
	query(t, second, `SELECT word FROM kept`)
	if check(t, second.Close(t.Context())); second.cluster.listening() {
		t.Error("it outlives its last user")
	}
	again := start(t, dir)
	if got := query(t, again, `SELECT word FROM kept`); got != "yes" {
		t.Errorf("got %q", got)
	}
	check(t, again.Close(t.Context()))
}

func TestItStartsAgainAfterAKill(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := start(t, dir)
	query(t, s, `CREATE TABLE kept AS SELECT 'yes' AS word`)
	killed := s.cluster.postmaster()
	lockFile := filepath.Join(s.cluster.data, "postmaster.pid")
	stale, err := os.ReadFile(lockFile)
	check(t, err)
	check(t, syscall.Kill(killed, syscall.SIGKILL))
	for deadline := time.Now().Add(time.Minute); isPostgres(killed) || s.cluster.ready(t.Context()) != nil; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("it stays down")
		}
	}
	check(t, s.Close(t.Context()))

	// After a reboot, the old process id can belong to anything.
	other := s.cluster.command(t.Context(), "", "sleep", "60")
	check(t, other.Start())
	_, rest, _ := strings.Cut(string(stale), "\n")
	check(t, s.cluster.owner.makePrivate(s.cluster.socketDir))
	for _, path := range []string{lockFile, s.cluster.socketLockFile()} {
		check(t, os.WriteFile(path, []byte(strconv.Itoa(other.Process.Pid)+"\n"+rest), 0o644))
	}
	s = start(t, dir)
	if got := query(t, s, `SELECT word FROM kept`); got != "yes" {
		t.Errorf("got %q", got)
	}
	check(t, s.Close(t.Context()))
}

func TestDataThatItCannotOpenAreLeftAlone(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]string{"PG_VERSION": "Postgres 9, which wrote the data", "thesis.tex": "no Postgres data directory"} {
		dir := t.TempDir()
		data := filepath.Join(dir, "postgres")
		check(t, os.Mkdir(data, 0o700))
		check(t, os.WriteFile(filepath.Join(data, file), []byte("9.6\n"), 0o600))
		if _, err := Start(t.Context(), Config{Dir: dir}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", file, err)
		}
		if entries, _ := os.ReadDir(data); len(entries) != 1 {
			t.Errorf("%s: the directory now holds %v", file, entries)
		}
	}
}

func TestTheUsersPostgresVariablesAreIgnored(t *testing.T) {
	for name, value := range map[string]string{
		"PGOPTIONS": "--search_path=lab", "PGCHANNELBINDING": "require", "PGSERVICE": "undefined",
		"PGTARGETSESSIONATTRS": "standby", "PGREQUIREAUTH": "gss",
	} {
		t.Setenv(name, value)
	}
	s := start(t, t.TempDir())
	query(t, s, `CREATE TABLE kept AS SELECT 'yes' AS word`)
	check(t, s.Close(t.Context()))
}

func TestARefusalIsNotRetriedAndLeavesNothingRunning(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := start(t, dir)
	check(t, s.Close(t.Context()))
	check(t, os.WriteFile(filepath.Join(s.cluster.data, "pg_hba.conf"), []byte("local all all reject\n"), 0o600))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // well under the time that a recovery gets
	defer cancel()
	if _, err := Start(ctx, Config{Dir: dir}); err == nil || !strings.Contains(err.Error(), "pg_hba.conf rejects") {
		t.Errorf("got %v", err)
	}
	wantGivenUp(t, s.cluster)
}

func wantGivenUp(t *testing.T, c *cluster) {
	t.Helper()
	if alive, err := c.alive(); alive || err != nil || c.readHolder() != nil {
		t.Fatalf("Postgres is left running (%v, %v), or the holder is %v", alive, err, c.readHolder())
	}
}

func TestAnInterruptedStartLeavesNothingRunning(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first := start(t, dir)
	check(t, first.Close(t.Context()))
	// The interruption comes later each time, until it comes too late.
	for delay := time.Millisecond; ; delay += delay / 2 {
		ctx, cancel := context.WithTimeout(t.Context(), delay)
		s, err := Start(ctx, Config{Dir: dir})
		cancel()
		if err == nil {
			check(t, s.Close(t.Context()))
			return
		}
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Fatal(err)
		}
		wantGivenUp(t, first.cluster)
	}
}

func TestASpaceInTheTemporaryPathSurvivesTheURL(t *testing.T) {
	c := &cluster{socketDir: "/Users/Ada Lovelace/a+b"}
	config, err := pgconn.ParseConfig(c.url())
	if check(t, err); config.Host != c.socketDir {
		t.Errorf("%s gives the host %q", c.url(), config.Host)
	}
}

func TestADownloadForANewerSystemSaysSo(t *testing.T) {
	output := "postgres: /lib64/libc.so.6: version `GLIBC_2.36' not found (required by postgres)\nmore"
	if got := doesNotRun(os.ErrInvalid, []byte(output)).Error(); !strings.Contains(got, "needs glibc 2.36") || strings.Contains(got, "more") {
		t.Errorf("got %q", got)
	}
}

// A real archive is unpacked by the command's tests, behind the tag external.
func TestDownloadFromALocalMirror(t *testing.T) {
	var requests atomic.Int32
	var archive atomic.Value
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		archive.Store(strings.TrimSuffix(filepath.Base(r.URL.Path), ".tar.gz"))
		if requests.Add(1) == 1 {
			http.NotFound(w, r)
		}
	}))
	defer mirror.Close()
	installed := (&cluster{}).candidates()
	patterns := installPatterns
	t.Cleanup(func() { installPatterns = patterns })
	module, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/fergusstrange/embedded-postgres/v2").Output()
	check(t, err)
	installPatterns = nil
	t.Setenv("PATH", "")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", "")
	c := &cluster{Config: Config{DownloadURL: mirror.URL, Logger: slog.New(slog.DiscardHandler)}, data: filepath.Join(t.TempDir(), "none"), owner: account{os.Geteuid(), os.Getegid()}}
	for _, want := range []string{"HTTP 404", "SHA-256 mismatch"} {
		if _, err := c.findBinaries(t.Context()); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "apt install postgresql") {
			t.Errorf("got %v, want %s and what to install", err, want)
		}
	}
	if len(installed) == 0 {
		return // the other tests of this package then run on a real download
	}

	// A finished download, here an installed Postgres in its place, is not fetched again.
	manifest, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(module)), "internal", "binaries", "manifest.json"))
	check(t, err)
	var pinned map[string]struct{ SHA256 string }
	check(t, json.Unmarshal(manifest, &pinned))
	name := archive.Load().(string)
	cache, _ := c.owner.downloadDir()
	digest := pinned[name+".tar.gz"].SHA256
	entry := filepath.Join(cache, name+"-"+digest[:16])
	check(t, os.MkdirAll(filepath.Join(entry, name), 0o700))
	check(t, os.Symlink(installed[0], filepath.Join(entry, name, "bin")))
	check(t, os.WriteFile(filepath.Join(entry, ".complete"), []byte(digest), 0o600))
	before := requests.Load()
	if bin, err := c.findBinaries(t.Context()); err != nil || !strings.HasPrefix(bin, entry) || requests.Load() != before {
		t.Errorf("got %q, %v, after %d more requests", bin, err, requests.Load()-before)
	}
}
