package api

import (
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/go-chi/chi/v5"
	"go.yaml.in/yaml/v3"

	"waggle"
	"waggle/api/internal/problem"
	"waggle/api/internal/query"
	"waggle/internal/plot"
	"waggle/internal/spec"
)

// queryParameters has the names that openapi.yaml gives each route, by keys such as "get /v1/sweeps".
var queryParameters = sync.OnceValues(func() (map[string][]string, error) {
	type parameter struct {
		Ref      string `yaml:"$ref"`
		Name, In string
	}
	var contract struct {
		Paths      map[string]map[string]struct{ Parameters []parameter }
		Components struct{ Parameters map[string]parameter }
	}
	err := yaml.Unmarshal(waggle.OpenAPI, &contract)
	names := map[string][]string{}
	for pattern, methods := range contract.Paths {
		for method, operation := range methods {
			route := method + " " + pattern
			for _, p := range operation.Parameters {
				if p.Ref != "" {
					p = contract.Components.Parameters[path.Base(p.Ref)]
				}
				if p.In == "query" {
					names[route] = append(names[route], p.Name)
				}
			}
		}
	}
	return names, err
})

// refuseNearMisses stops a request that misspells one of its route's query parameters.
func (s *server) refuseNearMisses(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := checkQuery(r); err != nil {
			s.fail(w, r, err)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func checkQuery(r *http.Request) error {
	if r.URL.RawQuery == "" {
		return nil
	}
	names, err := queryParameters()
	if err != nil {
		return err
	}
	method := strings.ToLower(strings.Replace(r.Method, http.MethodHead, http.MethodGet, 1))
	known := names[method+" "+chi.RouteContext(r.Context()).RoutePattern()]
	if slices.Contains(known, "strict") {
		return checkFigureQuery(r, known)
	}
	return badRequest(query.Check(r.URL.RawQuery, known))
}

// checkFigureQuery is for a route that draws. An option of another route's figure is left to plot.ReadOptions, which
// says why it does not apply. A client that adds nothing of its own can ask that every unknown name be refused.
func checkFigureQuery(r *http.Request, own []string) error {
	var others []string
	for _, option := range plot.AllOptions {
		others = append(others, option.Name)
	}
	if strict, _ := strconv.ParseBool(r.URL.Query().Get("strict")); !strict { // the route refuses what is no truth value
		return badRequest(query.Check(r.URL.RawQuery, own, others...))
	}
	// Every rule gives the same paths, and every cell's table starts at realization 0.
	if others = append(others, "settling"); r.URL.Query().Get("first") == "0" {
		others = append(others, "first")
	}
	if err := query.CheckAll(r.URL.Query(), own, others...); err != nil {
		return spec.Refuse("", "%v", err)
	}
	return nil
}

func badRequest(err error) error {
	if err == nil {
		return nil
	}
	return problem.New(http.StatusBadRequest, "%v", err)
}
