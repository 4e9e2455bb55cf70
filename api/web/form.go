package web

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/http"

	"waggle/api/internal/problem"
	"waggle/examples"
	"waggle/internal/contract"
	"waggle/internal/render"
	"waggle/internal/spec"
)

// specForm is the page on which a spec is written, with the answer to the last try.
type specForm struct {
	Examples []examples.Example
	Example  examples.Example
	Spec     string
	Nonce    string // makes a double click submit once

	Problem  *contract.Problem
	Estimate *contract.Estimate
	Diagram  template.URL
}

func newPage(_ context.Context, w http.ResponseWriter, r *http.Request) error {
	example, ok := examples.Find(cmp.Or(r.FormValue("example"), examples.First))
	if !ok {
		return problem.New(http.StatusNotFound, "no such example")
	}
	return renderPage(w, http.StatusOK, "new", specForm{Examples: examples.All(), Example: example, Spec: string(example.Spec), Nonce: rand.Text()})
}

func (s Site) submitPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	const formEscaping = 3 // bytes for one
	r.Body = http.MaxBytesReader(w, r.Body, formEscaping*spec.MaxBytes)
	if err := r.ParseForm(); err != nil {
		return problem.OfBody(err)
	}
	form := specForm{Examples: examples.All(), Spec: r.PostFormValue("spec"), Nonce: rand.Text()}
	if len(form.Spec) > spec.MaxBytes {
		return problem.TooLarge
	}
	spec, err := spec.Read([]byte(form.Spec))
	switch action := r.PostFormValue("action"); {
	case err != nil:
	case action == "estimate":
		form.Estimate = new(contract.Estimate)
		*form.Estimate, err = s.Backend.Estimate(ctx, spec)
	case action == "fixed-points":
		form.Diagram, err = s.diagram(ctx, spec)
	default:
		submitted, submitErr := s.Backend.Submit(ctx, spec, fmt.Sprintf("form-%.26x-%x", r.PostFormValue("nonce"), spec.Fingerprint()), "")
		if err = submitErr; err == nil {
			return redirect(w, r, "/sweeps/"+submitted.ID.String())
		}
	}
	if err == nil {
		return renderPage(w, http.StatusOK, "new", form)
	}
	// Whatever went wrong, the page keeps what was typed.
	s.LogFailure(r, err)
	form.Problem, form.Estimate = new(problem.Explain(err).Problem), nil
	return renderPage(w, form.Problem.Status, "new", form)
}

func (s Site) diagram(ctx context.Context, spec *spec.Spec) (template.URL, error) {
	var svg bytes.Buffer
	err := s.Backend.Heavy(ctx, func(ctx context.Context) error {
		return render.FixedPoints(ctx, spec, render.Axes{}).Write(&svg, contract.FormatSvg)
	})
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}
