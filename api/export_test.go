package api_test

import (
	"archive/zip"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"waggle"
	"waggle/api"
	"waggle/internal/host/archive"
	"waggle/internal/host/contract"
	"waggle/internal/testkit/pgtest"
)

// export gives the files of a sweep's archive by their names, and its manifest.
func (s site) export(sweep string) (map[string]string, archive.Manifest) {
	s.Helper()
	body := s.get(sweep + "/export").body
	zipped, files := must(zip.NewReader(strings.NewReader(body), int64(len(body)))), map[string]string{}
	for _, file := range zipped.File {
		if !filepath.IsLocal(file.Name) || strings.Count(file.Name, "/") != 1 {
			s.Errorf("the archive has %q", file.Name)
		}
		files[path.Base(file.Name)] = string(must(fs.ReadFile(zipped, file.Name)))
	}
	return files, must(archive.ReadManifest(strings.NewReader(body), int64(len(body))))
}

func (s site) wantIn(text string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			s.Errorf("no %q in %s", part, text)
		}
	}
}

func TestAnArchiveHasTheTablesOfTheRoutes(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	written := `{"name": "../\"<b>", // why
		"parameters": {"quality": [9, 10], "interdependence": 0.6, "swarm_size": 30, "quorum": 0.6},
		"t_max": 30, "realizations": 20, "seed": 18446744073709551615}`
	sweep := s.run(written)
	files, manifest := s.export(sweep)
	for name, query := range map[string]string{
		"results.csv": "format=csv", "results.json": "", "results.txt": "format=table",
		"results-band.csv": "format=csv&settling=band", "results-quorum.csv": "format=csv&settling=quorum",
	} {
		if want := s.get(sweep + "/results?" + query).body; files[name] != want {
			t.Errorf("%s is\n%s\nwant\n%s", name, files[name], want)
		}
	}
	id := path.Base(sweep)
	if manifest.Sweep.ID != id || manifest.WaggleVersion != waggle.Version || len(manifest.Cautions) > 0 {
		t.Errorf("%+v", manifest)
	}
	if files["spec-as-written.json"] != written {
		t.Errorf("the spec was written as %s", files["spec-as-written.json"])
	}
	s.wantIn(files["README.txt"], id, "Seed 18446744073709551615", "results-quorum.csv")
	s.wantIn(s.get(sweep+"/export").Get("Content-Disposition"), `attachment; filename="b-`+id[:8]+`.zip"`)
	s.wantIn(s.get("/sweeps/"+id).body, `href="`+sweep+`/export"`, ">Export</a>")
	s.call(404, "GET", "/v1/sweeps/00000000/export", "")
}

func TestAnArchiveOfAnUnfinishedSweepSaysSo(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	sweep := s.call(202, "POST", "/v1/sweeps", endless).Get("Location")
	s.wantIn(s.get(strings.TrimPrefix(sweep, "/v1")).body, ">Export, unfinished</a>")
	want := func(state contract.State, caution string) {
		t.Helper()
		files, manifest := s.export(sweep)
		s.wantIn(files["README.txt"], "CAUTION: The sweep is unfinished", caution)
		s.wantIn(strings.Join(manifest.Cautions, ""), caution)
		if as[rows](answer{body: files["results.json"]}).State != string(state) || strings.Contains(files["README.txt"], "bit for") {
			t.Errorf("a sweep that is %s has %s", state, files["README.txt"])
		}
	}
	want(contract.StateQueued, "it was still queued at 0%")
	s.call(200, "POST", sweep+"/cancel", "")
	want(contract.StateCancelled, "it was cancelled at 0%")
	s.db.Exec(t, `UPDATE sweeps SET state = 'failed', error = 'no memory'`)
	want(contract.StateFailed, "It failed because: no memory")
}

func TestSweepsOfEarlierReleasesAreExportedWithACautionAndCanBeEdited(t *testing.T) {
	t.Parallel()
	for _, release := range []string{"0.1.0", "0.2.0"} {
		db := pgtest.New(t)
		db.Exec(t, string(must(os.ReadFile(filepath.Join("testdata", release, "dump.sql")))))
		s := serve(t, db, 0, api.Access{})
		sweeps := as[contract.SweepList](s.get("/v1/sweeps")).Sweeps
		for _, sweep := range sweeps {
			files, manifest := s.export("/v1/sweeps/" + sweep.ID)
			s.wantIn(strings.Join(manifest.Cautions, ""), "may give other numbers", "run the spec with Waggle "+release)
			s.wantIn(files["README.txt"], "CAUTION: The tables are of engine version", "With Waggle "+release)
			if files["results.csv"] != s.get("/v1/sweeps/"+sweep.ID+"/results?format=csv").body {
				t.Errorf("%s of %s has other results in its archive", sweep.ID, release)
			}
			if edited := s.specInForm("from=" + sweep.ID); edited != files["spec.json"] {
				t.Errorf("%s of %s is edited as %s", sweep.ID, release, edited)
			}
		}
		if len(sweeps) == 0 {
			t.Errorf("%s has no sweeps", release)
		}
	}
}
