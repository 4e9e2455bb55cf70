//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"waggle/internal/host/contract"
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
	m := newUser(t)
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
		"version --kernel portable": "engine version 3, kernel portable",
		"models":                    "the fraction of the swarm with which the option wins",
		"models les":                `"U -> A[i] @`,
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

// readmeScript runs the README's block of commands after a marker, as an ordinary user and with one word changed.
func (m *machine) readmeScript(marker, old, changed string) (output string, err error) {
	block := regexp.MustCompile("(?s)<!-- " + marker + " -->\n```sh\n(.*?)```").FindSubmatch(must(os.ReadFile("../../README.md")))[1]
	combined, err := m.prepareScript(strings.ReplaceAll(string(block), old, changed)).CombinedOutput()
	return string(combined), err
}

// prepareScript sets up a shell to run commands in the user's home, with the program on the PATH.
func (m *machine) prepareScript(commands string) *exec.Cmd {
	shell := exec.Command("sh", "-ec", commands)
	shell.Dir, shell.Env = m.home, slices.Concat(m.env, []string{"PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH")})
	shell.SysProcAttr = &syscall.SysProcAttr{Credential: m.user}
	return shell
}

func TestTheReadmesWalkThrough(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	m.env = append(m.env, "WAGGLE="+m.serve().URL)
	refusal, err := m.readmeScript("walk-through", "interdependence", "interdependance")
	if _, saved := os.Stat(filepath.Join(m.home, "chi.png")); err == nil || saved == nil || strings.Count(refusal, "\n") > 25 {
		t.Errorf("a wrong spec gives %v and\n%s", err, refusal)
	}
	wantAll(t, refusal, `"status": 422`, `did you mean \"interdependence\"?`)
	wantAll(t, must(m.readmeScript("walk-through", "", "")), `"state": "succeeded"`, "7     0.8              sigmoid(0.3,500)  1000")
	wantAll(t, string(m.read("chi.png")), "\x89PNG")
}

// A long test runs them at their full size.
func TestTheReadmesFiveTasks(t *testing.T) {
	t.Parallel()
	checkFiveTasks(t, "WAGGLE_REALIZATIONS=32", "WAGGLE_SET=swarm_size=100")
}

func checkFiveTasks(t *testing.T, env ...string) {
	m := newUser(t)
	m.env = append(m.env, env...)
	if output, err := m.readmeScript("five tasks", ".png", ".svg"); err != nil {
		t.Fatalf("%v: %.3000s", err, output)
	}
	for file, text := range map[string]string{
		"map": "performance ratio", "times": "share of the realizations", "band": "10 to 90%", "phases": "bistable", "again": string(m.read("map.svg")),
	} {
		wantAll(t, string(m.read(file+".svg")), text)
	}
}

func TestTheReadmesModel(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	model := regexp.MustCompile("(?s)```json\n(.*?)```").FindStringSubmatch(string(must(os.ReadFile("../../README.md"))))[1]
	table, _ := m.run(0, model, "run", "-", "--realizations", "64")
	transitions, _ := m.run(0, model, "run", "-", "--dry-run")
	diagram, _ := m.run(0, model, "fixed-points", "-")
	wantAll(t, table+transitions+diagram, "zealots_1  response", "4 transitions:\n  U -> A[1] @", "linear: fold at zealots_1")
	_, faults := m.run(1, strings.Replace(model, "@ U *", "@ 2U *", 1), "run", "-")
	wantAll(t, faults, "/model/transitions/0", "    U -> A[i] @ 2U * voice[i]\n                 ^")
}
