package api_test

import (
	"encoding/csv"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"waggle/api"
	"waggle/internal/analysis"
	"waggle/internal/host/contract"
	"waggle/internal/spec"
)

func TestEveryTableInEveryFormat(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(smallWith(`"name":"../\"é\"; x=1"`))
	for route, rowCount := range map[string]int{
		path + "/results": 10, path + "/cells/3/trajectories": 6 * 101, path + "/cells/3/distribution": 3 * 101, "/v1/fixed-points": 30,
		path + "/cells/3/realizations": 200, path + "/cells/3/time-course": 3 * 101,
	} {
		fetch := func(status int, format string) answer {
			if route == "/v1/fixed-points" {
				return s.call(status, "POST", route+"?format="+format, small)
			}
			return s.call(status, "GET", route+"?format="+format, "")
		}
		table, records := as[rows](fetch(200, "json")), must(csv.NewReader(strings.NewReader(fetch(200, "csv").body)).ReadAll())
		if len(table.Rows) != rowCount || len(records) != rowCount+1 || !slices.Equal(records[0], table.Columns) {
			t.Fatalf("%s: %d and %d rows, with %v", route, len(table.Rows), len(records), records[0])
		}
		for i, row := range table.Rows {
			for j, column := range table.Columns {
				if x, isNumber := row[column].(float64); isNumber && x != must(strconv.ParseFloat(records[i+1][j], 64)) || row[column] == nil && records[i+1][j] != "" {
					t.Fatalf("%s: %s is %v in JSON and %s in CSV", route, column, row[column], records[i+1][j])
				}
			}
		}
		for format, mark := range map[string]string{"table": "  ", "svg": "<svg", "png": "\x89PNG", "pdf": "%PDF"} {
			if !strings.Contains(fetch(200, format).body, mark) {
				t.Errorf("%s is no %s", route, format)
			}
		}
		fetch(400, "xls")
	}
	if got := s.get(path + "/results?format=csv").Get("Content-Disposition"); got != `inline; filename="x-1-results.csv"` {
		t.Errorf("got %s", got)
	}
}

func TestResultColumnsAndRules(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(smallWith(`"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500,"label":"=1+1"}]`))
	lines := strings.Split(s.get(path+"/results?format=csv").body, "\n")
	if lines[0] != "cell,quality_1,quality_2,discovery_1,discovery_2,interdependence,inhibition,swarm_size,initial_1,initial_2,response,response_type,threshold,steepness,"+
		"realizations,f_best,f_best_sim,p_best,p_best_sem,t_ss,t_ss_sem,psi,psi_sem,chi,chi_sem,p_lead_1,p_lead_2,switching_share,late_share,warnings" ||
		!strings.HasPrefix(lines[2], "1,9,10,0.1,0.1,0.5,1,100,0,0,'=1+1,sigmoid,0.3,500,200,") {
		t.Errorf("%q", lines[:3])
	}
	usual, band := as[rows](s.get(path+"/results")).Rows, as[rows](s.get(path+"/results?settling=band")).Rows
	number := func(row map[string]any, column string) float64 { return row[column].(float64) }
	for _, r := range [][]map[string]any{usual, band} {
		if want := number(r[1], "f_best") * number(r[1], "p_best") / number(r[1], "t_ss") / number(r[0], "psi"); math.Abs(number(r[1], "chi")/want-1) > 1e-14 || r[0]["chi"] != 1.0 || r[0]["chi_sem"] != 0.0 {
			t.Errorf("%v", r[:2])
		}
	}
	if !(number(band[0], "t_ss") < number(usual[0], "t_ss")) {
		t.Error("the band rule does not settle sooner")
	}
	s.call(400, "GET", path+"/results?settling=soon", "")
	s.call(422, "GET", path+"/results?format=png&x=lambda", "")
}

func TestTrajectoriesAreAddressedByIndex(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	cells := s.call(202, "POST", "/v1/sweeps", small).Get("Location") + "/cells/"
	all, last := as[rows](s.get(cells+"0/trajectories?first=130&count=70")).Rows, as[rows](s.get(cells+"0/trajectories?first=199")).Rows
	if !reflect.DeepEqual(all[69*101:], last) || last[100]["t"] != 100.0 || last[101]["source"] != "mean_field" || last[101]["f_0"] != 1.0 {
		t.Errorf("%v", last)
	}
	if empty := as[rows](s.get(cells + "0/distribution")); empty.State != "queued" || len(empty.Rows) > 0 {
		t.Errorf("%+v", empty)
	}
	for route, status := range map[string]int{
		"10/trajectories": 404, "-1/distribution": 404, "x/trajectories": 400, "0/trajectories?count=0": 400,
		"0/trajectories?first=200": 422, "0/trajectories?first=9223372036854775807&count=9223372036854775807": 422, "0/distribution?format=svg": 422,
	} {
		s.call(status, "GET", cells+route, "")
	}
	s.call(422, "GET", s.call(202, "POST", "/v1/sweeps", endless).Get("Location")+"/cells/0/trajectories?count=1000000", "")
	s.db.Exec(t, `UPDATE sweeps SET engine_version = 99`)
	s.call(409, "GET", cells+"0/trajectories", "")
}

func TestFixedPoints(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	type found struct {
		Complete     bool
		Warnings     []string
		Bifurcations []analysis.Bifurcation
	}
	const diagram = `{"parameters":{"quality":[9,10]},"responses":[],"vary":{"interdependence":[1,0]}}`
	first := s.call(200, "POST", "/v1/fixed-points", diagram)
	if f := as[found](first); !f.Complete || len(f.Bifurcations) != 1 || f.Bifurcations[0].Parameter != "interdependence" || first.body != s.call(200, "POST", "/v1/fixed-points", diagram).body {
		t.Errorf("%+v", f)
	}
	const many = `{"parameters":{"quality":[3,4,5,6,7,8,9,10],"interdependence":0.6},"responses":[{"type":"sigmoid","threshold":0.3,"steepness":500}],"vary":{"inhibition":[1]}}`
	if f := as[found](s.call(200, "POST", "/v1/fixed-points", many)); f.Complete || !slices.Equal(f.Warnings, []string{"bifurcations_skipped", "search_limit"}) {
		t.Errorf("%+v", f)
	}
	s.call(422, "POST", "/v1/fixed-points", strings.Replace(many, "[1]", `{"from":0,"to":1,"count":1000}`, 1))
	s.call(422, "POST", "/v1/fixed-points?format=svg&y=f_3", diagram)
}

const zealots = `{"model":{
	"states":{"U":"rest","A[i]":0,"Z[i]":"zealots[i] * N"},
	"define":{"voice[i]":"quality[i] * (A[i] + Z[i]) / (N - 1)"},
	"transitions":["U -> A[i] @ U * voice[i]","A[i] -> U @ A[i] * sum(j != i, sigma(voice[j]))"]},
	"parameters":{"quality":[1,1.1],"zealots":[0.05,0.05],"swarm_size":60,"quorum":0.7},"observe":{"free":"U / N"},
	"responses":[{"type":"sigmoid","threshold":0.3,"steepness":20}],"t_max":40,"bin_width":0.25,"realizations":300,"seed":1}`

func zealotsWith(settings ...string) string {
	return string(must(spec.Override([]byte(zealots), settings...)))
}

func TestATypedModelHasEveryTable(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(zealots)
	results := as[rows](s.get(path + "/results?settling=quorum"))
	if got := strings.Join(results.Columns[slices.Index(results.Columns, "warnings"):], " "); got != "warnings p_decided p_decided_sem p_quorum_1 "+
		"p_quorum_2 p_correct p_correct_sem t_quorum t_quorum_sem t_quorum_sd free free_sem free_sd warning_detail" || !(results.Rows[1]["chi"].(float64) > 1) {
		t.Errorf("%s: %v", got, results.Rows[1])
	}
	for route, column := range map[string]string{"trajectories": "Z_2", "realizations": "free", "time-course": "q90", "distribution": "probability"} {
		if got := as[rows](s.get(path + "/cells/1/" + route)); len(got.Rows) == 0 || !slices.Contains(got.Columns, column) {
			t.Errorf("%s has %d rows of %v", route, len(got.Rows), got.Columns)
		}
		s.get(path + "/cells/1/" + route + "?format=svg&layout=narrow")
	}
	if page := as[rows](s.get(path + "/cells/1/realizations?first=290&count=99")).Rows; len(page) != 10 || page[0]["realization"] != 290.0 {
		t.Errorf("%v", page)
	}
	if again := as[contract.Sweep](s.get(s.run(zealotsWith("realizations=400")))); again.Progress.RealizationsReused != 600 {
		t.Errorf("%+v", again.Progress)
	}
	points := as[rows](s.call(200, "POST", "/v1/fixed-points", zealots))
	if len(points.Rows) != 6 || points.Rows[0]["Z_1"] != 0.05 {
		t.Errorf("%+v", points)
	}
	s.call(422, "GET", s.run(small)+"/results?settling=quorum", "")
}

func TestAnExactSweepHasNoRealizations(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(zealotsWith("method=exact"))
	if row := as[rows](s.get(path + "/results")).Rows[1]; row["t_quorum_sem"] != 0.0 || row["t_ss"] != nil || row["chi"] != nil || row["p_decided"] != 1.0 {
		t.Errorf("%v", row)
	}
	if d := s.get(path + "/cells/1/distribution"); !strings.Contains(d.body, `"kind":"stationary"`) || len(as[rows](d).Rows) != 3*61 {
		t.Errorf("%.300s", d.body)
	}
	for _, route := range []string{"trajectories", "realizations"} {
		if p := as[contract.Problem](s.call(422, "GET", path+"/cells/1/"+route, "")); !strings.Contains(p.Detail, "has no realizations") {
			t.Errorf("%+v", p)
		}
	}
	if again := as[contract.Sweep](s.get(s.run(zealotsWith("method=exact", "seed=9")))); again.Progress.RealizationsReused != 2 {
		t.Errorf("%+v", again.Progress)
	}
	p := as[contract.Problem](s.call(422, "POST", "/v1/sweeps", zealotsWith("method=exact", "swarm_size=5000")))
	if !strings.Contains(p.Detail, "10131751 states") || !strings.Contains(p.Detail, "the largest swarm_size that fits is 1") {
		t.Errorf("%+v", p)
	}
}

func TestBuiltInModelsComeAsTypedOnes(t *testing.T) {
	s := newSite(t, 0, api.Access{})
	for _, m := range as[contract.ModelList](s.get("/v1/models")).Models {
		e := as[contract.Estimate](s.call(200, "POST", "/v1/sweeps?dry_run=true", s.get("/v1/models/"+m.Name).body))
		if !slices.Equal(e.States, []string{"U", "A_1", "A_2"}) || !strings.HasPrefix(e.Transitions[0], "U -> A[1] @ ") || m.Parameters[0].Meaning == "" {
			t.Errorf("%+v gives %+v", m, e)
		}
	}
	s.call(404, "GET", "/v1/models/bees", "")
	p := as[contract.Problem](s.call(422, "POST", "/v1/sweeps", strings.Replace(zealots, "U * voice[i]", "2U * voice[i]", 1)))
	if f := p.Errors[0]; f.Pointer != "/model/transitions/0" || f.Column != 14 {
		t.Errorf("%+v", p)
	}
}
