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
	"waggle/internal/sweep"
)

func TestEveryTableInEveryFormat(t *testing.T) {
	s := newSite(t, 2, api.Access{})
	path := s.run(smallWith(`"name":"../\"é\"; x=1"`))
	for route, rowCount := range map[string]int{
		path + "/results": 10, path + "/cells/3/trajectories": 6 * 101, path + "/cells/3/distribution": 3 * 101, "/v1/fixed-points": 30,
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
		Bifurcations []sweep.Bifurcation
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
	s.call(422, "POST", "/v1/fixed-points", strings.Replace(many, "[1]", `{"from":0,"to":1,"count":100}`, 1))
	s.call(422, "POST", "/v1/fixed-points?format=svg&y=f_3", diagram)
}
