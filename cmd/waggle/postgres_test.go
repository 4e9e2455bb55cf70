//go:build linux && external

package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// installPostgres puts conda-forge's build of a major version into a new directory, and returns where its programs are.
func (m *machine) installPostgres(major, directory string) (bin string) {
	m.Helper()
	return m.installFromCondaForge(directory, "postgresql="+major)
}

func TestPostgresVersionsGiveTheSameResults(t *testing.T) {
	t.Parallel()
	for _, major := range []string{"14", "18"} {
		m := newUser(t)
		bin := m.installPostgres(major, filepath.Join(m.home, "build"))
		table, _ := m.run(0, sturdy, "run", "-", "--format", "csv", "--postgres-bin", bin)
		wantUndisturbed(t, table)
		wantAll(t, string(must(os.ReadFile(filepath.Join(m.dataDir(), "postgres", "PG_VERSION")))), major)
	}
}

// Data of Postgres 18 make Waggle download that version, on a machine that does not have it installed.
func TestPostgresIsDownloadedAndUnpacked(t *testing.T) {
	m := newUser(t)
	architecture := map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[runtime.GOARCH]
	name := fmt.Sprintf("postgresql-%s-%s-unknown-linux-gnu", embedded.V18, architecture)
	bin, archive := m.installPostgres("18", filepath.Join(m.home, name)), filepath.Join(m.home, name+".tar.gz")
	m.tool("tar", "czf", archive, "-C", m.home, name)
	want, _ := m.run(0, small, "run", "-", "--postgres-bin", bin)
	m.check(os.RemoveAll(bin)) // the rest stays, as this build reads its time zones from where it was installed

	var requests atomic.Int32
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		http.ServeFile(w, r, filepath.Join(m.home, filepath.Base(r.URL.Path)))
	}))
	defer mirror.Close()
	_, refusal := m.run(1, small, "run", "-", "--postgres-mirror", mirror.URL)
	wantAll(t, refusal, "SHA-256 mismatch", "apt install postgresql")

	defer func(original string) { binary = original }(binary) // which is why the test is not parallel
	binary = m.buildTrusting(archive)
	for range 2 {
		got, progress := m.run(0, small, "run", "-", "--postgres-mirror", mirror.URL)
		if wantAll(t, progress, "reused"); got != want || requests.Load() != 2 {
			t.Errorf("after %d requests, got\n%s\nwant\n%s", requests.Load(), got, want)
		}
	}
}

// buildTrusting builds a Waggle that differs only in the digest that its library pins for an archive.
func (m *machine) buildTrusting(archive string) (program string) {
	const module = "github.com/fergusstrange/embedded-postgres/v2"
	library, modFile := filepath.Join(m.home, "library"), filepath.Join(m.home, "go.mod")
	m.check(os.CopyFS(library, os.DirFS(m.tool("go", "list", "-m", "-f", "{{.Dir}}", module))))
	digest := fmt.Sprintf("%x", sha256.Sum256(must(os.ReadFile(archive))))
	manifest := must(json.Marshal(map[string]map[string]string{filepath.Base(archive): {"sha256": digest}}))
	m.check(os.WriteFile(filepath.Join(library, "internal", "binaries", "manifest.json"), manifest, 0o644))
	m.tool("cp", "go.mod", "go.sum", m.home)
	m.tool("go", "mod", "edit", "-replace", module+"="+library, modFile)
	program = filepath.Join(m.home, "waggle")
	m.tool("go", "build", "-modfile", modFile, "-o", program, "./cmd/waggle")
	return program
}
