package web

import (
	"context"
	"net/http"
	"slices"

	"waggle/api/internal/backend"
	"waggle/store"
)

type listView struct {
	Sweeps       []store.Sweep
	Search, Next string
	Live         bool // some sweep has not ended
}

func (s Site) listPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	page := store.Page{Cursor: r.FormValue("cursor"), Limit: backend.PageOfSweeps, Search: r.FormValue("search")}
	sweeps, next, err := s.Backend.Store.List(ctx, page)
	if err != nil {
		return err
	}
	return renderPage(w, http.StatusOK, "list", listView{
		Sweeps: sweeps,
		Search: page.Search,
		Next:   next,
		Live:   slices.ContainsFunc(sweeps, store.Sweep.Active),
	})
}
