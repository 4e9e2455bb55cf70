//go:build unix

package localpg

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

// temporaryDir is not $TMPDIR, which is long on macOS and may differ between two Waggles.
func temporaryDir() string { return "/tmp" }

// bootID is the same for all that share a running Linux kernel, and empty on other systems.
func bootID() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return strings.TrimSpace(string(id))
}

func identify(path string) fileID {
	var stat syscall.Stat_t
	if syscall.Stat(path, &stat) != nil {
		return fileID{}
	}
	return fileID{Device: fmt.Sprint(stat.Dev), Inode: stat.Ino}
}

// bequeathLock locks a file for a command and all its descendants. The lock lasts until they have ended and
// release has been called.
func bequeathLock(cmd *exec.Cmd, path string) (release func() error, err error) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	// It waits, because a process of another machine may just be testing the lock.
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	cmd.ExtraFiles = append(cmd.ExtraFiles, file)
	return file.Close, nil
}

// isPostgres is false for a zombie, and for another program that has since been given the process ID.
func isPostgres(pid int) bool {
	if pid <= 0 || errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) {
		return false
	}
	if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err == nil {
		_, state, named := strings.Cut(string(stat), " (postgres) ")
		return named && state[0] != 'Z'
	}
	name, err := exec.Command("ps", "-o", "comm=", "-p", strconv.Itoa(pid)).Output() // no /proc, as on macOS
	return err != nil || strings.Contains(string(name), "postgres")
}
