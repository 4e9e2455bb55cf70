package localpg

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// takeOver returns nil once no server can be running on a directory that was not given up, and whose locks are
// free. Its holder has died, or the directory is a copy, or locks do not reach the holder. last is nil if the
// first release held it.
func (c *cluster) takeOver(ctx context.Context, last *holder) error {
	last = cmp.Or(last, new(holder))
	if !c.seenToBeFree(last) {
		before := c.signsOfLife()
		if err := c.holdsFor(ctx, c.machine.silence, func() bool { return c.signsOfLife() == before }); err != nil {
			return err
		}
		if err := c.fence(ctx, last); err != nil {
			return err
		}
	}
	return errors.Join(removeIfThere(c.pidFile()), removeIfThere(c.socketLockFile()))
}

// seenToBeFree is for a holder under this same kernel, which either had the very lock that is now free, or
// had another directory of the same file system, of which this is a copy.
func (c *cluster) seenToBeFree(last *holder) bool {
	if last.Boot == "" || last.Boot != c.machine.boot || last.Lock == (fileID{}) {
		return false
	}
	data := identify(c.data)
	return last.Lock == identify(c.file(serverLock)) || last.Data.Device == data.Device && last.Data.Inode != data.Inode
}

// signsOfLife changes while a holder's Waggle runs, or its server writes. Each file is opened, because only
// that makes a network file system look again.
func (c *cluster) signsOfLife() string {
	var signs strings.Builder
	for _, path := range []string{c.file(heartbeatFile), c.file(holderFile), c.pidFile()} {
		content, _ := os.ReadFile(path)
		signs.Write(content)
	}
	journal := filepath.Join(c.data, "pg_wal")
	segments, _ := os.ReadDir(journal)
	for _, segment := range segments {
		if file, err := os.Open(filepath.Join(journal, segment.Name())); err == nil {
			if info, err := file.Stat(); err == nil {
				fmt.Fprintln(&signs, info.Name(), info.ModTime().UnixNano())
			}
			_ = file.Close() // it was only read
		}
	}
	return signs.String()
}

// nobody is a postmaster.pid that names no process.
const nobody = "0\n"

// fence stops a server that may be running without a sign, such as an idle one whose Waggle was killed. Postgres
// reads its postmaster.pid every minute, and stops without writing if its own ID is not there. The wait also
// settles a race between machines that take over at once: the last to have written holderFile wins.
func (c *cluster) fence(ctx context.Context, last *holder) (err error) {
	pending := holder{Machine: c.machine.name, Token: rand.Text(), Pending: true}
	if err := c.writeHolder(pending, false); err != nil {
		return err
	}
	unchallenged := func() bool {
		h := c.readHolder()
		return h != nil && h.Token == pending.Token
	}
	defer func() {
		if err != nil && unchallenged() {
			err = errors.Join(err, os.Remove(c.file(holderFile)))
		}
	}()
	wait := c.machine.silence / 2
	if _, err := os.Stat(c.pidFile()); !errors.Is(err, fs.ErrNotExist) {
		if err := os.WriteFile(c.pidFile(), []byte(nobody), 0o600); err != nil {
			return err
		}
		// A server of this same machine is gone if it has restarted, or else would hold its lock.
		sameMachine := last.Machine == c.machine.name && (last.Boot != c.machine.boot || last.Boot == "")
		if !sameMachine || last.Pending || last.Token == "" {
			wait = c.machine.fence
			c.Logger.Warn("the data directory was left open elsewhere, or copied while open; "+
				"waiting once, so that no other server can still be on it", "seconds", wait.Seconds())
		}
	}
	return c.holdsFor(ctx, wait, func() bool {
		_ = c.beat() // without it, a machine that comes later takes over from us, which is as safe
		pid, _ := os.ReadFile(c.pidFile())
		restarted := len(pid) > 0 && string(pid) != nobody // by a Waggle that lives after all
		if restarted && unchallenged() {
			_ = os.Remove(c.file(holderFile)) // so that the refusal does not name this machine
		}
		return unchallenged() && !restarted
	})
}

// holdsFor checks a condition from time to time, and takes its failure for a living holder.
func (c *cluster) holdsFor(ctx context.Context, duration time.Duration, condition func() bool) error {
	for began := time.Now(); time.Since(began) < duration; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(beatInterval / 4):
		}
		if !condition() {
			return c.inUse()
		}
	}
	return nil
}
