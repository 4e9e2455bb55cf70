// Package web serves the pages. They work without a script, which only keeps them current.
//
// Each page has a file here that gathers its view, and a template of the same name that shows it.
// Figures and downloads are links to the API.
package web

import (
	"bytes"
	"context"
	"embed"
	"html/template"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"waggle/api/internal/backend"
	"waggle/api/internal/manual"
	"waggle/api/internal/problem"
	"waggle/api/internal/query"
	"waggle/internal/host/contract"
	"waggle/internal/report/table"
)

//go:embed templates app.js
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"count":    table.Grouped[int64],
	"counted":  table.Counted[int64],
	"int64":    func(n int) int64 { return int64(n) },
	"duration": table.Duration,
	"title":    backend.Title,
	"prose":    prose,
}).ParseFS(files, "templates/*.html"))

// Site is what the pages need.
type Site struct {
	Backend    *backend.Backend
	NeedsToken bool
	// LogFailure is told of an error that a page shows in itself, and so does not return.
	LogFailure func(*http.Request, error)
}

// Page answers a request, or returns why it cannot.
type Page func(context.Context, http.ResponseWriter, *http.Request) error

// Route adds the pages to a router. serve turns each into a handler that reports its error.
func (s Site) Route(router chi.Router, serve func(Page) http.HandlerFunc) {
	router.Get("/", serve(taking(s.listPage, "search", "cursor")))
	router.Get("/new", serve(taking(s.formPage, "example", "from", "set")))
	router.Post("/new", serve(s.submitForm))
	router.Get("/sweeps/{id}", serve(taking(s.sweepPage, append(figureParameters, "page")...)))
	router.Post("/sweeps/{id}/cancel", serve(s.cancelSweep))
	router.Post("/sweeps/{id}/delete", serve(s.deleteSweep))
	router.Get("/sweeps/{id}/cells/{cell}", serve(taking(s.cellPage, "settling", "first")))
	router.Get("/docs", serve(referencePage))
	router.Get(manual.Root, serve(manualPage))
	router.Get(manual.Root+"/*", serve(manualPage))
	router.Get("/app.js", func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, files, "app.js") })
}

// taking names a page's query parameters, so that near misses of them are refused.
func taking(page Page, parameters ...string) Page {
	return func(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
		if err := query.Check(r.URL.RawQuery, parameters); err != nil {
			return problem.New(http.StatusBadRequest, "%v", err)
		}
		return page(ctx, w, r)
	}
}

// Wanted reports whether a request comes from a browser that wants a page.
func Wanted(r *http.Request) bool {
	return strings.Contains(r.Header.Get("Accept"), "text/html") && !strings.HasPrefix(r.URL.Path, "/v1/")
}

// Scheme is https behind a proxy that ends TLS and says so.
func Scheme(r *http.Request) string {
	if r.Header.Get("X-Forwarded-Proto") == "https" {
		return "https"
	}
	return "http"
}

type loginForm struct {
	Next  string
	Wrong bool
}

// ShowProblem answers with a problem as a page. For want of a token, that is the page that asks for it.
func ShowProblem(w http.ResponseWriter, r *http.Request, p contract.Problem) error {
	switch {
	case p.Status != http.StatusUnauthorized:
		return renderPage(w, p.Status, "problem", p)
	case r.Method == http.MethodGet:
		return renderPage(w, p.Status, "login", loginForm{Next: r.URL.RequestURI()})
	}
	return renderPage(w, p.Status, "login", loginForm{Next: "/"})
}

// RefuseToken asks for the token again, on the way to the page at next.
func RefuseToken(w http.ResponseWriter, next string) error {
	return renderPage(w, http.StatusUnauthorized, "login", loginForm{Next: next, Wrong: true})
}

// renderPage writes nothing unless the whole page is ready.
func renderPage[T any](w http.ResponseWriter, status int, name string, view T) error {
	var page bytes.Buffer
	if err := templates.ExecuteTemplate(&page, name+".html", view); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, err := page.WriteTo(backend.Patient(w))
	return err
}

func redirect(w http.ResponseWriter, r *http.Request, path string) error {
	http.Redirect(w, r, path, http.StatusSeeOther)
	return nil
}
