// Package pointfile reads and writes a list of points: a table with a column of numbers for each parameter.
package pointfile

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"
)

// Column is a parameter's value at each point.
type Column struct {
	Name   string
	Values []float64
}

// Points has at least one column, and all are of one length.
type Points []Column

// Len is the number of points.
func (p Points) Len() int { return len(p[0].Values) }

// JSON gives the points by columns, as a spec has them.
func (p Points) JSON() []byte {
	text := []byte{'{'}
	for i, column := range p {
		if i > 0 {
			text = append(text, ',')
		}
		name, _ := json.Marshal(column.Name)     // any text can be written,
		values, _ := json.Marshal(column.Values) // and any finite number
		text = append(append(append(text, name...), ':'), values...)
	}
	return append(text, '}')
}

// FromJSON is the reverse of JSON. It keeps the order of the columns.
func FromJSON(text []byte) (points Points, err error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		var column Column
		column.Name, _ = key.(string)
		if err := decoder.Decode(&column.Values); err != nil {
			return nil, err
		}
		points = append(points, column)
	}
	return points, nil
}

// WriteCSV writes a file from which Read gives the same bits.
func (p Points) WriteCSV(w io.Writer) error {
	file, row := csv.NewWriter(w), make([]string, len(p))
	for point := -1; point < p.Len(); point++ {
		for i, column := range p {
			if row[i] = column.Name; point >= 0 {
				row[i] = strconv.FormatFloat(column.Values[point], 'g', -1, 64)
			}
		}
		if err := file.Write(row); err != nil {
			return err
		}
	}
	file.Flush()
	return file.Error()
}
