package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"waggle/store"
)

// routeOf names a request by its pattern. Its path and query are a user's text, and stay out of logs.
func routeOf(r *http.Request) string {
	pattern := chi.RouteContext(r.Context()).RoutePattern()
	methods := []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodDelete}
	if pattern == "" || !slices.Contains(methods, r.Method) {
		return "other"
	}
	return r.Method + " " + pattern
}

// observe times and logs each request, and turns a panic into a 500.
func (s *server) observe() func(http.Handler) http.Handler {
	seconds := promauto.With(s.Metrics).NewHistogramVec(prometheus.HistogramOpts{
		Name:    "waggle_http_request_seconds",
		Help:    "Time to answer a request, waiting included.",
		Buckets: prometheus.ExponentialBuckets(0.001, 3, 12),
	}, []string{"route", "status"})
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(raw http.ResponseWriter, r *http.Request) {
			w, started := middleware.NewWrapResponseWriter(raw, r.ProtoMajor), time.Now()
			defer func() {
				status, level := cmp.Or(w.Status(), http.StatusOK), slog.LevelInfo
				if r.Method == http.MethodGet && status < http.StatusBadRequest {
					level = slog.LevelDebug // polling would drown the log
				}
				seconds.WithLabelValues(routeOf(r), strconv.Itoa(status)).Observe(time.Since(started).Seconds())
				s.Logger.Log(r.Context(), level, "request",
					"route", routeOf(r), "status", status, "seconds", time.Since(started).Seconds())
			}()
			defer s.recoverPanic(w, r)
			next.ServeHTTP(w, r)
		})
	}
}

func (s *server) recoverPanic(w http.ResponseWriter, r *http.Request) {
	cause := recover()
	if err, ok := cause.(error); ok && errors.Is(err, http.ErrAbortHandler) {
		panic(cause)
	} else if cause != nil {
		s.fail(w, r, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
	}
}

// loadCollector reads the figures of the whole service from the database at each scrape.
type loadCollector struct{ store *store.Store }

// Describe is empty, which tells Prometheus's client that the set varies.
func (loadCollector) Describe(chan<- *prometheus.Desc) {}

func (c loadCollector) Collect(metrics chan<- prometheus.Metric) {
	gauge := func(name, help string, value float64, labels prometheus.Labels) {
		description := prometheus.NewDesc("waggle_"+name, help, nil, labels)
		metrics <- prometheus.MustNewConstMetric(description, prometheus.GaugeValue, value)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	load, err := c.store.Load(ctx)
	gauge("database_up", "1 if the database answered this scrape.", map[bool]float64{true: 1}[err == nil], nil)
	if err != nil {
		return
	}
	gauge("queue_depth", "Batches waiting for a worker.", load.QueuedBatches, nil)
	gauge("batches_running", "Batches being computed.", load.RunningBatches, nil)
	gauge("realizations_waiting", "Realizations that active sweeps still need.", load.WaitingRealizations, nil)
	gauge("worker_slots", "Cores of all live workers.", load.Slots, nil)
	gauge("events_per_second", "Gillespie events that live workers simulate each second, smoothed.", load.EventsPerSecond, nil)
	for _, state := range []store.State{store.Queued, store.Running, store.Succeeded, store.Failed, store.Cancelled} {
		gauge("sweeps", "Sweeps by state.", load.Sweeps[state], prometheus.Labels{"state": string(state)})
	}
}
