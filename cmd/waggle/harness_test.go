//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"waggle/internal/engine"
	"waggle/internal/host/client"
	"waggle/internal/host/contract"
	"waggle/internal/host/localpg"
	"waggle/internal/testkit/pgtest"
)

// binary is the real program, where every user can run it.
var binary string

func TestMain(m *testing.M) {
	dir := must(os.MkdirTemp("", "waggle-bin-"))
	binary = filepath.Join(dir, "waggle")
	if output, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); errors.Join(err, os.Chmod(dir, 0o755)) != nil {
		log.Fatalf("%v: %s", err, output)
	}
	m.Run()
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const (
	small   = `{"parameters":{"quality":[9,10],"swarm_size":50},"vary":{"interdependence":[0.2,0.7]},"t_max":200,"realizations":200,"seed":1}`
	endless = `{"name":"endless","parameters":{"quality":[9,10],"interdependence":0.6},"realizations":1e7}`
)

// machine is a user's home, with nothing of Waggle's in its environment.
type machine struct {
	testing.TB
	home string
	env  []string
	user *syscall.Credential
}

func newMachine(t testing.TB) *machine {
	m := &machine{TB: t, home: must(os.MkdirTemp("", "waggle-home-"))}
	m.env = append(slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "WAGGLE_") || strings.HasPrefix(v, "DATABASE_URL=")
	}), "WAGGLE_DATA_DIR="+m.dataDir(), "WAGGLE_LISTEN=127.0.0.1:0", "WAGGLE_WORKERS=2")
	t.Cleanup(func() {
		if m.postmaster() != "" { // left by a killed process
			m.check(m.database().Close(context.Background()))
		}
		m.check(os.RemoveAll(m.home))
	})
	return m
}

// newUser is a machine whose user is not root.
func newUser(t *testing.T) *machine {
	m := newMachine(t)
	m.env = append(m.env, "HOME="+m.home, "XDG_CACHE_HOME=")
	if os.Geteuid() == 0 {
		const nobody = 65534
		m.user = &syscall.Credential{Uid: nobody, Gid: nobody}
		m.check(os.Chown(m.home, nobody, nobody))
	}
	return m
}

func (m *machine) check(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}

func (m *machine) dataDir() string { return filepath.Join(m.home, "data") }

// postmaster is the process id of the private Postgres, or empty if it is stopped.
func (m *machine) postmaster() string {
	content, _ := os.ReadFile(filepath.Join(m.dataDir(), "postgres", "postmaster.pid"))
	pid, _, _ := strings.Cut(string(content), "\n")
	return pid
}

// database takes a share in the private Postgres.
func (m *machine) database() *localpg.Server {
	return must(localpg.Start(context.Background(), localpg.Config{Dir: m.dataDir()}))
}

// sql is a way into the private Postgres until the test ends.
func (m *machine) sql() pgtest.Database {
	server := m.database()
	m.Cleanup(func() { m.check(server.Close(context.Background())) })
	return pgtest.Database(server.URL)
}

// splitFinely makes each range a batch of its own: a worker claims to be very slow, and no batch is seen to be faster.
func (m *machine) splitFinely() {
	server := m.database()
	pgtest.Database(server.URL).Exec(m, fmt.Sprintf(`
		INSERT INTO workers VALUES (gen_random_uuid(), %d, 0, 1e9, 0, '{}', 'infinity');
		CREATE FUNCTION unseen() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.seen_cost = 0; RETURN NEW; END';
		CREATE TRIGGER unseen BEFORE UPDATE ON sweeps FOR EACH ROW EXECUTE FUNCTION unseen()`, engine.Version))
	m.check(server.Close(m.Context()))
}

type process struct {
	*exec.Cmd
	m       *machine
	stdout  bytes.Buffer
	logFile string
}

func (m *machine) start(stdin string, args ...string) *process {
	stderr := must(os.CreateTemp(m.home, "stderr-"))
	p := &process{Cmd: exec.Command(binary, args...), m: m, logFile: stderr.Name()}
	p.Dir, p.Env, p.Stdin, p.Stdout, p.Stderr = m.home, m.env, strings.NewReader(stdin), &p.stdout, stderr
	p.SysProcAttr = &syscall.SysProcAttr{Credential: m.user}
	m.check(errors.Join(p.Start(), stderr.Close()))
	m.Cleanup(func() {
		if p.ProcessState == nil {
			p.end(syscall.SIGTERM)
		}
	})
	return p
}

func (p *process) stderr() string { return string(must(os.ReadFile(p.logFile))) }

// await returns the first group of a pattern, once it is in the process's stderr.
func (p *process) await(pattern string) (group string) {
	p.m.Helper()
	pgtest.Eventually(p.m, pattern+" is logged", func() bool {
		match := regexp.MustCompile(pattern).FindStringSubmatch(p.stderr())
		if match != nil {
			group = match[len(match)-1]
		}
		return match != nil
	})
	return group
}

func (p *process) exitCode() int {
	_ = p.Wait()
	return p.ProcessState.ExitCode()
}

func (p *process) end(signal syscall.Signal) int {
	p.m.check(p.Process.Signal(signal))
	return p.exitCode()
}

// run expects an exit code.
func (m *machine) run(code int, stdin string, args ...string) (stdout, stderr string) {
	m.Helper()
	p := m.start(stdin, args...)
	if got := p.exitCode(); got != code {
		m.Fatalf("waggle %v exits with %d, want %d: %s", args, got, code, p.stderr())
	}
	return p.stdout.String(), p.stderr()
}

// server is a running waggle serve.
type server struct {
	*process
	client.Client
}

func (m *machine) serve(args ...string) server {
	p := m.start("", append([]string{"serve"}, args...)...)
	return server{p, client.Client{URL: p.await(`"ready".*"url":"([^"]+)"`), Patience: time.Minute}}
}

func (s server) submit(spec string) string { return must(s.Submit(s.m.Context(), []byte(spec), "")).ID }

func (s server) status(id string) contract.Sweep { return must(s.Wait(s.m.Context(), id, 0)) }

// results waits for a sweep to succeed, and returns its CSV.
func (s server) results(id string) string {
	s.m.Helper()
	if status := must(s.Wait(s.m.Context(), id, 10*time.Minute)); status.State != contract.StateSucceeded {
		s.m.Fatalf("%+v\n%s", status, s.stderr())
	}
	var csv strings.Builder
	s.m.check(s.Fetch(s.m.Context(), &csv, id, "results", url.Values{"format": {"csv"}}))
	return csv.String()
}
