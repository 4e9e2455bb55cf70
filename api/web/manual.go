package web

import (
	"context"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/go-chi/chi/v5"

	"waggle"
	"waggle/api/internal/manual"
	"waggle/api/internal/problem"
)

var readManual = sync.OnceValues(func() ([]manual.Page, error) { return manual.Read(waggle.Manual) })

type manualView struct {
	manual.Page
	Contents []manual.Page
}

// manualPage serves a page of the manual, or one of its pictures.
func manualPage(_ context.Context, w http.ResponseWriter, r *http.Request) error {
	pages, err := readManual()
	if err != nil {
		return err
	}
	address := strings.TrimSuffix(strings.TrimSuffix(r.URL.Path, "/"), ".md")
	if i := slices.IndexFunc(pages, func(p manual.Page) bool { return p.Address == address }); i >= 0 {
		return renderPage(w, http.StatusOK, "manual", manualView{Page: pages[i], Contents: pages})
	}
	file := "docs/" + chi.URLParam(r, "*")
	if info, err := fs.Stat(waggle.Manual, file); err != nil || info.IsDir() {
		return problem.New(http.StatusNotFound, "the manual has no such page")
	}
	http.ServeFileFS(w, r, waggle.Manual, file)
	return nil
}
