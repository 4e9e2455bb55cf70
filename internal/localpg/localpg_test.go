//go:build unix

package localpg

import (
	"encoding/json"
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
	killed, _ := s.cluster.postmaster()
	lockFile := filepath.Join(s.cluster.data, "postmaster.pid")
	stale, err := os.ReadFile(lockFile)
	check(t, err)
	check(t, syscall.Kill(killed, syscall.SIGKILL))
	for deadline := time.Now().Add(time.Minute); inspect(killed) == postgresProcess || s.cluster.ready(t.Context()) != nil; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("it stays down")
		}
	}
	check(t, s.Close(t.Context()))

	// After a reboot, the old process id can belong to anything.
	other := s.cluster.command(t.Context(), "", "sleep", "60")
	check(t, other.Start())
	_, rest, _ := strings.Cut(string(stale), "\n")
	check(t, os.WriteFile(lockFile, []byte(strconv.Itoa(other.Process.Pid)+"\n"+rest), 0o644))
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

// The real archive cannot be served here, because only it has the pinned digest.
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
