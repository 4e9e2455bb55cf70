package api

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"html/template"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"waggle/internal/table"
	"waggle/store"
)

//go:embed web
var web embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"count":    table.Grouped[int64],
	"int64":    func(n int) int64 { return int64(n) },
	"duration": table.Duration,
	"indent":   indent,
	"prose":    prose,
}).ParseFS(web, "web/*.html"))

const loginPath = "/login"

func (s *server) routePages(router chi.Router) {
	page := func(handle func(context.Context, http.ResponseWriter, *http.Request) error) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			s.respond(w, r, 2*heavyTimeout, func(ctx context.Context) error { return handle(ctx, w, r) })
		}
	}
	router.Get("/", page(s.listPage))
	router.Get("/new", page(newPage))
	router.Post("/new", page(s.submitPage))
	router.Get("/sweeps/{id}", page(s.sweepPage))
	router.Post("/sweeps/{id}/cancel", page(s.cancelPage))
	router.Post("/sweeps/{id}/delete", page(s.deletePage))
	router.Get("/sweeps/{id}/cells/{cell}", page(s.cellPage))
	router.Get("/docs", page(referencePage))
	router.Post(loginPath, page(s.login))
	router.Get("/app.js", func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, web, "web/app.js") })
}

func wantsPage(r *http.Request) bool {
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

type loginForm struct {
	Next  string
	Wrong bool
}

func (s *server) renderProblem(w http.ResponseWriter, r *http.Request, p problemError) {
	var err error
	switch {
	case p.Status != http.StatusUnauthorized:
		err = renderPage(w, p.Status, "problem", p.Problem)
	case r.Method == http.MethodGet:
		err = renderPage(w, p.Status, "login", loginForm{Next: r.URL.RequestURI()})
	default:
		err = renderPage(w, p.Status, "login", loginForm{Next: "/"})
	}
	if err != nil {
		s.Logger.Warn("an error page was not delivered", "error", err)
	}
}

const sessionDays = 30

func (s *server) login(_ context.Context, w http.ResponseWriter, r *http.Request) error {
	r.Body = http.MaxBytesReader(w, r.Body, 1<<16)
	next, session := r.PostFormValue("next"), digest(strings.TrimSpace(r.PostFormValue("token")))
	// Browsers read //host and /\host as other sites, and drop control characters first.
	if !strings.HasPrefix(next, "/") || strings.Contains(next, "//") || strings.ContainsFunc(next, func(c rune) bool { return c == '\\' || c <= ' ' }) {
		next = "/"
	}
	if !s.Access.matches(session) {
		return renderPage(w, http.StatusUnauthorized, "login", loginForm{next, true})
	}
	http.SetCookie(w, &http.Cookie{
		Name: sessionCookie, Value: session, Path: "/", MaxAge: sessionDays * 24 * 3600,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: schemeOf(r) == "https",
	})
	return redirect(w, r, next)
}

// schemeOf is https behind a proxy that ends TLS and says so.
func schemeOf(r *http.Request) string {
	if r.Header.Get("X-Forwarded-Proto") == "https" {
		return "https"
	}
	return "http"
}

func (s *server) listPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	sweeps, next, err := s.Store.List(ctx, store.Page{Cursor: r.FormValue("cursor"), Limit: pageSweeps})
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
