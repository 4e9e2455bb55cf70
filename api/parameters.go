package api

import (
	"net/http"
	"path"
	"strings"
	"sync"

	"github.com/go-chi/chi/v5"
	"go.yaml.in/yaml/v3"

	"waggle"
	"waggle/api/internal/problem"
	"waggle/api/internal/query"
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
	if err := query.Check(r.URL.RawQuery, known); err != nil {
		return problem.New(http.StatusBadRequest, "%v", err)
	}
	return nil
}
