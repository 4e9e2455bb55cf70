package web

import (
	"context"
	"fmt"
	"slices"

	"waggle/api/internal/backend"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/report/table"
	"waggle/internal/spec"
	"waggle/store"
)

// tableView is a digest whose cells know their columns, so that a narrow page can label each.
type tableView struct {
	Header []tableCell
	Rows   [][]tableCell
	Notes  []note
}

type tableCell struct {
	Column, Text string
	Kind         string // a class of the style sheet: number, axis, label, measure or remark
	Address      string
}

type note struct {
	table.Note
	Remedy *link
}

func viewOf(d table.Digest, s *design.Sweep) tableView {
	var view tableView
	for i, column := range d.Header {
		kind := "measure"
		switch {
		case i == 0:
			kind = "number"
		case column == "response", i == 1 && s.HasVariants():
			kind = "label"
		case slices.ContainsFunc(s.Varied(), func(a spec.Axis) bool { return a.Name == column }):
			kind = "axis"
		case column == "warnings":
			kind = "remark"
		}
		view.Header = append(view.Header, tableCell{Column: column, Kind: kind})
	}
	for _, texts := range d.Rows {
		row := slices.Clone(view.Header)
		for i := range row {
			row[i].Text = texts[i]
		}
		view.Rows = append(view.Rows, row)
	}
	for _, n := range d.Notes {
		view.Notes = append(view.Notes, note{Note: n})
	}
	return view
}

// putFirstAmongMeasures keeps a column in sight where a table is wider than its page.
func (v tableView) putFirstAmongMeasures(column string) {
	from := slices.IndexFunc(v.Header, func(c tableCell) bool { return c.Column == column })
	to := slices.IndexFunc(v.Header, func(c tableCell) bool { return c.Kind == "measure" })
	for _, row := range append([][]tableCell{v.Header}, v.Rows...) {
		moved := row[from]
		copy(row[to+1:], row[to:from])
		row[to] = moved
	}
}

// resultTable has the rows of some whole points, each with a link to its cell.
func (s Site) resultTable(
	ctx context.Context, status store.Sweep, stored *design.Sweep, chosen choices, cells design.Span,
) (tableView, error) {
	rule, err := backend.Rule(stored, chosen.settling())
	if err != nil {
		return tableView{}, err
	}
	ratio, err := compute.NewRatio(stored, chosen.Get("ratio"))
	if err != nil {
		return tableView{}, err
	}
	var digest table.Digest
	read := func(ctx context.Context) (err error) {
		digest, err = report.NewLayout(stored, ratio).Digest(ratio.Over(ctx, rule, cells, func(span design.Span) compute.Results {
			return s.Backend.Store.Results(ctx, status.ID, stored, rule, span)
		}), rule)
		return err
	}
	if ratio == nil {
		err = read(ctx)
	} else { // its error may need realizations to be simulated again
		err = s.Backend.Heavy(ctx, read)
	}
	if err != nil {
		return tableView{}, err
	}
	view, settling := viewOf(digest, stored), chosen.settling()
	if ratio != nil {
		view.putFirstAmongMeasures(ratio.Column())
	}
	for _, row := range view.Rows {
		row[0].Address = fmt.Sprintf("/sweeps/%s/cells/%s", status.ID, row[0].Text)
		if settling != contract.SettlingFluctuation {
			row[0].Address += "?settling=" + string(settling)
		}
	}
	for i, n := range view.Notes {
		view.Notes[i].Remedy = remedy(status, measure.Warning(n.Term))
	}
	return view, nil
}
