// Package api serves Waggle over HTTP: the routes of openapi.yaml, and the pages of package web.
package api

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"waggle"
	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/api/web"
	"waggle/internal/host/contract"
	"waggle/internal/sim/mixed"
	"waggle/store"
)

// Config sets up the handler.
type Config struct {
	Store   *store.Store
	Kernel  mixed.Kernel // recomputes trajectories
	Access  Access
	Logger  *slog.Logger
	Metrics *prometheus.Registry
	// Closing ends the requests that wait for a sweep, when it is closed.
	Closing <-chan struct{}
}

type server struct {
	Config
	backend *backend.Backend
	metrics http.Handler
}

func newServer(config Config) (*server, *chi.Mux) {
	s := &server{
		Config:  config,
		backend: backend.New(config.Store, config.Kernel, config.Logger),
		metrics: promhttp.HandlerFor(config.Metrics, promhttp.HandlerOpts{}),
	}
	router := chi.NewRouter()
	router.Use(s.observe(), secureHeaders, middleware.StripSlashes, s.guard, middleware.GetHead)
	return s, router
}

// NewMonitor returns only the health and metrics routes, for a process that has no API.
func NewMonitor(config Config) http.Handler {
	s, router := newServer(config)
	router.Get("/healthz", s.GetHealth)
	router.Get("/readyz", s.GetReadiness)
	router.Get("/metrics", s.GetMetrics)
	return router
}

// New returns the handler of every route.
func New(config Config) http.Handler {
	s, router := newServer(config)
	config.Metrics.MustRegister(loadCollector{config.Store})
	router.NotFound(func(w http.ResponseWriter, r *http.Request) {
		s.fail(w, r, problem.New(http.StatusNotFound, "no such route; /docs lists them"))
	})
	router.MethodNotAllowed(func(w http.ResponseWriter, r *http.Request) {
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodDelete} {
			if router.Match(chi.NewRouteContext(), method, r.URL.Path) {
				w.Header().Add("Allow", method)
			}
		}
		s.fail(w, r, problem.New(http.StatusMethodNotAllowed, "this route does not take that method"))
	})
	pages := web.Site{Backend: s.backend, NeedsToken: config.Access.Token != "", LogFailure: s.logFailure}
	pages.Route(router, s.page)
	router.Post(loginPath, s.page(s.login))
	return contract.HandlerWithOptions(s, contract.ChiServerOptions{
		BaseRouter:       router,
		Middlewares:      []contract.MiddlewareFunc{s.refuseNearMisses},
		ErrorHandlerFunc: s.failBinding,
	})
}

// respond runs a handler within a time limit, and reports its error.
func (s *server) respond(w http.ResponseWriter, r *http.Request, limit time.Duration, handle func(context.Context) error) {
	ctx, cancel := context.WithTimeout(r.Context(), limit)
	defer cancel()
	err := handle(ctx)
	if store.StalePlan(err) && r.Method == http.MethodGet && !begun(w) {
		err = handle(ctx)
	}
	if err != nil {
		s.fail(w, r, s.backend.Diagnose(r.Context(), err))
	}
}

// page gives a page the time limit and the error handling of a route.
func (s *server) page(handle web.Page) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error { return handle(ctx, w, r) })
	}
}

func (s *server) GetHealth(w http.ResponseWriter, _ *http.Request) {
	writeBody(w, plainText, []byte("ok\n"))
}

func (s *server) GetReadiness(w http.ResponseWriter, r *http.Request) {
	s.respond(w, r, 2*time.Second, func(ctx context.Context) error {
		if err := s.Store.Ready(ctx); err != nil {
			return problem.Outage(err.Error())
		}
		s.GetHealth(w, r)
		return nil
	})
}

func (s *server) GetMetrics(w http.ResponseWriter, r *http.Request) { s.metrics.ServeHTTP(w, r) }

func (s *server) GetContract(w http.ResponseWriter, _ *http.Request) {
	writeBody(w, "application/yaml", waggle.OpenAPI)
}

const plainText = "text/plain; charset=utf-8"

func writeBody(w http.ResponseWriter, contentType string, body []byte) {
	w.Header().Set("Content-Type", contentType)
	_, _ = w.Write(body) // a client that has left cannot be told
}

func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}
