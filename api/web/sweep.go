package web

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"waggle/api/internal/backend"
	"waggle/internal/lib/jsondoc"
	"waggle/store"
)

const (
	pageRows = 250
	// liveFigureCells is the largest sweep whose figure is redrawn while it runs.
	liveFigureCells = 5000
)

type sweepView struct {
	store.Sweep
	Exact          bool
	Menus          []menu
	Ratio          string // the measure, or empty
	Results        string // the address of the table, in any format
	Figure         figure
	ShowFigure     bool
	Table          tableView
	Previous, Next string // the addresses of the pages of rows, or empty at the ends
	SpecText       string
	Origin         string
	NeedsToken     bool
}

// figure is a table of the API, to be drawn and offered for download.
type figure struct {
	Address string // with a query, to which the format is added
	Shown   string // what the drawing on the page adds to the query
	Alt     string
}

func (s Site) sweepPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	status, stored, err := s.Backend.Load(ctx, chi.URLParam(r, "id"))
	if err != nil {
		return err
	}
	chosen := choicesOf(r)
	rule, err := backend.Rule(stored, chosen.settling())
	if err != nil {
		return err
	}
	results := "/v1/sweeps/" + status.ID.String() + "/results"
	view := sweepView{
		Sweep:   status,
		Exact:   !stored.Simulated,
		Menus:   chosen.menus(stored, rule),
		Ratio:   chosen.Get("ratio"),
		Results: results + "?" + chosen.without(drawingParameters...).Encode(),
		Figure: figure{
			Address: results + "?" + chosen.Encode(),
			Shown:   fmt.Sprint("&done=", status.Done), // a new address makes the browser fetch it again
			Alt:     "The sweep's results",
		},
		ShowFigure: status.Done > 0 && (!status.Active() || status.Cells <= liveFigureCells),
		SpecText:   formatted(status.Spec),
		Origin:     Scheme(r) + "://" + r.Host,
		NeedsToken: s.NeedsToken,
	}
	asked, _ := strconv.Atoi(r.FormValue("page")) // anything else gives the first
	page, cells := 1, stored.Page(0, pageRows)
	for ; page < asked && cells.End < stored.Cells(); page++ {
		cells = stored.Page(cells.End, pageRows)
	}
	if page > 1 {
		view.Previous = chosen.with("page", strconv.Itoa(page-1))
	}
	if cells.End < stored.Cells() {
		view.Next = chosen.with("page", strconv.Itoa(page+1))
	}
	view.Table, err = s.resultTable(ctx, status, stored, chosen, cells)
	if err != nil {
		return err
	}
	return renderPage(w, http.StatusOK, "sweep", view)
}

// formatted lays a stored spec out for people.
func formatted(stored []byte) string {
	document, err := jsondoc.Parse(stored, math.MaxInt)
	if err != nil {
		return string(stored)
	}
	return document.Format()
}

func (s Site) cancelSweep(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	status, err := s.Backend.Cancel(ctx, chi.URLParam(r, "id"))
	if err != nil {
		return err
	}
	return redirect(w, r, "/sweeps/"+status.ID.String())
}

func (s Site) deleteSweep(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	if err := s.Backend.Delete(ctx, chi.URLParam(r, "id")); err != nil {
		return err
	}
	return redirect(w, r, "/")
}
