package localpg

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// account is always the user's own: pg_ctl drops an administrator's rights itself.
type account struct{}

func accountFor(string) (account, error) { return account{}, nil }

func (account) borrowed() bool { return false }

// apply gives the program its own process group, out of reach of Ctrl-C.
func (account) apply(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func (account) runOn(cmd *exec.Cmd, data string) error {
	cmd.Args = append(cmd.Args, "-D", data)
	return cmd.Run()
}

func (account) take(string) error { return nil }

// makePrivate relies on the user's temporary directory being private.
func (account) makePrivate(dir string) error { return os.MkdirAll(dir, 0o700) }

func (account) downloadDir() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "waggle", "downloads"), err
}
