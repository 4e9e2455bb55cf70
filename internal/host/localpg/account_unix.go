//go:build unix

package localpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// account is the user that Postgres runs as: this process's own, unless that is root, which Postgres refuses.
type account struct{ uid, gid int }

func accountFor(data string) (account, error) {
	if os.Geteuid() != 0 {
		return account{os.Geteuid(), os.Getegid()}, nil
	}
	if info, err := os.Stat(data); err == nil && ownerOf(info).uid != 0 {
		return ownerOf(info), nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		if u, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.Atoi(u.Uid)
			gid, gidErr := strconv.Atoi(u.Gid)
			return account{uid, gid}, errors.Join(uidErr, gidErr)
		}
	}
	return account{}, errors.New("it cannot run as root, and there is no user postgres or nobody; " +
		"run Waggle as an ordinary user")
}

func ownerOf(info fs.FileInfo) account {
	stat := info.Sys().(*syscall.Stat_t)
	return account{int(stat.Uid), int(stat.Gid)}
}

func (a account) borrowed() bool { return a.uid != os.Geteuid() }

// apply also gives the program its own process group, out of reach of Ctrl-C.
func (a account) apply(cmd *exec.Cmd) {
	cmd.Dir, cmd.SysProcAttr = "/", &syscall.SysProcAttr{Setpgid: true}
	if a.borrowed() {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(a.uid), Gid: uint32(a.gid)}
	}
}

// runOn runs a program with a data directory. A borrowed account may not be able
// to walk there, as through root's home, so on Linux it gets the directory already open.
func (a account) runOn(cmd *exec.Cmd, data string) error {
	if _, err := os.Stat("/proc/self/fd"); err != nil || !a.borrowed() {
		cmd.Args = append(cmd.Args, "-D", data)
		return cmd.Run()
	}
	dir, err := os.Open(data)
	if err != nil {
		return err
	}
	const firstExtraFile = 3
	cmd.Args = append(cmd.Args, "-D", fmt.Sprint("/proc/self/fd/", firstExtraFile+len(cmd.ExtraFiles)))
	cmd.ExtraFiles = append(cmd.ExtraFiles, dir)
	return errors.Join(cmd.Run(), dir.Close())
}

func (a account) take(path string) error {
	if !a.borrowed() {
		return nil
	}
	return os.Lchown(path, a.uid, a.gid)
}

// makePrivate makes the socket's directory, or checks that it is the account's alone.
// That is all that guards the database, which asks for no password.
func (a account) makePrivate(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	if uid := ownerOf(info).uid; !info.IsDir() || info.Mode().Perm() != 0o700 || uid != a.uid && uid != os.Geteuid() {
		return fmt.Errorf("%s is not a private directory of ours; remove it", dir)
	}
	return a.take(dir)
}

// downloadDir is outside root's home, which a borrowed account cannot enter.
func (a account) downloadDir() (string, error) {
	if a.borrowed() {
		return "/var/cache/waggle", nil
	}
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "waggle"), err
}
