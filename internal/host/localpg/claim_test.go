//go:build unix

package localpg

import (
	"context"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// elsewhere is a directory as another machine sees it. It hardly waits for a server to be fenced, which
// only the long tests rely on.
func elsewhere(t *testing.T, dir, name string) Config {
	temporary, err := os.MkdirTemp(temporaryDir(), "waggle-machine-")
	check(t, err)
	check(t, os.Chmod(temporary, 0o755))
	t.Cleanup(func() { check(t, os.RemoveAll(temporary)) })
	m := thisMachine()
	m.name, m.boot, m.temporary, m.fence = name, "boot of "+name, temporary, time.Second
	return Config{Dir: dir, machine: m}
}

// startWithData starts a server, and stores what wantData looks for.
func startWithData(t *testing.T, config Config) *Server {
	t.Helper()
	s, err := Start(t.Context(), config)
	check(t, err)
	query(t, s, `CREATE TABLE kept AS SELECT 'yes' AS word`)
	return s
}

func wantData(t *testing.T, s *Server) {
	t.Helper()
	if got := query(t, s, `SELECT word FROM kept`); got != "yes" {
		t.Errorf("got %q", got)
	}
}

func wantOpens(t *testing.T, config Config) {
	t.Helper()
	s, err := Start(t.Context(), config)
	check(t, err)
	wantData(t, s)
	check(t, s.Close(t.Context()))
}

func wantRefused(t *testing.T, config Config, holder string) {
	t.Helper()
	s, err := Start(t.Context(), config)
	if err == nil {
		t.Fatalf("a second server started, and stops with %v", s.Close(t.Context()))
	}
	if !strings.Contains(err.Error(), holder) || !strings.Contains(err.Error(), "--server") {
		t.Errorf("got %v, want %s and the remedy", err, holder)
	}
}

// keepLocksApart hides the locks that are held from whoever comes next, as some cluster file systems do.
func keepLocksApart(t *testing.T, s *Server) {
	for _, name := range []string{startLock, usersLock, serverLock} {
		check(t, removeIfThere(s.cluster.file(name)))
	}
}

// killWaggle leaves the server as kill -9 on its last user would.
func killWaggle(t *testing.T, s *Server) {
	s.stopWatching()
	s.watching.Wait()
	check(t, s.users.Unlock())
}

func killMachine(t *testing.T, s *Server) {
	killWaggle(t, s)
	check(t, syscall.Kill(s.cluster.postmaster(), syscall.SIGKILL))
	awaitEnd(t, s)
}

func awaitEnd(t *testing.T, s *Server) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(10 * time.Millisecond) {
		alive, err := s.cluster.alive()
		if check(t, err); !alive {
			return
		}
		if time.Now().After(deadline) {
			t.Fatal("the server lives on")
		}
	}
}

// asFirstRelease leaves only the marks that the first release makes, which has no holder or heartbeat.
func asFirstRelease(t *testing.T, s *Server) {
	s.stopWatching()
	s.watching.Wait()
	for _, path := range []string{s.cluster.file(holderFile), s.cluster.file(serverLock), s.cluster.tokenFile()} {
		check(t, os.Remove(path))
	}
}

func TestASecondMachineIsRefusedUntilTheFirstHasStopped(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first, second := elsewhere(t, dir, "node1"), elsewhere(t, dir, "node2")
	s := startWithData(t, first)
	wantRefused(t, second, `"node1"`)
	killWaggle(t, s)
	wantRefused(t, second, `"node1"`) // its Postgres is still there
	s, err := Start(t.Context(), first)
	check(t, err)
	keepLocksApart(t, s)
	wantRefused(t, second, `"node1"`)
	wantData(t, s)
	check(t, s.Close(t.Context()))
	wantOpens(t, second)
}

func TestTheFirstReleaseIsRespected(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first, second := elsewhere(t, dir, "node1"), elsewhere(t, dir, "node2")
	s := startWithData(t, first)
	asFirstRelease(t, s)
	wantRefused(t, second, "older Waggle")

	keepLocksApart(t, s)
	working, stopWorking := context.WithCancel(t.Context())
	s.watching.Go(func() { // as its workers report
		every(working, time.Second/2, func() { query(t, s, `UPDATE kept SET word = word`) })
	})
	wantRefused(t, second, "older Waggle")
	stopWorking()
	s.watching.Wait()
	if !s.cluster.ranHere() {
		t.Error("its server was disturbed")
	}
	wantOpens(t, first) // its own machine may join it
}

func TestOneOfTheMachinesThatFindADeadHolderTakesOver(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first := elsewhere(t, dir, "node1")
	dead := startWithData(t, first)
	killMachine(t, dead)
	started := make(chan *Server)
	rivals := []string{"node2", "node3", "node4"}
	for _, name := range rivals {
		config := elsewhere(t, dir, name)
		go func() {
			s, _ := Start(t.Context(), config)
			started <- s
		}()
		time.Sleep(20 * time.Millisecond)
		keepLocksApart(t, dead)
	}
	var winners []*Server
	for range rivals {
		if s := <-started; s != nil {
			winners = append(winners, s)
			defer func() { check(t, s.Close(t.Context())) }()
		}
	}
	if len(winners) != 1 {
		t.Fatalf("%d machines took over", len(winners))
	}
	wantData(t, winners[0])
	wantRefused(t, first, winners[0].cluster.machine.name) // back, with its /tmp as it was
}

func TestARestartedMachineAndACopyOpenWithNoFence(t *testing.T) {
	t.Parallel()
	config := elsewhere(t, t.TempDir(), "laptop")
	config.machine.fence = 24 * time.Hour
	s := startWithData(t, config)
	backup := config
	backup.Dir = t.TempDir()
	check(t, exec.Command("cp", "-a", config.Dir+"/.", backup.Dir).Run())
	wantOpens(t, backup)
	wantData(t, s)

	killMachine(t, s)
	config.machine.boot = "the next boot"
	wantOpens(t, config)
}

func TestAMachineThatWasTakenForDeadKillsItsServer(t *testing.T) {
	t.Parallel()
	s := startWithData(t, elsewhere(t, t.TempDir(), "frozen"))
	check(t, s.cluster.writeHolder(holder{Machine: "node2", Token: "theirs"}, false))
	check(t, os.WriteFile(s.cluster.pidFile(), []byte(nobody), 0o600))
	awaitEnd(t, s)
	check(t, s.Close(t.Context()))
	// Postgres would have removed the file, had it stopped by itself.
	if pid, _ := os.ReadFile(s.cluster.pidFile()); string(pid) != nobody || s.cluster.readHolder().Token != "theirs" {
		t.Errorf("the new holder's files were changed: %q, %+v", pid, s.cluster.readHolder())
	}
}
