package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/report/table"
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
	view := cellView{Sweep: status, Cell: cell, Sections: sections(status, cell, settling, first)}
	if view.Table, err = s.resultTable(ctx, status, stored, settling, stored.PointOf(index)); err != nil {
		return err
	}
	return renderPage(w, http.StatusOK, "cell", view)
}

// sections lists the tables that a cell has. Its trajectories start at the realization first.
func sections(status store.Sweep, cell design.Cell, settling contract.Settling, first int) []section {
	routes := fmt.Sprintf("/v1/sweeps/%s/cells/%d/", status.ID, cell.Index)
	distribution := section{
		Heading: "Distribution on the plateau",
		Figure:  figure{Address: routes + "distribution?", Alt: "The distribution of each population"},
	}
	if !cell.Traits.Simulated {
		distribution.Heading = "Stationary distribution"
		return []section{distribution}
	}
	sample, caption := "", ""
	if cell.Realizations > drawnRealizations {
		sample = fmt.Sprint("&count=", drawnRealizations)
		caption = fmt.Sprintf("Drawn from at most %s realizations. The downloads have all.", table.Grouped(drawnRealizations))
	}
	all := []section{{
		Heading: "Time course",
		Caption: caption,
		Figure:  figure{Address: routes + "time-course?", Shown: sample, Alt: "Each population's mean path, with its band"},
	}, {
		Heading: "Histogram of times",
		Caption: caption,
		Figure:  figure{Address: routes + "realizations?settling=" + string(settling), Shown: sample, Alt: "A histogram of times"},
	}, {
		Heading: "Trajectories",
		Caption: fmt.Sprintf("The very realizations that the table counts, from number %d.", first),
		Figure: figure{
			Address: fmt.Sprintf("%strajectories?first=%d&count=%d", routes, first, shownTrajectories),
			Alt:     "Each population against time",
		},
		More: &link{
			Label:   "Show the next ones",
			Address: fmt.Sprintf("?settling=%s&first=%d#more", settling, first+shownTrajectories),
		},
	}}
	if !cell.Traits.HasPlateau { // no realization reaches the plateau
		return all
	}
	return append(all, distribution)
}
