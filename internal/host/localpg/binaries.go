package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

const oldestVersion = 14

// installPatterns are where packages put Postgres. Debian and Homebrew keep it off PATH.
var installPatterns = []string{
	"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/usr/libexec/postgresql*", "/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin", `C:\Program Files\PostgreSQL\*\bin`,
}

// downloadable are builds whose SHA-256 the library pins. New data gets the default.
var downloadable = map[int]embedded.PostgresVersion{15: embedded.V15, 16: embedded.V16, 17: embedded.V17, 18: embedded.V18}

const defaultDownload = 17

// whatToInstall names a stream for RHEL, whose default Postgres is too old.
const whatToInstall = `Install Postgres with one of these:
  sudo apt install postgresql                Debian, Ubuntu
  sudo dnf module install postgresql:16      RHEL, Rocky, Alma
  sudo dnf install postgresql-server         Fedora
  brew install postgresql@17                 macOS
  conda install -c conda-forge postgresql    anywhere, without root
Or name its programs with --postgres-bin, or set DATABASE_URL`

// findBinaries returns the directory of a Postgres that can open the data, or of
// the newest if there are no data yet.
func (c *cluster) findBinaries(ctx context.Context) (string, error) {
	wanted, err := c.dataVersion()
	if err != nil {
		return "", err
	}
	best, bestVersion := "", oldestVersion-1
	for _, bin := range c.candidates() {
		if version := c.versionOf(ctx, bin); version > bestVersion && (wanted == 0 || version == wanted) {
			best, bestVersion = bin, version
		}
	}
	if best != "" || ctx.Err() != nil {
		return best, ctx.Err()
	}
	need := fmt.Sprintf("Postgres %d or later", oldestVersion)
	if wanted != 0 {
		need = fmt.Sprintf("Postgres %d, which wrote the data (they are left untouched),", wanted)
	}
	if c.Bin != "" {
		return "", fmt.Errorf("%s does not run from %s", need, c.Bin)
	}
	if best, err = c.download(ctx, wanted); err != nil {
		return "", fmt.Errorf("%s is not installed, and the download cannot be used: %w\n%s", need, err, whatToInstall)
	}
	return best, nil
}

// dataVersion is the major version that wrote the data, or 0 if there are none.
func (c *cluster) dataVersion() (version int, err error) {
	if _, err := os.Lstat(c.data); errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	content, err := os.ReadFile(filepath.Join(c.data, "PG_VERSION"))
	if err == nil {
		_, err = fmt.Sscan(string(content), &version)
	}
	if err != nil {
		return 0, fmt.Errorf("%s is no Postgres data directory that can be read, and is left untouched: %w", c.data, err)
	}
	return version, nil
}

func (c *cluster) candidates() (bins []string) {
	if c.Bin != "" {
		bin, _ := filepath.Abs(c.Bin) // if this fails, nothing runs from the result
		return []string{bin}
	}
	if onPath, err := exec.LookPath("pg_ctl"); err == nil {
		if target, err := filepath.EvalSymlinks(onPath); err == nil {
			bins = append(bins, filepath.Dir(target))
		}
	}
	for _, pattern := range installPatterns {
		matches, _ := filepath.Glob(pattern)
		bins = append(bins, matches...)
	}
	return bins
}

// versionOf is 0 unless the server in bin runs for the cluster's owner.
func (c *cluster) versionOf(ctx context.Context, bin string) (version int) {
	output, _ := c.command(ctx, bin, "postgres", "--version").Output()
	_, number, _ := strings.Cut(string(output), ") ")
	_, _ = fmt.Sscanf(number, "%d", &version)
	return version
}

func (c *cluster) download(ctx context.Context, wanted int) (string, error) {
	if wanted == 0 {
		wanted = defaultDownload
	}
	version, ok := downloadable[wanted]
	if !ok {
		return "", errors.New("there is no build of that version")
	}
	cache, err := c.owner.downloadDir()
	if err != nil {
		return "", err
	}
	provider := embedded.DownloadProvider{
		CacheDir: cache,
		BaseURL:  c.DownloadURL,
		Client:   &http.Client{Timeout: 15 * time.Minute},
		Offline:  true,
	}
	request := embedded.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH}
	installed, err := provider.Acquire(ctx, request)
	if err != nil {
		c.Logger.Warn("Postgres is not installed; downloading it once", "version", version, "into", cache)
		provider.Offline = false
		if installed, err = provider.Acquire(ctx, request); err != nil {
			return "", err
		}
	}
	bin := filepath.Join(installed.Dir, "bin")
	if err := errors.Join(c.share(cache, installed.Dir), installed.Release()); err != nil {
		return "", err
	}
	if output, err := c.command(ctx, bin, "postgres", "--version").CombinedOutput(); err != nil {
		return "", doesNotRun(err, output)
	}
	return bin, nil
}

// doesNotRun explains the failure of a downloaded Postgres from the first line that it printed.
func doesNotRun(err error, output []byte) error {
	line, _, _ := strings.Cut(string(output), "\n")
	if strings.Contains(string(output), "GLIBC_") {
		return fmt.Errorf("it needs glibc 2.36, which is newer than this system's (%s)", line)
	}
	return fmt.Errorf("it does not run on this system (%w): %s", err, line)
}

// share lets a borrowed account into a download, which the library keeps private.
func (c *cluster) share(cache, installed string) error {
	if !c.owner.borrowed() {
		return nil
	}
	open := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		return os.Chmod(path, 0o755)
	}
	return errors.Join(os.Chmod(cache, 0o755), filepath.WalkDir(filepath.Dir(installed), open))
}
