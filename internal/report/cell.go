// Package report builds every table, for programs and for people, from cells and their results.
package report

import (
	"math"
	"strconv"

	"waggle/internal/design"
	"waggle/internal/model"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// VariantColumn names the column of the variants' labels.
func VariantColumn(s *design.Sweep) string { return s.FreeName("variant", "variant_label") }

// cellColumns are the columns that say which cell a row is about.
func cellColumns(s *design.Sweep) []string {
	columns := []string{"cell"}
	if s.HasVariants() {
		columns = append(columns, VariantColumn(s))
	}
	for _, c := range s.Columns {
		columns = append(columns, c.Name)
	}
	return append(columns, "response", "response_type", model.Threshold.Name, model.Steepness.Name)
}

// cellRow starts a row with the cellColumns.
func cellRow(s *design.Sweep, c design.Cell, capacity int) table.Row {
	row := append(make(table.Row, 0, capacity), table.Int(c.Index))
	if s.HasVariants() {
		row = append(row, table.Text(s.Variants[c.Variant].Label))
	}
	return appendResponse(row.Numbers(s.Parameters(c)...), c)
}

func appendResponse(row table.Row, c design.Cell) table.Row {
	return append(row, table.Text(c.Response.Name()), table.Text(string(c.Response.Type))).Numbers(c.Shape())
}

// digestHeader starts a table for people with the columns that tell its cells apart.
func digestHeader(s *design.Sweep) []string {
	header := []string{"cell"}
	if s.HasVariants() {
		header = append(header, VariantColumn(s))
	}
	for _, a := range s.Varied() {
		header = append(header, a.Name)
	}
	if s.HasResponse {
		header = append(header, "response")
	}
	return header
}

func digestRow(s *design.Sweep, c design.Cell) []string {
	row := []string{strconv.Itoa(c.Index)}
	if s.HasVariants() {
		row = append(row, s.Variants[c.Variant].Label)
	}
	for _, x := range c.Varied {
		row = append(row, spec.Brief(x))
	}
	if c.Traits.HasResponse {
		row = append(row, c.Response.Name())
	} else if s.HasResponse {
		row = append(row, "")
	}
	return row
}

// lengthColumns are t_max and bin_width, if cells may differ in them. Each yields to an observed value of its name.
func lengthColumns(s *design.Sweep) []string {
	if !s.LengthVaries() {
		return nil
	}
	return []string{s.FreeName("t_max", "run_t_max"), s.FreeName("bin_width", "run_bin_width")}
}

// lengthValues are those of the lengthColumns. They are NaN in an exact cell, and until pilots have chosen.
func lengthValues(s *design.Sweep, c design.Cell) []float64 {
	if !s.LengthVaries() {
		return nil
	} else if c.AwaitsLength || c.Method == spec.Exact {
		return []float64{math.NaN(), math.NaN()}
	}
	return []float64{c.TMax, c.BinWidth}
}
