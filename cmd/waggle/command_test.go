//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"waggle/internal/contract"
)

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.2000s", part, text)
		}
	}
}

func TestRunAsAnOrdinaryUser(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	if os.Geteuid() == 0 {
		m.user = &syscall.Credential{Uid: 65534, Gid: 65534}
		m.check(os.Chown(m.home, 65534, 65534))
	}
	table, progress := m.run(0, small, "run", "-", "--figure", "chi.PNG")
	wantAll(t, table, "cell  interdependence  response", " ± ", "\nswitching: In more than 10%")
	wantAll(t, progress, "10 cells, seed 1", "] 100%  2,000 runs in")
	wantAll(t, string(must(os.ReadFile(filepath.Join(m.home, "chi.PNG")))), "\x89PNG")
	if strings.ContainsAny(table+progress, "\r\x1b") || strings.Contains(table, "quality_1") || m.postmaster() != "" {
		t.Errorf("control codes, a constant column or a running Postgres:\n%s%s", progress, table)
	}
	m.env = append(m.env, "WAGGLE_FORMAT=csv")
	paths, progress := m.run(0, small, "run", "--trajectories", "1", "--paths", "6", "-")
	wantAll(t, paths+progress, "source,realization,t,f_0", "simulation,5,", "(2,000 reused)")
	m.run(2, small, "run", "--paths", "6", "-")
	_, refusal := m.run(1, small, "run", "-", "--figure", "no.svg", "--y", "nothing")
	wantAll(t, refusal, `"nothing" is no column`)
}

func TestCommandsThatNeedNoDatabase(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	for line, want := range map[string]string{
		"--help":                    "waggle run performance-ratio",
		"help serve":                "--listen ADDRESS",
		"run -h":                    "Examples:",
		"version --kernel portable": "engine version 2, kernel portable",
		"examples":                  "five-options",
		"examples five-options":     `"quality": [6, 7, 8, 9, 10]`,
		"fixed-points bifurcations --figure b.pdf": "linear: fold at interdependence = 0.22149",
	} {
		stdout, _ := m.run(0, "", strings.Fields(line)...)
		wantAll(t, stdout, want)
	}
	for line, want := range map[string]string{
		"":                     "a command is needed",
		"rnu":                  `no command "rnu"`,
		"run":                  "needs a SPEC",
		"run a b":              "too many",
		"run - --format xls":   "choose from table, csv, json",
		"run - --figure a.gif": "must end in",
		"worker --workers 0":   "at least 1",
		"serve --listen :0":    "set WAGGLE_TOKEN, or pass --allow-no-token",
	} {
		_, stderr := m.run(2, "", strings.Fields(line)...)
		wantAll(t, stderr, want)
	}
	if _, faults := m.run(1, `{"parameters":{"quality":[9,10],"lambda":1}}`, "run", "-"); strings.Count(faults, "\n") != 2 || !strings.HasPrefix(faults, "/parameters/lambda: ") {
		t.Errorf("got %q", faults)
	}
	m.run(1, "", "run", "missing.json")
	if _, err := os.Stat(m.dataDir()); err == nil {
		t.Error("a database was made")
	}
}

func TestRunBesideServeAndThroughIt(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.env = append(m.env, "WAGGLE_TOKEN=s3cret")
	s := m.serve()
	beside, _ := m.run(0, small, "run", "-", "--format", "csv")
	through, _ := m.run(0, small, "run", "-", "--format", "csv", "--server", s.URL)
	if s.Token = "s3cret"; beside != through || beside != s.results(s.submit(small)) {
		t.Errorf("the tables differ:\n%s\n%s", beside, through)
	}
	estimate, _ := m.run(0, small, "run", "-", "--dry-run", "--server", s.URL)
	_, faults := m.run(1, `{"parameters":{"quality":[9,10]}}`, "run", "-", "--server", s.URL)
	m.env = append(m.env, "WAGGLE_TOKEN=wrong")
	_, refusal := m.run(1, small, "run", "-", "--server", s.URL)
	wantAll(t, estimate+faults+refusal, "10 cells, 2,000 realizations", "/parameters/interdependence: is required", "needs its token")
	if code := s.end(syscall.SIGINT); code != 0 || m.postmaster() != "" || strings.Contains(s.stderr(), "s3cret") {
		t.Errorf("exit code %d:\n%s", code, s.stderr())
	}
}

func TestAnInterruptedRunDoesNotSilentlyGoOn(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.env = append(m.env, "WAGGLE_WORKERS=1")
	interrupted := m.start(endless, "run", "-")
	first := interrupted.await(`Sweep (\S+):`)
	if code := interrupted.end(syscall.SIGINT); code != exitInterrupted || m.postmaster() != "" {
		t.Errorf("exit code %d: %s", code, interrupted.stderr())
	}
	killed := m.start(endless, "run", "-")
	second := killed.await(`Sweep (\S+):`)
	killed.end(syscall.SIGKILL)
	_, notice := m.run(0, small, "run", "-")
	if wantAll(t, notice, "waggle cancel "+second); strings.Contains(notice, first) {
		t.Errorf("the interrupted sweep goes on: %s", notice)
	}
	state, _ := m.run(0, "", "cancel", second)
	wantAll(t, state, string(contract.StateCancelled))
}

func TestTheReadmesWalkThrough(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	script := regexp.MustCompile("(?s)<!-- walk-through -->\n```sh\n(.*?)```").FindSubmatch(must(os.ReadFile("../../README.md")))[1]
	shell := exec.Command("sh", "-ec", strings.ReplaceAll(string(script), "http://127.0.0.1:8080", m.serve().URL))
	shell.Dir = m.home
	wantAll(t, string(must(shell.CombinedOutput())), `"state": "succeeded"`, "7     0.8              sigmoid(0.3,500)  1000")
	wantAll(t, string(must(os.ReadFile(filepath.Join(m.home, "chi.png")))), "\x89PNG")
}
