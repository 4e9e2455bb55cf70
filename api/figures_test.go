package api_test

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"waggle"
	"waggle/api"
	"waggle/internal/host/contract"
	"waggle/internal/plot"
)

func TestTheContractGivesEachRouteTheOptionsOfItsFigure(t *testing.T) {
	routes := 0
	for pattern, item := range must(openapi3.NewLoader().LoadFromData(waggle.OpenAPI)).Paths.Map() {
		for _, operation := range item.Operations() {
			if operation.Parameters.GetByInAndName("query", "strict") == nil {
				continue
			}
			routes++
			for _, option := range plot.AllOptions {
				listed := operation.Parameters.GetByInAndName("query", option.Name) != nil
				if listed != option.AppliesTo(plot.Subject(path.Base(pattern))) {
					t.Errorf("%s lists %s: %v", pattern, option.Name, listed)
				}
			}
		}
	}
	if routes != 8 {
		t.Errorf("%d routes draw figures", routes)
	}
}

func TestEveryFigureTakesItsOptionsAndNamesItsSweep(t *testing.T) {
	const text = `{"parameters":{"quality":[9,10],"swarm_size":30},"vary":{"interdependence":[0.3,0.6]},"responses":[],
		"t_max":20,"realizations":4,"seed":77`
	s := newSite(t, 1, api.Access{})
	sweep := s.call(202, "POST", "/v1/sweeps", text+`,"space":{"type":"arena","shape":"disc","size":10,"range":3,"speed":1}}`).Get("Location")
	s.get(sweep + "?wait=60")
	const look = "?strict=true&title=%3Cb%3EMine&xlabel=along&ylabel=up&width=127&height=127&fontsize=6"
	origin := "sweep " + path.Base(sweep) + ", seed 77, engine version 3, "
	wantAll := func(route, got string, wanted ...string) {
		if i := slices.IndexFunc(wanted, func(want string) bool { return !strings.Contains(got, want) }); i >= 0 {
			t.Errorf("%s has no %s in %.600q", route, wanted[i], got)
		}
	}
	shaped := []string{`width="360pt" height="360pt"`, ">&lt;b&gt;Mine</text>", ">along<", ">up<", "font-size:6px", "Waggle " + waggle.Version}
	for _, route := range []string{"results", "trajectories", "time-course", "realizations", "distribution", "snapshot"} {
		if route != "results" {
			route = "cells/1/" + route
		}
		wantAll(route, s.get(sweep+"/"+route+look+"&format=svg").body, append(shaped, origin)...)
	}
	wantAll("animation", s.get(sweep+"/cells/1/animation"+look+"&frames=2").body, "<b>Mine", origin+"cell 1, animation")
	wantAll("fixed points", s.call(200, "POST", "/v1/fixed-points"+look+"&format=svg&xscale=log", text+"}").body, shaped...)

	course := sweep + "/cells/1/time-course?format=svg&"
	for query, want := range map[string]struct {
		status int
		detail string
	}{
		"ylabl=a":                 {400, `did you mean "ylabel"?`},
		"logx=true":               {400, `did you mean "xscale"?`},
		"font_size=7":             {400, `did you mean "fontsize"?`},
		"strict=true&tilte=a":     {422, `did you mean "title"?`},
		"strict=true&colours=red": {422, "this figure takes"},
		"zlim=0,1":                {422, `did you mean "ylim"?`},
		"xlim=30,40":              {422, "x runs from 0 to 20"},
		"width=30&fontsize=30":    {422, "no room"},
		"width=85mm":              {422, "give a number of millimetres"},
	} {
		wantAll(query, as[contract.Problem](s.call(want.status, "GET", course+query, "")).Detail, want.detail)
	}
	// These did what they asked before there were such refusals.
	s.get(course + "_=1&utm_source=mail")
	s.get(course + "strict=true&settling=band&first=0&x=t&scale=linear")
	s.get(sweep + "/cells/1/time-course?format=csv&z=psi")
}
