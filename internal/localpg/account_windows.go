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

// claim relies on the user's temporary directory being private.
func (account) claim(dir string) error { return os.MkdirAll(dir, 0o700) }

func socketParent() string { return os.TempDir() }

func (account) downloadDir() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "waggle", "downloads"), err
}

// inspect trusts any live process, since Postgres on Windows clears a stale lock file itself.
func inspect(pid int) processKind {
	if process, err := os.FindProcess(pid); err != nil || process.Release() != nil {
		return noProcess
	}
	return postgresProcess
}
