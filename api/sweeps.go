package api

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/google/uuid"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/host/contract"
	"waggle/store"
)

const (
	maxKeyLength = 255
	maxWait      = 10 * time.Minute
	mostSweeps   = 200
)

func (s *server) SubmitSweep(w http.ResponseWriter, r *http.Request, params contract.SubmitSweepParams) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		key := valueOr(params.IdempotencyKey, "")
		if len(key) > maxKeyLength || strings.ContainsFunc(key, func(c rune) bool { return c < ' ' || c > '~' }) {
			return problem.New(http.StatusBadRequest, "Idempotency-Key must be at most %d printable ASCII characters", maxKeyLength)
		}
		asked, written, err := s.backend.ReadSubmission(ctx, w, r)
		if err != nil {
			return err
		}
		if valueOr(params.DryRun, false) {
			estimate, err := s.backend.Estimate(ctx, asked)
			if err != nil {
				return err
			}
			return writeJSON(w, http.StatusOK, estimate)
		}
		origin := store.Origin{Key: key, Source: valueOr(params.Source, ""), Written: written}
		submitted, err := s.backend.Submit(ctx, asked, origin)
		if err != nil {
			return err
		}
		w.Header().Set("Location", "/v1/sweeps/"+submitted.ID.String())
		shown := present(submitted)
		shown.Notes = asked.Notes
		return writeJSON(w, http.StatusAccepted, shown)
	})
}

func (s *server) ListSweeps(w http.ResponseWriter, r *http.Request, params contract.ListSweepsParams) {
	s.respond(w, r, backend.QuickTimeout, func(ctx context.Context) error {
		page := store.Page{
			Cursor:     valueOr(params.Cursor, ""),
			Limit:      min(valueOr(params.Limit, backend.PageOfSweeps), mostSweeps),
			ActiveOnly: valueOr(params.Active, false),
			Search:     valueOr(params.Search, ""),
		}
		if page.Limit < 1 {
			return problem.New(http.StatusBadRequest, "limit must be at least 1")
		}
		sweeps, next, err := s.Store.List(ctx, page)
		if err != nil {
			return err
		}
		list := contract.SweepList{Sweeps: make([]contract.Sweep, len(sweeps))}
		for i, status := range sweeps {
			list.Sweeps[i] = present(status)
		}
		if next != "" {
			list.Next = &next
		}
		return writeJSON(w, http.StatusOK, list)
	})
}

func (s *server) GetSweep(w http.ResponseWriter, r *http.Request, id string, params contract.GetSweepParams) {
	s.respond(w, r, maxWait+2*backend.QuickTimeout, func(ctx context.Context) error {
		seconds := valueOr(params.Wait, 0)
		if !(seconds >= 0) {
			return problem.New(http.StatusBadRequest, "wait must be a number of seconds, 0 or more")
		}
		status, err := s.backend.Status(ctx, id)
		if err == nil && status.Active() && seconds > 0 {
			s.wait(ctx, status.ID, time.Duration(min(seconds, maxWait.Seconds())*float64(time.Second)))
			status, err = s.backend.Status(ctx, status.ID.String())
		}
		if err != nil {
			return err
		}
		return writeJSON(w, http.StatusOK, present(status))
	})
}

func (s *server) wait(ctx context.Context, id uuid.UUID, limit time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	go func() {
		select {
		case <-s.Closing:
			cancel()
		case <-ctx.Done():
		}
	}()
	s.Store.Wait(ctx, id)
}

func (s *server) CancelSweep(w http.ResponseWriter, r *http.Request, id string) {
	s.respond(w, r, backend.QuickTimeout, func(ctx context.Context) error {
		status, err := s.backend.Cancel(ctx, id)
		if err != nil {
			return err
		}
		return writeJSON(w, http.StatusOK, present(status))
	})
}

func (s *server) DeleteSweep(w http.ResponseWriter, r *http.Request, id string) {
	// A large sweep has millions of pieces.
	s.respond(w, r, maxWait, func(ctx context.Context) error {
		err := s.backend.Delete(ctx, id)
		if err == nil {
			w.WriteHeader(http.StatusNoContent)
		}
		return err
	})
}

func present(s store.Sweep) contract.Sweep {
	shown := contract.Sweep{
		ID:            s.ID.String(),
		Name:          s.Name,
		Title:         backend.Title(s),
		Source:        s.Source,
		State:         contract.State(s.State),
		Spec:          s.Spec,
		Cells:         s.Cells,
		Error:         s.Error,
		EngineVersion: s.EngineVersion,
		CreatedAt:     s.CreatedAt.UTC(),
		StartedAt:     inUTC(s.StartedAt),
		FinishedAt:    inUTC(s.FinishedAt),
		Progress: contract.Progress{
			RealizationsDone:   s.Done,
			RealizationsTotal:  s.Total,
			RealizationsReused: s.Reused,
			Fraction:           s.Fraction(),
			EtaSeconds:         s.ETASeconds,
		},
	}
	if s.Waiting != nil {
		shown.Waiting = &contract.Waiting{Cause: s.Waiting.Cause, Since: s.Waiting.Since.UTC()}
	}
	return shown
}

func inUTC(t *time.Time) *time.Time {
	if t == nil {
		return nil
	}
	return new(t.UTC())
}
