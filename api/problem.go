package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5/middleware"

	"waggle/internal/contract"
	"waggle/internal/jsondoc"
	"waggle/internal/spec"
	"waggle/store"
)

// problemError is an error that is fit to show, with its status.
type problemError struct{ contract.Problem }

func (p problemError) Error() string { return p.Detail }

func problem(status int, detail string, args ...any) problemError {
	return problemError{contract.Problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: fmt.Sprintf(detail, args...)}}
}

var (
	databaseDown = problem(http.StatusServiceUnavailable, "the database is not answering; try again shortly")
	tooSlow      = spec.Faults{{Detail: fmt.Sprintf("this takes more than the %v that one request may; ask for less", heavyTimeout)}}
)

// explain maps every error to what a client may see of it.
func explain(err error) problemError {
	if known, ok := errors.AsType[problemError](err); ok {
		return known
	}
	if faults, ok := errors.AsType[spec.Faults](err); ok {
		p := problem(http.StatusUnprocessableEntity, "%v", faults[:1])
		if len(faults) > 1 {
			p.Detail = fmt.Sprintf("the spec has %d faults", len(faults))
		}
		for _, f := range faults {
			p.Errors = append(p.Errors, contract.Fault{Pointer: f.Pointer, Detail: f.Detail})
		}
		return p
	}
	if syntax, ok := errors.AsType[*jsondoc.SyntaxError](err); ok {
		p := problem(http.StatusBadRequest, "the spec is not JSON: %v", syntax)
		p.Line, p.Column = syntax.Line, syntax.Column
		return p
	}
	for known, status := range map[error]int{
		store.ErrNotFound:  http.StatusNotFound,
		store.ErrKeyReused: http.StatusConflict,
		store.ErrBadCursor: http.StatusBadRequest,
	} {
		if errors.Is(err, known) {
			return problem(status, "%v", known)
		}
	}
	if store.Unavailable(err) || errors.Is(err, context.Canceled) {
		return databaseDown
	}
	return problem(http.StatusInternalServerError, "an internal error; the server's log has the cause")
}

// fail answers with an error: as a page to a browser that asked for one, else as a problem document.
func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	p := explain(err)
	s.logFailure(r, err)
	if begun, ok := w.(middleware.WrapResponseWriter); ok && begun.Status() != 0 {
		// Only a broken connection keeps half a table from being taken for the whole.
		panic(http.ErrAbortHandler)
	}
	w.Header().Del("Content-Disposition")
	if p.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "2")
	}
	if wantsPage(r) {
		s.renderProblem(w, r, p)
		return
	}
	w.Header().Set("Content-Type", "application/problem+json")
	writeIndented(w, p.Status, p.Problem)
}

// logFailure keeps the cause that explain hides.
func (s *server) logFailure(r *http.Request, err error) {
	if explain(err).Status >= http.StatusInternalServerError && r.Context().Err() == nil {
		s.Logger.Error("request failed", "route", routeOf(r), "error", err)
	}
}

// failBinding reports a parameter that the generated server could not read.
func (s *server) failBinding(w http.ResponseWriter, r *http.Request, err error) {
	if invalid, ok := errors.AsType[*contract.InvalidParamFormatError](err); ok {
		s.fail(w, r, problem(http.StatusBadRequest, "%s is repeated or not of its type; /docs describes it", invalid.ParamName))
		return
	}
	s.fail(w, r, problem(http.StatusBadRequest, "%v", err))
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
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(body) // a client that has left cannot be told
}
