// Package problem maps errors to what a client may see of them: RFC 9457 problem documents.
package problem

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"waggle/internal/compute"
	"waggle/internal/host/contract"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/lib/spool"
	"waggle/internal/spec"
	"waggle/store"
)

// Error is an error that is fit to show, with its status.
type Error struct{ contract.Problem }

func (e Error) Error() string { return e.Detail }

// New words a problem with an HTTP status.
func New(status int, detail string, args ...any) Error {
	return Error{contract.Problem{
		Type:   "about:blank",
		Title:  http.StatusText(status),
		Status: status,
		Detail: fmt.Sprintf(detail, args...),
	}}
}

// statusClientLeft is nginx's status for a request that its client gave up on. Only logs and metrics see it.
const statusClientLeft = 499

// Problems that several routes share.
var (
	ClientLeft = New(statusClientLeft, "the client closed the request")
	TooLarge   = New(http.StatusRequestEntityTooLarge, "%v", spec.ErrTooLarge)
)

// Outage is the problem of a database that cannot be used for now.
func Outage(cause string) Error {
	return New(http.StatusServiceUnavailable, "%s; try again shortly", cause)
}

// OfBody explains why a request's body could not be read.
func OfBody(err error) error {
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return TooLarge
	}
	return New(http.StatusBadRequest, "the body did not arrive whole")
}

// storeStatuses has the errors of the store that are the client's doing.
var storeStatuses = map[error]int{
	store.ErrNotFound:  http.StatusNotFound,
	store.ErrNoGraph:   http.StatusNotFound,
	store.ErrKeyReused: http.StatusConflict,
	store.ErrBadCursor: http.StatusBadRequest,
}

// Explain gives the problem that any error amounts to. It hides the cause of one that it does not know.
func Explain(err error) Error {
	if known, ok := errors.AsType[Error](err); ok {
		return known
	}
	if faults, ok := errors.AsType[spec.Faults](err); ok {
		return ofFaults(faults)
	}
	if syntax, ok := errors.AsType[*jsondoc.SyntaxError](err); ok {
		p := New(http.StatusBadRequest, "the spec is not JSON: %v", syntax)
		p.Line, p.Column = syntax.Line, syntax.Column
		return p
	}
	for known, status := range storeStatuses {
		if errors.Is(err, known) {
			return New(status, "%v", known)
		}
	}
	if p, ok := ofUpgrade(err); ok {
		return p
	}
	if errors.Is(err, spool.ErrNoRoom) {
		return Outage("the server's temporary directory has no room for an answer this large")
	}
	if errors.Is(err, context.Canceled) {
		return ClientLeft
	}
	if store.Unavailable(err) {
		return Outage(store.Describe(err))
	}
	return New(http.StatusInternalServerError, "an internal error; the server's log has the cause")
}

// ofUpgrade explains what a process meets when it shares its database with a later release.
func ofUpgrade(err error) (Error, bool) {
	tooOld, isTooOld := errors.AsType[store.TooOldError](err)
	switch {
	case isTooOld && tooOld.Schema: // the request is sound, and this process is about to be replaced
		return New(http.StatusServiceUnavailable, "%v", tooOld), true
	case isTooOld:
		return New(http.StatusConflict, "%v", tooOld), true
	case compute.Unreadable(err):
		return New(http.StatusConflict, "this Waggle is too old for the format of the sweep's results; upgrade it, "+
			"or use a server that has been upgraded. If no later release has used the database, they are damaged"), true
	case store.StalePlan(err):
		return Outage("the database is being upgraded"), true
	}
	return Error{}, false
}

func ofFaults(faults spec.Faults) Error {
	p := New(http.StatusUnprocessableEntity, "%v", faults[:1])
	if len(faults) > 1 {
		p.Detail = fmt.Sprintf("the spec has %d faults", len(faults))
	}
	for _, f := range faults {
		p.Errors = append(p.Errors, contract.Fault{Pointer: f.Pointer, Column: f.Column, Detail: f.Detail})
	}
	return p
}
