package localpg

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// The machine that holds a directory says so in holderFile, and its Waggles keep rewriting heartbeatFile. Neither
// needs file locks, which some cluster file systems keep to one machine, or clocks that agree.
const (
	holderFile    = "holder.json"
	heartbeatFile = "heartbeat"
	beatInterval  = 500 * time.Millisecond
)

// machine is where this process runs.
type machine struct {
	name, boot string
	temporary  string // the parent of the socket's directory
	// silence is how long it listens for another machine's signs of life, and fence how long it then gives
	// a server that gave none to stop.
	silence, fence time.Duration
}

func thisMachine() machine {
	name, _ := os.Hostname() // a holder without a name is still a holder
	return machine{
		name:      name,
		boot:      bootID(),
		temporary: temporaryDir(),
		silence:   4 * time.Second,
		fence:     70 * time.Second, // Postgres checks its file each minute, and takes up to 5 s to stop
	}
}

// holder is the content of holderFile.
type holder struct {
	Machine string
	Boot    string
	Token   string // the holder also has it beside its socket, where no other machine looks
	Pending bool   // it is still taking over
	// Data and Lock are the data directory and serverLock, as they were when it last started Postgres.
	Data, Lock fileID
}

// fileID tells files apart within one boot. The zero value is unknown.
type fileID struct {
	Device string
	Inode  uint64
}

// readHolder gives nil if nobody holds the directory, and a holder with no name if the file cannot be read.
func (c *cluster) readHolder() *holder {
	content, err := os.ReadFile(c.file(holderFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var h holder
	if json.Unmarshal(content, &h) != nil {
		return new(holder)
	}
	return &h
}

// writeHolder replaces the file whole or, if exclusive, fails where there is one.
func (c *cluster) writeHolder(h holder, exclusive bool) error {
	path := c.file(holderFile)
	if !exclusive {
		path += "." + h.Token
	}
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	if err = errors.Join(json.NewEncoder(file).Encode(h), file.Close()); err == nil && !exclusive {
		err = os.Rename(path, c.file(holderFile))
	}
	if err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

func (c *cluster) tokenFile() string { return filepath.Join(c.socketDir, "token") }

func (c *cluster) isOurs(h *holder) bool {
	token, err := os.ReadFile(c.tokenFile())
	return h != nil && err == nil && h.Token == string(token) && h.Boot == c.machine.boot && !h.Pending
}

// claim makes this machine the holder, or says who is.
func (c *cluster) claim(ctx context.Context, joined bool) error {
	found := c.readHolder()
	if c.isOurs(found) {
		return nil
	}
	// The first release names no holder, but its server is known by its socket.
	exclusive := found == nil
	if startedHere := c.ranHere() && (found == nil || c.listening()); !startedHere {
		if err := c.checkLocks(joined); err != nil {
			return err
		}
		if _, err := os.Stat(c.pidFile()); found != nil || !errors.Is(err, fs.ErrNotExist) {
			if err := c.takeOver(ctx, found); err != nil {
				return err
			}
			exclusive = false
		}
	}
	ours := holder{Machine: c.machine.name, Boot: c.machine.boot, Token: rand.Text()}
	if err := c.writeHolder(ours, exclusive); errors.Is(err, fs.ErrExist) {
		return c.inUse()
	} else if err != nil {
		return err
	}
	return os.WriteFile(c.tokenFile(), []byte(ours.Token), 0o600)
}

// checkLocks finds a living holder at once, wherever locks reach.
func (c *cluster) checkLocks(joined bool) error {
	locks := []string{serverLock}
	if !joined {
		locks = append(locks, usersLock)
	}
	for _, name := range locks {
		if locked, err := isLocked(c.file(name)); err != nil {
			return err
		} else if locked {
			return c.inUse()
		}
	}
	return nil
}

func (c *cluster) inUse() error {
	who := "another machine or container, whose older Waggle does not give its name"
	if h := c.readHolder(); h != nil && h.Machine == c.machine.name {
		who = fmt.Sprintf("the machine %q, in another container or with another /tmp", h.Machine)
	} else if h != nil {
		who = fmt.Sprintf("the machine %q", cmp.Or(h.Machine, "unknown"))
	}
	return fmt.Errorf("it is in use on %s. A second server would destroy the data.\n"+
		"Run waggle serve there and give its address with --server, or choose another --data-dir here", who)
}

// recordFiles notes what the server that is about to start will have open.
func (c *cluster) recordFiles() error {
	h := c.readHolder()
	if !c.isOurs(h) {
		return c.inUse()
	}
	h.Data = identify(c.data)
	h.Lock = identify(c.file(serverLock))
	return c.writeHolder(*h, false)
}

// unclaim follows the end of this machine's server. One that was killed has left its file behind.
func (c *cluster) unclaim() error {
	return errors.Join(removeIfThere(c.pidFile()), removeIfThere(c.file(heartbeatFile)), os.Remove(c.file(holderFile)))
}

// beat writes in place, which needs no room on a full disk.
func (c *cluster) beat() error {
	file, err := os.OpenFile(c.file(heartbeatFile), os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(rand.Text())
	return errors.Join(err, file.Close())
}

// keepClaim shows that this machine lives. If it was taken for dead, as after a long freeze, it kills its
// server, since even stopping in good order would write to the data.
func (c *cluster) keepClaim() {
	found := c.readHolder()
	if c.isOurs(found) {
		// If these fail, the fence still guards the data. The second keeps cleaners of /tmp away.
		_ = c.beat()
		_ = os.Chtimes(c.tokenFile(), time.Now(), time.Now())
		return
	}
	if pid := c.postmaster(); found != nil && found.Token != "" && !c.ranHere() && isPostgres(pid) && c.listening() {
		process, err := os.FindProcess(pid)
		if err == nil {
			err = process.Kill()
		}
		c.Logger.Error("another machine has taken the data directory; killing the private Postgres",
			"machine", found.Machine, "error", err)
	}
}
