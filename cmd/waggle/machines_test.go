//go:build linux && long

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gofrs/flock"

	"waggle/internal/testkit/pgtest"
)

// contained runs Waggle with its own processes, shared memory, host name and /tmp, and with the machine's data
// directory at another path. It needs root.
func (m *machine) contained(code int, args ...string) string {
	m.Helper()
	const script = `hostname container
		cd /tmp && mount -t tmpfs none /tmp && mkdir /tmp/data && mount --no-canonicalize --bind "./$DATA" /tmp/data
		exec "./$WAGGLE" "$@" --data-dir /tmp/data`
	cmd := exec.Command("unshare", append([]string{"-pfimu", "--mount-proc", "sh", "-ec", script, "sh"}, args...)...)
	cmd.Env = append(cmd.Env, m.env...)
	cmd.Env = append(cmd.Env, "DATA="+must(filepath.Rel("/tmp", m.dataDir())), "WAGGLE="+must(filepath.Rel("/tmp", binary)))
	output, _ := cmd.CombinedOutput()
	if got := cmd.ProcessState.ExitCode(); got != code {
		m.Fatalf("waggle %v exits with %d, want %d: %s", args, got, code, output)
	}
	return string(output)
}

func TestLongAContainerCannotOpenADirectoryInUse(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	s := m.serve()
	id := s.submit(small)
	before := s.results(id)
	const unknown = "00000000-0000-0000-0000-000000000000"
	refusal := "in use on the machine \"" + must(os.Hostname())
	wantAll(t, m.contained(1, "cancel", unknown), refusal, "--server")
	s.end(syscall.SIGKILL) // which leaves Postgres running
	wantAll(t, m.contained(1, "cancel", unknown), refusal, "--server")
	m.killPostgres()
	pgtest.Eventually(t, "Postgres has ended", func() bool {
		lock := flock.New(filepath.Join(m.dataDir(), "server.lock"))
		return must(lock.TryLock()) && lock.Unlock() == nil
	})
	m.contained(0, "cancel", id)
	if after := m.serve().results(id); after != before {
		t.Errorf("got\n%s\nwant\n%s", after, before)
	}
}
