// Package service puts the database, the workers and the HTTP server of one process together.
package service

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"waggle/api"
	"waggle/internal/host/localpg"
	"waggle/internal/lib/memory"
	"waggle/internal/sim/mixed"
	"waggle/store"
	"waggle/worker"
)

// Config says which parts a process runs.
type Config struct {
	DatabaseURL string         // if empty, Private is used
	Private     localpg.Config // its Logger is set from ours
	Patience    time.Duration  // with a database that does not answer at the start
	Workers     int
	Memory      int64 // the bytes that the workers' batches may hold together, or 0 for what the limits allow
	Kernel      mixed.Kernel
	Listener    net.Listener // nil for no HTTP
	MonitorOnly bool         // serve only health and metrics
	Access      api.Access
	Logger      *slog.Logger
}

// Service is a running process.
type Service struct {
	// Failed receives the error if the HTTP server stops by itself.
	Failed chan error

	stops []func(context.Context) error
}

// Start brings every part up, or none.
func Start(ctx context.Context, config Config) (*Service, error) {
	s := &Service{Failed: make(chan error, 1)}
	if err := s.start(ctx, config); err != nil {
		return nil, errors.Join(err, s.Stop(ctx))
	}
	return s, nil
}

func (s *Service) start(ctx context.Context, config Config) error {
	// Busy workers must not make requests and heartbeats wait for a turn in Go's scheduler.
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), worker.MostAtOnce(config.Workers)+2))
	budget := memory.Find().Budget(config.Memory)
	budget.Apply()
	if budget.Cells < config.Memory {
		config.Logger.Warn("the limits of this process allow less than --memory", "memory", memory.RoundedDown(budget.Cells))
	}
	if config.DatabaseURL == "" {
		config.Private.Logger = config.Logger
		private, err := localpg.Start(ctx, config.Private)
		if err != nil {
			return err
		}
		config.DatabaseURL, s.stops = private.URL, append(s.stops, private.Close)
	}
	db, err := open(ctx, config)
	if err != nil {
		return err
	}
	s.stops = append(s.stops, func(ctx context.Context) error { return within(ctx, db.Close) })
	metrics := prometheus.NewRegistry()
	metrics.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	metrics.MustRegister(db.Metrics())
	if config.Workers > 0 {
		pool, err := worker.Start(ctx, db, worker.Config{
			Slots: config.Workers, Memory: budget.Cells, Kernel: config.Kernel, Logger: config.Logger, Metrics: metrics,
		})
		if err != nil {
			return err
		}
		s.stops = append(s.stops, pool.Stop)
		config.Logger.Info("workers started", "memory", memory.RoundedDown(budget.Cells))
	}
	if config.Listener != nil {
		s.serve(config, api.Config{
			Store: db, Kernel: config.Kernel, Access: config.Access, Logger: config.Logger, Metrics: metrics,
		})
	}
	return nil
}

func open(ctx context.Context, config Config) (*store.Store, error) {
	// Workers hold a connection for a hundredth of their time. River's listener has one more, outside the pool.
	connections := 10 + min(config.Workers, 64)/4
	for began, warned := time.Now(), false; ; warned = true {
		db, err := store.Open(ctx, config.DatabaseURL, connections, config.Logger)
		if err == nil {
			return db, nil
		}
		if !store.Unavailable(err) || time.Since(began) >= config.Patience || ctx.Err() != nil {
			return nil, fmt.Errorf("opening the database: %w", err)
		}
		if !warned {
			config.Logger.Warn("waiting for the database", "error", err)
		}
		time.Sleep(250 * time.Millisecond)
	}
}

func (s *Service) serve(config Config, routes api.Config) {
	closing, handler := make(chan struct{}), api.New
	if routes.Closing = closing; config.MonitorOnly {
		handler = api.NewMonitor
	}
	server := &http.Server{
		Handler:           handler(routes),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		WriteTimeout:      11 * time.Minute, // above the longest wait; streamed tables renew it
		IdleTimeout:       2 * time.Minute,
		ConnState:         api.ConnState,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(config.Logger.Handler(), slog.LevelWarn),
	}
	go func() {
		if err := server.Serve(config.Listener); !errors.Is(err, http.ErrServerClosed) {
			s.Failed <- err
		}
	}()
	s.stops = append(s.stops, func(ctx context.Context) error {
		close(closing)
		if server.Shutdown(ctx) != nil {
			return server.Close()
		}
		return nil
	})
}

// stopTimeout is for each of the four parts, which keeps the whole under ten seconds.
const stopTimeout = 2400 * time.Millisecond

// Stop brings the parts down, the last one first, even if ctx is done.
func (s *Service) Stop(ctx context.Context) (err error) {
	for _, stop := range slices.Backward(s.stops) {
		limited, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
		err = errors.Join(err, stop(limited))
		cancel()
	}
	s.stops = nil
	return err
}

// within stops waiting for work when ctx is done.
func within(ctx context.Context, work func()) error {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
