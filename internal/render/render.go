// Package render gives each of Waggle's tables in every format, for the API and the command line alike.
package render

import (
	"context"
	"errors"
	"io"

	"waggle/internal/chart"
	"waggle/internal/host/contract"
	"waggle/internal/plot"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// Options are a user's choices for a figure. Those that do not suit its data are refused when it is drawn.
type Options = plot.Options

// Report is a table that computes only the form that is asked for.
// What keeps it from being computed is an error of Write or Digest.
type Report struct {
	options Options
	table   func() (table.Table, error)
	digest  func() (table.Digest, error) // if nil, the table is rounded
	figure  func() (*chart.Figure, error)
}

// Digest is the report as a table for people.
func (r Report) Digest() (table.Digest, error) {
	if r.digest != nil {
		return r.digest()
	}
	t, err := r.table()
	if err != nil {
		return table.Digest{}, err
	}
	return t.Digest()
}

// Write writes the report in a valid format.
func (r Report) Write(w io.Writer, format contract.Format) error {
	switch format {
	case contract.FormatJSON, contract.FormatCsv:
		t, err := r.table()
		if err != nil {
			return err
		}
		if format == contract.FormatCsv {
			return t.WriteCSV(w)
		}
		return t.WriteJSON(w)
	case contract.FormatTable:
		digest, err := r.Digest()
		if err != nil {
			return err
		}
		return digest.WriteText(w)
	default:
		figure, err := r.figure()
		if err != nil {
			return err
		}
		if err := r.options.Finish(figure); err != nil {
			return err
		}
		return refuseSize(figure.Write(w, string(format)))
	}
}

// refuseSize makes a size that does not fit the user's fault.
func refuseSize(err error) error {
	if reason, ok := errors.AsType[chart.SizeError](err); ok {
		return spec.Refuse("", "%s", reason)
	}
	return err
}

// whole refuses what was computed under a context that has ended, since a search that is cut short may return
// what it has found so far.
func whole[T any](ctx context.Context, compute func() (T, error)) func() (T, error) {
	return then(compute, func(value T) (T, error) { return value, ctx.Err() })
}

// then gives a form of something that is computed first, and may fail.
func then[T, Form any](compute func() (T, error), form func(T) (Form, error)) func() (Form, error) {
	return func() (Form, error) {
		value, err := compute()
		if err != nil {
			return *new(Form), err
		}
		return form(value)
	}
}

// tableOf gives the table of something that is computed first. JSON carries the fields beside its own.
func tableOf[T any](compute func() (T, error), form func(T) table.Table, fields []table.Field) func() (table.Table, error) {
	return then(compute, func(value T) (table.Table, error) { return form(value).With(fields...), nil })
}
