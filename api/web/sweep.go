package web

import (
	"cmp"
	"context"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"waggle/api/internal/backend"
	"waggle/internal/contract"
	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/table"
	"waggle/store"
)

const (
	pageRows = 250
	// liveFigureCells is the largest sweep whose figure is redrawn while it runs.
	liveFigureCells = 5000
)

type choice struct{ Value, Label string }

var (
	measureChoices = []choice{{"chi", "performance ratio χ"}, {"psi", "performance ψ"}, {"f_best", "consensus"}, {"p_best", "accuracy"}, {"t_ss", "settling time"}}
	ruleChoices    = []choice{{string(contract.SettlingFluctuation), "fluctuation"}, {string(contract.SettlingBand), "band"}}
)

type sweepView struct {
	store.Sweep
	Table                table.Digest
	Y, Settling          string
	Measures, Rules      []choice
	ShowFigure           bool
	Page, Previous, Next int // Previous and Next are 0 at the ends
	Origin               string
	NeedsToken           bool
}

func (s Site) sweepPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	settling := cmp.Or(contract.Settling(r.FormValue("settling")), contract.SettlingFluctuation)
	rule, ruleErr := backend.Rule(settling)
	status, spec, err := s.Backend.Load(ctx, chi.URLParam(r, "id"))
	if err := cmp.Or(ruleErr, err); err != nil {
		return err
	}
	view := sweepView{
		Sweep: status, Y: cmp.Or(r.FormValue("y"), report.MainMeasure(spec, rule)), Settling: string(settling), Measures: measureChoices, Rules: ruleChoices,
		ShowFigure: status.Done > 0 && (!status.Active() || status.Cells <= liveFigureCells),
		Origin:     Scheme(r) + "://" + r.Host, NeedsToken: s.NeedsToken,
	}
	points := pageRows / len(spec.Responses)
	pages := (spec.Points() + points - 1) / points
	asked, _ := strconv.Atoi(r.FormValue("page")) // anything else gives the first
	view.Page = min(max(asked, 1), pages)
	view.Previous, view.Next = view.Page-1, (view.Page+1)%(pages+1)
	if view.Table, err = report.ResultDigest(spec, s.Backend.Store.Results(ctx, status.ID, spec, rule, view.Previous*points, min(view.Page*points, spec.Points())), rule); err != nil {
		return err
	}
	return renderPage(w, http.StatusOK, "sweep", view)
}

func (s Site) cancelPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	status, err := s.Backend.Cancel(ctx, chi.URLParam(r, "id"))
	if err != nil {
		return err
	}
	return redirect(w, r, "/sweeps/"+status.ID.String())
}

func (s Site) deletePage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	if err := s.Backend.Delete(ctx, chi.URLParam(r, "id")); err != nil {
		return err
	}
	return redirect(w, r, "/")
}

// shownTrajectories is how many realizations a cell's page draws.
const shownTrajectories = 3

func (s Site) cellPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	index, err := strconv.Atoi(chi.URLParam(r, "cell"))
	if err != nil {
		index = -1
	}
	status, cell, err := s.Backend.LoadCell(ctx, chi.URLParam(r, "id"), index)
	if err != nil {
		return err
	}
	stored := cell.Spec
	point := index / len(stored.Responses)
	digest, err := report.ResultDigest(stored, s.Backend.Store.Results(ctx, status.ID, stored, measure.Fluctuation, point, point+1), measure.Fluctuation)
	if err != nil {
		return err
	}
	first, _ := strconv.Atoi(r.FormValue("first")) // anything else gives 0
	first = max(first, 0) % stored.Realizations
	return renderPage(w, http.StatusOK, "cell", struct {
		store.Sweep
		Cell               spec.Cell
		Table              table.Digest
		First, Count, More int
	}{status, cell, digest, first, shownTrajectories, first + shownTrajectories})
}
