// Package web serves the pages. They work without a script, which only keeps them current.
package web

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"html/template"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"waggle/api/internal/backend"
	"waggle/internal/contract"
	"waggle/internal/table"
	"waggle/store"
)

//go:embed templates app.js
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"count":    table.Grouped[int64],
	"counted":  table.Counted[int64],
	"int64":    func(n int) int64 { return int64(n) },
	"duration": table.Duration,
	"indent":   indent,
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
	router.Get("/", serve(s.listPage))
	router.Get("/new", serve(newPage))
	router.Post("/new", serve(s.submitPage))
	router.Get("/sweeps/{id}", serve(s.sweepPage))
	router.Post("/sweeps/{id}/cancel", serve(s.cancelPage))
	router.Post("/sweeps/{id}/delete", serve(s.deletePage))
	router.Get("/sweeps/{id}/cells/{cell}", serve(s.cellPage))
	router.Get("/docs", serve(referencePage))
	router.Get("/app.js", func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, files, "app.js") })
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

// Wanted reports whether a request comes from a browser that wants a page.
func Wanted(r *http.Request) bool {
	return strings.Contains(r.Header.Get("Accept"), "text/html") && !strings.HasPrefix(r.URL.Path, "/v1/")
}

// renderPage writes nothing unless the whole page is ready.
func renderPage[T any](w http.ResponseWriter, status int, name string, data T) error {
	var page bytes.Buffer
	if err := templates.ExecuteTemplate(&page, name+".html", data); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, err := page.WriteTo(w)
	return err
}

func redirect(w http.ResponseWriter, r *http.Request, path string) error {
	http.Redirect(w, r, path, http.StatusSeeOther)
	return nil
}

// Scheme is https behind a proxy that ends TLS and says so.
func Scheme(r *http.Request) string {
	if r.Header.Get("X-Forwarded-Proto") == "https" {
		return "https"
	}
	return "http"
}

func (s Site) listPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	sweeps, next, err := s.Backend.Store.List(ctx, store.Page{Cursor: r.FormValue("cursor"), Limit: backend.PageOfSweeps})
	if err != nil {
		return err
	}
	page := struct {
		Sweeps []store.Sweep
		Next   string
		Live   bool
	}{Sweeps: sweeps, Next: next}
	for _, status := range sweeps {
		page.Live = page.Live || status.Active()
	}
	return renderPage(w, http.StatusOK, "list", page)
}

// indent puts each key of a spec on a line, and keeps its lists on theirs.
func indent(spec json.RawMessage) (string, error) {
	var keys []string
	decoder := json.NewDecoder(bytes.NewReader(spec))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var key json.Token
		var value json.RawMessage
		if key, err = decoder.Token(); err == nil {
			err = decoder.Decode(&value)
			keys = append(keys, `  "`+key.(string)+`": `+string(value))
		}
	}
	return "{\n" + strings.Join(keys, ",\n") + "\n}", err
}
