package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/report/table"
	"waggle/internal/spec"
	"waggle/store"
)

const (
	// shownTrajectories is how many realizations a cell's page draws one by one.
	shownTrajectories = 3
	// drawnRealizations bounds the work of its other figures. Their downloads have all.
	drawnRealizations = 1000
)

type cellView struct {
	store.Sweep
	Cell     design.Cell
	Table    tableView
	Sections []section
}

// section is one of a cell's tables.
type section struct {
	Heading, Caption string
	Figure           figure
	More             *link
	Links            []link // follow the caption
	Animation        bool   // the figure is a GIF, and has no table
}

func (s Site) cellPage(ctx context.Context, w http.ResponseWriter, r *http.Request) error {
	index, err := strconv.Atoi(chi.URLParam(r, "cell"))
	if err != nil {
		index = -1 // no such cell
	}
	status, stored, cell, err := s.Backend.LoadCell(ctx, chi.URLParam(r, "id"), index)
	if err != nil {
		return err
	}
	settling := choicesOf(r).settling()
	first, _ := strconv.Atoi(r.FormValue("first")) // anything else gives 0
	first = max(first, 0) % cell.Realizations
	drawn := drawnRealizations
	if cell.Space != nil {
		quick, err := analysis.QuickInSpace(ctx, cell)
		if err != nil {
			return err
		}
		drawn = min(drawn, quick)
	}
	view := cellView{Sweep: status, Cell: cell}
	if !cell.AwaitsLength { // or else it has no realizations to draw yet
		view.Sections = sections(status, cell, settling, first, drawn)
	}
	if view.Table, err = s.resultTable(ctx, status, stored, choicesOf(r).without("ratio"), stored.PointOf(index)); err != nil {
		return err
	}
	return renderPage(w, http.StatusOK, "cell", view)
}

// sections lists the tables that a cell has. Its trajectories start at the realization first, and no figure
// simulates more than drawn.
func sections(status store.Sweep, cell design.Cell, settling contract.Settling, first, drawn int) []section {
	routes := fmt.Sprintf("/v1/sweeps/%s/cells/%d/", status.ID, cell.Index)
	part, histogram := "population", "times"
	if !cell.HasOptions() {
		part = "state"
		if len(cell.Traits.Reached) == 0 {
			histogram = "each run's mean " + cell.Traits.Observed[0]
		}
	}
	distribution := section{
		Heading: "Distribution on the plateau",
		Figure:  figure{Address: routes + "distribution?", Alt: "The distribution of each " + part},
	}
	course := section{
		Heading: "Time course",
		Figure:  figure{Address: routes + "time-course?", Alt: "Each " + part + "'s mean path, with its band"},
	}
	if !cell.Traits.Simulated {
		if cell.Until == spec.UntilReached { // the swarm stops, and so has no stationary distribution
			return []section{course}
		}
		distribution.Heading = "Stationary distribution"
		return []section{distribution, course}
	}
	sample, caption := "", ""
	if cell.Realizations > drawn {
		sample = fmt.Sprint("&count=", drawn)
		caption = fmt.Sprintf("Drawn from at most %s.", table.Counted(drawn, "realization"))
		if cell.Space == nil {
			caption += " The downloads have all."
		} else {
			caption += " More would take over a few seconds. The downloads have all, if one request can simulate them."
		}
	}
	paths := min(shownTrajectories, drawn)
	course.Caption, course.Figure.Shown = caption, sample
	all := []section{course, {
		Heading: "Histogram of " + histogram,
		Caption: caption,
		Figure: figure{
			Address: routes + "realizations?settling=" + string(settling), Shown: sample, Alt: "A histogram of " + histogram,
		},
	}, {
		Heading: "Trajectories",
		Caption: fmt.Sprintf("The very realizations that the table counts, from number %d.", first),
		Figure: figure{
			Address: fmt.Sprintf("%strajectories?first=%d&count=%d", routes, first, paths),
			Alt:     "Each " + part + " against time",
		},
		More: &link{
			Label:   "Show the next ones",
			Address: fmt.Sprintf("?settling=%s&first=%d#more", settling, first+paths),
		},
	}}
	if cell.Space != nil {
		all = append(spaceSections(routes, cell, settling, first), all...)
	}
	if !cell.Traits.HasPlateau { // no realization reaches the plateau
		return all
	}
	return append(all, distribution)
}
