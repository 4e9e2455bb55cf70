package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"waggle/api/internal/problem"
	"waggle/examples"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/spec"
	"waggle/store"
)

// shownTransitions keeps the page of a large model short. A dry run lists them all.
const shownTransitions = 200

var errFormTooLarge = problem.New(http.StatusRequestEntityTooLarge, "a spec may have at most %d bytes here; write long "+
	"axes as ranges, and send a large graph with waggle run --graph, Python or the API", spec.MaxBytes)

// formView is the page on which a spec is written, with the answer to the last try.
type formView struct {
	Examples []examples.Example
	Example  examples.Example // the one that was loaded, if any
	Spec     string
	Edited   bool   // the spec is no example's, so loading one would lose it
	Nonce    string // makes a double click submit once
	Action   string // the button that was pressed; "check" is the script's, as the user types

	Transitions []string
	Unlisted    int // transitions beyond those shown
	Problem     *contract.Problem
	Marks       marks
	Estimate    *contract.Estimate
	FixedPoints *fixedPointsView
}

func newForm(text string) *formView {
	return &formView{Examples: examples.All(), Spec: text, Edited: true, Nonce: rand.Text(), Marks: mark(text, nil)}
}

// formPage starts from an example, or from a stored sweep with some settings changed.
func (s Site) formPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	var form *formView
	if id := r.FormValue("from"); id != "" {
		text, err := s.specToEdit(ctx, id, r.Form["set"])
		if err != nil {
			return err
		}
		form = newForm(string(text))
	} else {
		example, ok := examples.Find(cmp.Or(r.FormValue("example"), examples.First))
		if !ok {
			return problem.New(http.StatusNotFound, "no such example")
		}
		text := string(example.Spec)
		if r.FormValue("example") == "" { // the spec to start from should suit whatever rates are typed into it
			text = strings.Replace(text, `"realizations":`, `"t_max": "auto",`+"\n"+`  "realizations":`, 1)
		}
		form = newForm(text)
		form.Example, form.Edited = example, false
	}
	if _, err := s.readForm(ctx, form); err != nil { // as when a remedy goes past a limit
		form.show(err)
	}
	return renderPage(w, http.StatusOK, "form", form)
}

// specToEdit gives a stored sweep's spec with some settings changed: as its user wrote it, if that was kept.
func (s Site) specToEdit(ctx context.Context, id string, settings []string) ([]byte, error) {
	status, _, err := s.Backend.Load(ctx, id)
	if err != nil {
		return nil, err
	}
	written, err := s.Backend.Store.Written(ctx, status.ID)
	if err != nil {
		return nil, err
	}
	if written == nil {
		return spec.Override(status.Spec, settings...)
	}
	edited, err := spec.Override(written, settings...)
	if err != nil {
		return nil, err
	}
	return spec.InLayoutOf(written, edited), nil
}

// readForm checks the spec, and lists the transitions of a typed model.
func (s Site) readForm(ctx context.Context, f *formView) (*design.Sweep, error) {
	checked, err := s.Backend.Store.Read(ctx, []byte(f.Spec))
	if err == nil && checked.Typed() {
		all := checked.Transitions()
		f.Transitions = all[:min(len(all), shownTransitions)]
		f.Unlisted = len(all) - len(f.Transitions)
	}
	return checked, err
}

// show puts an error on the page, and marks its places in the text.
func (f *formView) show(err error) {
	f.Problem = new(problem.Explain(err).Problem)
	f.Marks = mark(f.Spec, f.Problem)
}

func (s Site) submitForm(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	const formEscaping = 3 // bytes for one
	r.Body = http.MaxBytesReader(w, r.Body, formEscaping*spec.MaxBytes)
	if err := r.ParseForm(); errors.As(err, new(*http.MaxBytesError)) {
		return errFormTooLarge
	} else if err != nil {
		return problem.OfBody(err)
	}
	form := newForm(strings.ReplaceAll(r.PostFormValue("spec"), "\r\n", "\n"))
	if len(form.Spec) > spec.MaxBytes {
		return errFormTooLarge
	}
	form.Action = cmp.Or(r.PostFormValue("action"), "run")
	answered, err := s.act(ctx, w, r, form)
	if answered {
		return err
	}
	if err == nil {
		return renderPage(w, http.StatusOK, "form", form)
	}
	// Whatever went wrong, the page keeps what was typed.
	err = s.Backend.Diagnose(ctx, err)
	s.LogFailure(r, err)
	form.show(err)
	return renderPage(w, form.Problem.Status, "form", form)
}

// act does what a button asks. It either answers the request, or fills in the form for the page to show.
func (s Site) act(ctx context.Context, w http.ResponseWriter, r *http.Request, form *formView) (answered bool, err error) {
	checked, err := s.readForm(ctx, form)
	if err != nil {
		return false, err
	}
	switch form.Action {
	case "check":
		return false, nil
	case "estimate":
		estimate, err := s.Backend.Estimate(ctx, checked)
		if err == nil {
			form.Estimate = &estimate
		}
		return false, err
	case "fixed-points":
		if format := contract.Format(r.PostFormValue("format")); format.Valid() {
			return s.downloadFixedPoints(ctx, w, checked, figureOptions(r), format)
		}
		form.FixedPoints, err = s.fixedPoints(ctx, checked, figureOptions(r))
		return false, err
	}
	key := fmt.Sprintf("form-%.26x-%x", r.PostFormValue("nonce"), sha256.Sum256([]byte(form.Spec)))
	origin := store.Origin{Key: key, Written: spec.AsWritten([]byte(form.Spec), checked.JSON())}
	submitted, err := s.Backend.Submit(ctx, checked, origin)
	if err != nil {
		return false, err
	}
	return true, redirect(w, r, "/sweeps/"+submitted.ID.String())
}
