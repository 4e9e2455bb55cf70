//go:build linux && external

package main

import (
	"archive/zip"
	"cmp"
	"debug/buildinfo"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"waggle"
)

// The commands are the README's. RELEASE_DIR names a directory that tools/release has filled, which saves building it.
func TestEachInstallRunsASweep(t *testing.T) {
	release := os.Getenv("RELEASE_DIR")
	if release == "" {
		release = t.TempDir()
		newMachine(t).tool("go", "run", "./tools/release", release)
	}
	t.Run("every file of the release", func(t *testing.T) { checkRelease(newMachine(t), release) })
	t.Run("the archive and the wheel", func(t *testing.T) {
		m := newUser(t)
		m.check(os.CopyFS(m.home, os.DirFS(release)))
		installAndRun(t, m, strings.ReplaceAll(readmeLines("tar ", "pip install waggle-"), "amd64", runtime.GOARCH))
	})
	t.Run("from a git URL", func(t *testing.T) {
		m := newUser(t)
		m.lendGoCaches()
		commands := strings.ReplaceAll(readmeLines("git clone ", `pip install "git+`), "URL", m.publishRepository())
		installAndRun(t, m, "PATH=$HOME/go/bin:$PATH\n"+commands)
	})
}

// readmeLines gives the README's line that starts with each of some texts.
func readmeLines(starts ...string) (lines string) {
	readme := must(os.ReadFile("../../README.md"))
	for _, start := range starts {
		lines += string(regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(start) + `.*\n`).Find(readme))
	}
	return lines
}

// shell runs a script in the user's home.
func (m *machine) shell(script string) string {
	m.Helper()
	var complaints strings.Builder
	shell := exec.CommandContext(m.Context(), "sh", "-ec", script)
	shell.Dir, shell.Env, shell.Stderr = m.home, m.env, &complaints
	shell.SysProcAttr = &syscall.SysProcAttr{Credential: m.user}
	output, err := shell.Output()
	if err != nil {
		m.Fatalf("%v:\n%s\n%s%s", err, script, output, &complaints)
	}
	return string(output)
}

// installAndRun runs commands that install the program and the module, and then a sweep with each of the two.
func installAndRun(t *testing.T, m *machine, commands string) {
	// pip sees the packages of PYTHON, and downloads nothing.
	m.shell(cmp.Or(os.Getenv("PYTHON"), "python3") + ` -m venv --without-pip --system-site-packages venv
		pip() { ~/venv/bin/python -m pip "$@" --no-index --no-build-isolation; }
		` + commands + `
		command -v waggle > ~/installed`)
	m.check(os.RemoveAll(filepath.Join(m.home, "waggle"))) // neither may need the clone

	want, _ := newMachine(t).run(0, small, "run", "-", "--format", "csv")
	defer func(original string) { binary = original }(binary) // which is why the test is not parallel
	if binary = strings.TrimSpace(string(m.read("installed"))); !strings.HasPrefix(binary, m.home) {
		m.Fatalf("the waggle on the PATH is %s", binary)
	}
	shown, _ := m.run(0, "", "version")
	wantAll(t, shown, "waggle "+waggle.Version+",")
	if table, _ := m.run(0, small, "run", "-", "--format", "csv"); table != want {
		t.Errorf("the installed program gives\n%s\nand the tested one\n%s", table, want)
	}

	m.env = append(m.env, "WAGGLE_SERVER="+m.serve().URL)
	m.write("try.py", `import importlib.metadata, os, waggle
assert os.geteuid() != 0 and waggle.__file__.startswith(os.path.expanduser("~/venv/")), waggle.__file__
assert "LICENSE" in [file.name for file in importlib.metadata.files("waggle")]
results = waggle.run('`+small+`').results()
print(waggle.__version__, importlib.metadata.version("waggle"), results.realizations.sum())`)
	if got, want := m.shell("venv/bin/python try.py"), waggle.Version+" "+waggle.Version+" 2000\n"; got != want {
		m.Errorf("Python prints %q, want %q", got, want)
	}
}

// publishRepository commits the files as they are now to a repository of the user's, and returns its URL.
func (m *machine) publishRepository() string {
	repository := filepath.Join(m.home, "published.git")
	m.tool("git", "init", "--quiet", "--bare", repository)
	git := []string{"--git-dir", repository, "--work-tree", ".", "-c", "user.name=test", "-c", "user.email=test@localhost"}
	m.tool("git", append(git, "add", "--all")...)
	m.tool("git", append(git, "commit", "--quiet", "--no-gpg-sign", "--message", "All files")...)
	m.check(filepath.WalkDir(repository, func(path string, _ fs.DirEntry, err error) error { return cmp.Or(err, m.own(path)) }))
	return "file://" + repository
}

// own gives a file to the machine's user.
func (m *machine) own(path string) error {
	if m.user == nil {
		return nil
	}
	return os.Chown(path, int(m.user.Uid), int(m.user.Gid))
}

// lendGoCaches lets the user build with no network, and with the release's flags, under which most is compiled already.
func (m *machine) lendGoCaches() {
	downloads, built := filepath.Join(m.tool("go", "env", "GOMODCACHE"), "cache", "download"), m.tool("go", "env", "GOCACHE")
	if m.user != nil { // who cannot enter root's home
		downloads, built = m.lend(downloads, "downloads"), m.lend(built, "built")
	}
	m.env = append(m.env, "GOPROXY=file://"+downloads, "GOSUMDB=off", "GOCACHE="+built, "GOENV=off",
		"GOPATH=", "GOBIN=", "GOMODCACHE=", "GOFLAGS=-trimpath -modcacherw", "CGO_ENABLED=0")
}

// lend puts a directory into the user's home, with hard links to its files, or with copies on another file system.
func (m *machine) lend(directory, name string) string {
	lent := filepath.Join(m.home, name)
	m.check(fs.WalkDir(os.DirFS(directory), ".", func(path string, entry fs.DirEntry, err error) error {
		from, to := filepath.Join(directory, path), filepath.Join(lent, path)
		if err == nil && entry.IsDir() {
			err = cmp.Or(os.Mkdir(to, 0o755), m.own(to))
		} else if err == nil && entry.Type().IsRegular() {
			if err = os.Link(from, to); errors.Is(err, syscall.EXDEV) {
				var content []byte
				content, err = os.ReadFile(from)
				err = cmp.Or(err, os.WriteFile(to, content, 0o644))
			}
		}
		if errors.Is(err, fs.ErrNotExist) { // another build has cleared it away
			return nil
		}
		return err
	}))
	return lent
}

// checkRelease looks into the archives too that cannot be run here.
func checkRelease(m *machine, release string) {
	m.env = append(m.env, "RELEASE_DIR="+release)
	checked, prefix := m.shell(`cd "$RELEASE_DIR" && sha256sum --check SHA256SUMS`), "waggle-"+waggle.Version+"-"
	if !strings.Contains(checked, prefix+"py3-none-any.whl: OK") || strings.Count(checked, ": OK") != 6 {
		m.Errorf("the checksums are of\n%s", checked)
	}
	for _, target := range []string{"linux-amd64", "linux-arm64", "macos-amd64", "macos-arm64", "windows-amd64"} {
		folder, program := prefix+target, "waggle"
		if system, _, _ := strings.Cut(target, "-"); system == "windows" {
			zipped := must(zip.OpenReader(filepath.Join(release, folder+".zip")))
			m.check(errors.Join(os.CopyFS(m.home, zipped), zipped.Close()))
			program += ".exe"
		} else {
			m.tool("tar", "xzf", filepath.Join(release, folder+".tar.gz"), "-C", m.home)
		}
		goos, goarch, _ := strings.Cut(strings.Replace(target, "macos", "darwin", 1), "-")
		build := must(buildinfo.ReadFile(filepath.Join(m.home, folder, program)))
		settings := strings.Fields(build.String())
		if !slices.Contains(settings, "GOOS="+goos) || !slices.Contains(settings, "GOARCH="+goarch) {
			m.Errorf("%s has a program for %v", folder, build.Settings)
		}
		if string(m.read(folder+"/LICENSE")) != string(must(os.ReadFile("../../LICENSE"))) {
			m.Errorf("%s lacks the licence", folder)
		}
		licences := string(m.read(folder + "/THIRD-PARTY-LICENSES.txt"))
		for _, module := range build.Deps {
			if !strings.Contains(licences, "= "+module.Path+" "+module.Version+"\n") {
				m.Errorf("%s lacks the licence of %s", folder, module.Path)
			}
		}
	}
}
