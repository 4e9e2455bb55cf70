package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/prometheus/client_golang/prometheus"
)

// Waiting is a setback that holds up every unfinished sweep.
type Waiting struct {
	Cause string // fit to show
	Since time.Time
}

const (
	// setbackMemory is how long a setback must stay away to be over. What it holds up is retried sooner.
	setbackMemory = 2 * time.Second
	reportEvery   = 250 * time.Millisecond
	remindEvery   = time.Minute
)

// A full disk has no room for the news that it is full. So a process with a setback puts a notice into the
// application_name of one of its connections. That is held in memory, every session can read it, and it goes
// when the process does.
const (
	noticeFormat = "waggle waits %d %s" // since when in Unix seconds, and the cause's name
	oldestNotice = `(SELECT min(application_name) FROM pg_stat_activity
		WHERE datname = current_database() AND application_name LIKE 'waggle waits %')`
)

// setback is an unbroken run of errors. The zero value is none.
type setback struct {
	cause       cause
	err         error // the latest
	since, last time.Time
}

func (b setback) notice() string {
	if b.err == nil {
		return ""
	}
	return fmt.Sprintf(noticeFormat, b.since.Unix(), b.cause.name)
}

// setbacks follows the errors of all of a store's connections, River's among them.
type setbacks struct {
	counter *prometheus.CounterVec

	mutex  sync.Mutex
	latest setback

	cancelReporting context.CancelFunc
	reporting       sync.WaitGroup
}

func newSetbacks() *setbacks {
	counter := prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "waggle_database_setbacks_total",
		Help: "Calls to the database that failed for a cause that may pass.",
	}, []string{"cause"})
	for _, c := range causes {
		counter.WithLabelValues(c.name) // an alert on a rise needs the 0 before it
	}
	return &setbacks{counter: counter}
}

// note takes the outcome of any call.
func (s *setbacks) note(err error) {
	c, isSetback := causeOf(err)
	if !isSetback {
		return
	}
	s.counter.WithLabelValues(c.name).Inc()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := time.Now()
	if now.Sub(s.latest.last) > setbackMemory {
		s.latest.since = now
	}
	s.latest = setback{cause: c, err: err, since: s.latest.since, last: now}
}

func (s *setbacks) current() setback {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if time.Since(s.latest.last) > setbackMemory {
		return setback{}
	}
	return s.latest
}

// waiting reads a notice from the database. Without one it gives this process's own setback, if there is one.
func (s *setbacks) waiting(notice *string) *Waiting {
	text := s.current().notice()
	if notice != nil {
		text = *notice
	}
	var since int64
	var name string
	_, err := fmt.Sscanf(text, noticeFormat, &since, &name)
	known := slices.IndexFunc(causes, func(c cause) bool { return c.name == name })
	if err != nil || known < 0 {
		return nil
	}
	return &Waiting{Cause: causes[known].words, Since: time.Unix(since, 0)}
}

func (s *setbacks) startReporting(ctx context.Context, pool *pgxpool.Pool, logger *slog.Logger) {
	ctx, s.cancelReporting = context.WithCancel(context.WithoutCancel(ctx))
	s.reporting.Go(func() {
		for ticks := time.Tick(reportEvery); ctx.Err() == nil; {
			select {
			case <-ctx.Done():
			case <-ticks:
				s.report(ctx, pool, logger, ticks)
			}
		}
	})
}

func (s *setbacks) stopReporting() {
	s.cancelReporting()
	s.reporting.Wait()
}

// report logs the current setback and keeps its notice up, until it is over.
func (s *setbacks) report(ctx context.Context, pool *pgxpool.Pool, logger *slog.Logger, ticks <-chan time.Time) {
	board := noticeBoard{pool: pool}
	defer board.clear(ctx)
	var logged setback
	for now := s.current(); now.err != nil; now = s.current() {
		if now.cause.name != logged.cause.name || now.last.Sub(logged.last) > remindEvery {
			logger.Warn("waiting for the database", "cause", now.cause.words, "error", now.err)
			logged = now
		}
		board.post(ctx, now.notice())
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
	}
	if logged.err != nil {
		logger.Info("no longer waiting for the database", "seconds", time.Since(logged.since).Round(time.Second).Seconds())
	}
}

// noticeBoard is the connection that bears a notice.
type noticeBoard struct {
	pool *pgxpool.Pool
	conn *pgxpool.Conn // nil while there is no notice
}

// reporterKey marks a context whose errors are not noted: reporting a setback must not prolong it.
type reporterKey struct{}

// post does nothing if the database does not answer, for then nobody could read the notice.
func (b *noticeBoard) post(ctx context.Context, notice string) {
	ctx, cancel := context.WithTimeout(context.WithValue(ctx, reporterKey{}, true), time.Second)
	defer cancel()
	if b.conn == nil {
		conn, err := b.pool.Acquire(ctx)
		if err != nil {
			return
		}
		b.conn = conn
	}
	if _, err := b.conn.Exec(ctx, `SELECT set_config('application_name', $1, false)`, notice); err != nil {
		b.clear(ctx)
	}
}

// clear closes the connection, so that the pool cannot hand it on with its notice.
func (b *noticeBoard) clear(ctx context.Context) {
	if b.conn != nil {
		_ = b.conn.Conn().Close(ctx) // it is closed even if this fails
		b.conn.Release()
		b.conn = nil
	}
}

// setbackTracer is how pgx shows us the outcome of each connection, query and batch.
type setbackTracer struct {
	setbacks  *setbacks
	reconnect func() // closes the pool's connections, each as soon as it is idle
}

func (t setbackTracer) ended(ctx context.Context, err error) {
	if staleSession(err) {
		t.reconnect()
	}
	if ctx.Err() == nil && ctx.Value(reporterKey{}) == nil {
		t.setbacks.note(err)
	}
}

func (setbackTracer) TraceConnectStart(ctx context.Context, _ pgx.TraceConnectStartData) context.Context {
	return ctx
}

func (t setbackTracer) TraceConnectEnd(ctx context.Context, data pgx.TraceConnectEndData) {
	t.ended(ctx, data.Err)
}

func (setbackTracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	return ctx
}

func (t setbackTracer) TraceQueryEnd(ctx context.Context, _ *pgx.Conn, data pgx.TraceQueryEndData) {
	t.ended(ctx, data.Err)
}

func (setbackTracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceBatchStartData) context.Context {
	return ctx
}

func (setbackTracer) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {}

func (t setbackTracer) TraceBatchEnd(ctx context.Context, _ *pgx.Conn, data pgx.TraceBatchEndData) {
	t.ended(ctx, data.Err)
}

// Within gives a call to the database a time limit, and takes it for a setback if that runs out.
func (s *Store) Within(ctx context.Context, limit time.Duration, call func(context.Context) error) error {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	err := call(limited)
	if limited.Err() != nil && ctx.Err() == nil {
		s.setbacks.note(err)
	}
	return err
}

// Metrics counts this process's setbacks by cause.
func (s *Store) Metrics() prometheus.Collector { return s.setbacks.counter }

// Ready returns an error, fit to show, unless the database answers and no process finds that it refuses work.
func (s *Store) Ready(ctx context.Context) error {
	var notice *string
	if err := s.pool.QueryRow(ctx, `SELECT `+oldestNotice).Scan(&notice); err != nil {
		return errors.New(Describe(err))
	}
	// That the database does not answer some other process says nothing of this one.
	if waiting := s.setbacks.waiting(notice); waiting != nil && waiting.Cause != noAnswer.words {
		return errors.New(waiting.Cause)
	}
	return nil
}
