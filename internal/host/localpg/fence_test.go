//go:build unix && long

package localpg

import (
	"testing"
	"time"
)

// These wait for Postgres's own check of its file, which comes once a minute.

func TestLongASilentServerIsStoppedBeforeAnotherStarts(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	orphan := startWithData(t, elsewhere(t, dir, "node1"))
	pid := orphan.cluster.postmaster()
	killWaggle(t, orphan)
	keepLocksApart(t, orphan)
	second := elsewhere(t, dir, "node2")
	second.machine.fence = thisMachine().fence
	second.machine.silence = time.Second
	query(t, orphan, `CHECKPOINT`) // leaves it nothing to write
	wantOpens(t, second)
	if isPostgres(pid) {
		t.Error("two servers ran")
	}
}

func TestLongAnIdleFirstReleaseKeepsItsDirectory(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := startWithData(t, elsewhere(t, dir, "node1"))
	query(t, s, `CHECKPOINT`)
	asFirstRelease(t, s)
	keepLocksApart(t, s)
	// The first release starts its server again without asking who holds the directory.
	s.watching.Go(func() {
		awaitEnd(t, s)
		settings := "-c listen_addresses= -k " + s.cluster.socketDir
		check(t, s.cluster.run(s.cluster.command(t.Context(), s.cluster.bin, "pg_ctl", "start", "-o", settings), s.cluster.data))
	})
	second := elsewhere(t, dir, "node2")
	second.machine.fence = thisMachine().fence
	second.machine.silence = time.Second
	wantRefused(t, second, "older Waggle")
	s.watching.Wait()
	wantOpens(t, s.cluster.Config)
}
