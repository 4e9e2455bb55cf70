package localpg

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

func temporaryDir() string { return os.TempDir() }

func bootID() string { return "" }

// identify gives nothing, since an ID is of use only with a bootID.
func identify(string) fileID { return fileID{} }

// bequeathLock does nothing, since a lock on Windows ends with the process that took it.
func bequeathLock(*exec.Cmd, string) (release func() error, err error) {
	return func() error { return nil }, nil
}

// isPostgres is false for a process that has ended, and for another program that has since been given its ID.
// One that cannot be opened is another user's, and so not ours.
func isPostgres(pid int) bool {
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return false
	}
	defer func() { _ = windows.CloseHandle(process) }()
	const stillActive = 259
	var code uint32
	if windows.GetExitCodeProcess(process, &code) != nil || code != stillActive {
		return false
	}
	path := make([]uint16, windows.MAX_LONG_PATH)
	length := uint32(len(path))
	if windows.QueryFullProcessImageName(process, 0, &path[0], &length) != nil {
		return false
	}
	return strings.EqualFold(filepath.Base(windows.UTF16ToString(path[:length])), "postgres.exe")
}
