// Package report builds every table, for programs and for people, from cells and their results.
package report

import (
	"strconv"

	"waggle/internal/design"
	"waggle/internal/model"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// cellColumns are the columns that say which cell a row is about.
func cellColumns(s *design.Sweep) []string {
	columns := []string{"cell"}
	for _, c := range s.Columns {
		columns = append(columns, c.Name)
	}
	return append(columns, "response", "response_type", model.Threshold.Name, model.Steepness.Name)
}

// cellRow starts a row with the cellColumns.
func cellRow(c design.Cell, capacity int) table.Row {
	row := append(make(table.Row, 0, capacity), table.Int(c.Index)).Numbers(c.Values()...)
	return append(row, table.Text(c.Response.Name()), table.Text(string(c.Response.Type))).Numbers(c.Shape())
}

// digestHeader starts a table for people with the columns that tell its cells apart.
func digestHeader(s *design.Sweep) []string {
	header := []string{"cell"}
	for _, a := range s.Axes {
		header = append(header, a.Name)
	}
	if s.HasResponse {
		header = append(header, "response")
	}
	return header
}

func digestRow(c design.Cell) []string {
	row := []string{strconv.Itoa(c.Index)}
	for _, x := range c.Coordinates {
		row = append(row, spec.Brief(x))
	}
	if c.Traits.HasResponse {
		row = append(row, c.Response.Name())
	}
	return row
}
