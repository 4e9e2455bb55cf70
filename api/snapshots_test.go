package api_test

import (
	"image/gif"
	"path"
	"strings"
	"testing"

	"waggle/api"
)

func TestACellInSpaceHasEveryTableAndAnAnimation(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	sweep := s.call(202, "POST", "/v1/sweeps", `{"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":30},
		"responses":[],"t_max":20,"realizations":4,"seed":1,
		"space":{"type":"arena","shape":"disc","size":10,"range":3,"speed":1}}`).Get("Location")
	s.get(sweep + "?wait=60")
	cell := sweep + "/cells/0/"
	for route, want := range map[string]string{
		cell + "snapshot":                          `"times":[0,0.2,2,20]`,
		cell + "snapshot?links=true&times=1.5":     `"source":`,
		cell + "snapshot?format=csv":               "t,agent,state,population,x,y\n0,0,U,0,",
		cell + "snapshot?format=svg":               "t = 0.2",
		cell + "time-course?format=svg":            "well mixed",
		cell + "trajectories?format=svg":           "well mixed",
		cell + "realizations":                      `"realization":3`,
		cell + "distribution":                      `"probability":`,
		"/sweeps/" + path.Base(sweep) + "/cells/0": "animation?realization=0",
	} {
		if got := s.get(route).body; !strings.Contains(got, want) {
			t.Errorf("%s has no %s in %.300s", route, want, got)
		}
	}
	if g := must(gif.DecodeAll(strings.NewReader(s.get(cell + "animation?frames=3&end=5").body))); len(g.Image) != 3 {
		t.Errorf("got %d frames", len(g.Image))
	}
	s.call(422, "GET", cell+"snapshot?times=21", "")
	s.call(400, "GET", cell+"snapshot?format=gif", "")
	s.call(400, "GET", cell+"animation?format=png", "")
}
