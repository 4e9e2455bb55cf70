//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func (m *machine) write(name, text string) {
	m.Helper()
	m.check(os.WriteFile(filepath.Join(m.home, name), []byte(text), 0o644))
}

// unzip gives a reader of the files in an archive's one directory.
func unzip(archive []byte) func(name string) string {
	files := must(zip.NewReader(bytes.NewReader(archive), int64(len(archive))))
	return func(name string) string { return string(must(fs.ReadFile(files, must(fs.Glob(files, "*/"+name))[0]))) }
}

func lines(count int, line func(i int) string) (text string) {
	for i := range count {
		text += line(i) + "\n"
	}
	return text
}

func TestAnExportedSpecGivesTheSameBitsOnAnotherDatabase(t *testing.T) {
	t.Parallel()
	here, elsewhere := newMachine(t), newMachine(t)
	here.env = append(here.env, "WAGGLE_SERVER="+here.serve().URL)
	elsewhere.env = append(elsewhere.env, "WAGGLE_SERVER="+elsewhere.serve("--workers", "1").URL)
	here.write("small.csv", "source,target\nann,bo\nbo,cy\ncy,di\ndi,ann\nann,cy\n")
	here.write("large.csv", "source,target\nalone,\n"+lines(1500, func(i int) string {
		return fmt.Sprintf("bee %d,bee %d", i%500, (7*i+1+i/500)%500)
	}))
	here.write("points.csv", "interdependence,discovery,inhibition,quality_1,quality_2\n"+lines(1500, func(i int) string {
		x := float64(i+1) / 1501
		return fmt.Sprintf("%v,%v,%v,%v,%v", x, 1-x, x/7, 1+x, 3-x)
	}))
	const (
		swarm = `"parameters": {"quality": [9, 10], "interdependence": 0.6, "swarm_size": 40, "quorum": 0.6}`
		short = `"responses": [], "t_max": 10, "realizations": 20`
		graph = `"parameters": {"quality": [9, 10], "interdependence": 0.6}, ` + short
		voter = `"model": {"states": {"A[i]": "rest"}, "transitions": ["A[i] -> A[j] @ A[i] * (noise + A[j] / N)"]},
			"parameters": {"quality": [1, 1], "noise": 0.05, "swarm_size": 20}, `
	)
	for name, c := range map[string]struct {
		keys, flags string
		byDigest    bool
		promise     string
	}{
		"well-mixed": {keys: swarm + `, "t_max": 40, "realizations": 100`},
		"auto":       {keys: swarm + `, "t_max": "auto", "responses": [], "realizations": 50`},
		"precision":  {keys: swarm + `, "t_max": 40, "responses": [], "realizations": 1e5, "precision": {"t_ss": 0.03}`},
		"graph":      {keys: graph, flags: "--graph small.csv"},
		"places": {byDigest: true, keys: graph + `, "variants": [{"label": "mixed", "parameters": {"swarm_size": 30}},
			{"label": "own", "space": {"type": "graph", "links": "large.csv", "directed": true, "place": {"U": ["bee 7"]}}},
			{"label": "again", "space": {"type": "graph", "links": "large.csv", "directed": true}}]`},
		"points": {byDigest: true, flags: "--points points.csv --realizations 2", keys: `"parameters": {"swarm_size": 5}, ` + short},
		"exact":  {keys: voter + `"method": "exact"`, promise: "agree to a relative 1e-10"},
		"both": {keys: voter + `"vary": {"swarm_size": [9]}, "t_max": 10, "realizations": 20,
			"variants": [{"label": "a"}, {"label": "b", "method": "exact"}]`,
			promise: "The simulated rows"},
	} {
		here.write(name+".json", "{"+c.keys+"}")
		table, _ := here.run(0, "", append([]string{"run", name + ".json", "--format", "csv"}, strings.Fields(c.flags)...)...)
		if stored, _ := here.run(0, "", "results", name+".json", "--spec"); strings.Contains(stored, "digest") != c.byDigest {
			t.Errorf("%s is stored as %.500s", name, stored)
		}
		path, cautions := here.run(0, "", "export", name+".json")
		file := unzip(here.read(strings.TrimSpace(path)))
		if !regexp.MustCompile(`^`+name+`-[0-9a-f]{8}\.zip\n$`).MatchString(path) || cautions != "" || file("results.csv") != table {
			t.Errorf("%s gives %s%s%.500s", name, path, cautions, file("results.csv"))
		}
		elsewhere.write("spec.json", file("spec.json"))
		command := regexp.MustCompile(`waggle (run .*) > again.csv`).FindStringSubmatch(file("README.txt"))[1]
		if again, progress := elsewhere.run(0, "", strings.Fields(command)...); again != table || strings.Contains(progress, "reused") {
			t.Errorf("%s runs again as\n%s%.1000s\nand was\n%.1000s", name, progress, again, table)
		}
		wantAll(t, file("README.txt"), "bit for bit", "Waggle "+version, c.promise)
	}
}

func TestAnExportThatFailsOrIsPartialSaysSo(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	s := m.serve("--workers", "0")
	m.env = append(m.env, "WAGGLE_SERVER="+s.URL)
	id := s.submit(endless)
	path, complaint := m.run(1, "", "export", id[:4], "--output", ".")
	wantAll(t, path+complaint, "endless-"+id[:8]+"-unfinished.zip", "Caution: The sweep is unfinished: it was still queued")
	piped, _ := m.run(1, "", "export", id, "--output", "-")
	wantAll(t, unzip([]byte(piped))("README.txt"), "CAUTION: The sweep is unfinished", "has only a part")
	_, complaint = m.run(1, "", "export", id, "--output", "nowhere/x.zip")
	wantAll(t, complaint, "cannot write in nowhere")

	cutting := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/export") {
			w.Header().Set("Content-Type", "application/zip")
			must(io.WriteString(w, piped[:len(piped)/2]))
		} else {
			http.Redirect(w, r, s.URL+r.URL.Path, http.StatusTemporaryRedirect)
		}
	}))
	defer cutting.Close()
	m.write("kept.zip", "earlier")
	_, complaint = m.run(1, "", "export", id, "--output", "kept.zip", "--server", cutting.URL)
	wantAll(t, complaint, "archive cannot be read")
	if left := must(filepath.Glob(filepath.Join(m.home, ".waggle-*"))); string(m.read("kept.zip")) != "earlier" || left != nil {
		t.Errorf("half an archive is left: %v", left)
	}
}

func TestTheCommandLinesChangesKeepASpecsComments(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	s := m.serve()
	m.write("ring.csv", "1,2\n2,3\n3,1\n")
	m.write("points.csv", "discovery\n0.1\n0.2\n")
	m.write("mine.json", `// Why this sweep
{
    "parameters": {"quality": [9,10]},   # close
    "vary": {
        "interdependence": [0.2, /* the peak */ 0.4]
    },
    "t_max":  5, "realizations": 1000 // enough
}`)
	_, progress := m.run(0, "", "run", "mine.json", "--server", s.URL, "--graph", "ring.csv", "--points", "points.csv",
		"--realizations", "2", "--seed", "7", "--set", "interdependence=0.5")
	page, err := http.Get(s.URL + "/new?from=" + regexp.MustCompile(`Sweep (\S+):`).FindStringSubmatch(progress)[1])
	m.check(err)
	form := string(must(io.ReadAll(page.Body)))
	m.check(page.Body.Close())
	wantAll(t, html.UnescapeString(form), `>
// Why this sweep
{
    "parameters": {"quality": [9,10], "interdependence": 0.5},   # close
    /* the peak */
    "vary": {},
    "t_max":  5, "realizations": 2, // enough
    "space": {"type": "graph", "links": [[1,2],[1,3],[2,3]], "directed": false},
    "points": {"discovery": [0.1, 0.2]},
    "seed": 7
}</textarea>`)
}
