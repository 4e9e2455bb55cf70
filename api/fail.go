package api

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5/middleware"

	"waggle/api/internal/problem"
	"waggle/api/web"
	"waggle/internal/host/contract"
	"waggle/internal/plot"
)

// fail answers with an error: as a page to a browser that asked for one, else as a problem document.
func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	p := problem.Explain(err)
	if errors.Is(r.Context().Err(), context.Canceled) {
		p = problem.ClientLeft // whatever failed, failed for that reason
	}
	s.logFailure(r, err)
	if begun(w) {
		// Only a broken connection keeps half a table from being taken for the whole.
		panic(http.ErrAbortHandler)
	}
	w.Header().Del("Content-Disposition")
	if p.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "2")
	}
	if web.Wanted(r) {
		if err := web.ShowProblem(w, r, p.Problem); err != nil {
			s.Logger.Warn("an error page was not delivered", "error", err)
		}
		return
	}
	w.Header().Set("Content-Type", "application/problem+json")
	writeIndented(w, p.Status, p.Problem)
}

// begun reports whether an answer's status has been sent.
func begun(w http.ResponseWriter) bool {
	wrapped, ok := w.(middleware.WrapResponseWriter)
	return ok && wrapped.Status() != 0
}

// logFailure keeps the cause that a problem document hides.
func (s *server) logFailure(r *http.Request, err error) {
	if problem.Explain(err).Status >= http.StatusInternalServerError && r.Context().Err() == nil {
		s.Logger.Error("request failed", "route", routeOf(r), "error", err)
	}
}

// failBinding reports a parameter that the generated server could not read.
func (s *server) failBinding(w http.ResponseWriter, r *http.Request, err error) {
	if invalid, ok := errors.AsType[*contract.InvalidParamFormatError](err); ok {
		if name := invalid.ParamName; name == "width" || name == "height" || name == "fontsize" {
			// Every figure has these, and their own check says what they may be.
			if _, err := plot.ReadOptions(plot.OfResults, map[string]string{name: r.URL.Query().Get(name)}); err != nil {
				s.fail(w, r, err)
				return
			}
		}
		s.fail(w, r, problem.New(http.StatusBadRequest,
			"%s is repeated or not of its type; /docs describes it", invalid.ParamName))
		return
	}
	s.fail(w, r, problem.New(http.StatusBadRequest, "%v", err))
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) error {
	w.Header().Set("Content-Type", "application/json")
	writeIndented(w, status, body)
	return nil
}

// writeIndented is for people who read answers with curl.
func writeIndented[T any](w http.ResponseWriter, status int, body T) {
	w.WriteHeader(status)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // expressions have < and >
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(body) // a client that has left cannot be told
}
