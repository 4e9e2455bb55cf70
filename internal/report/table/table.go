// Package table writes tables: in full and streamed for programs, and rounded for people.
package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Table is a stream of flat rows.
type Table struct {
	Columns []string
	Fields  []Field // what JSON carries beside the rows
	Notes   []Note  // what a digest says beneath them
	Rows    iter.Seq2[Row, error]
}

// With returns the table with more fields before its own.
func (t Table) With(fields ...Field) Table {
	t.Fields = slices.Concat(fields, t.Fields)
	return t
}

// Field is a named JSON value.
type Field struct {
	name   string
	encode func() ([]byte, error)
}

// NewField names a value that encoding/json can write.
func NewField[T any](name string, value T) Field {
	return Field{name: name, encode: func() ([]byte, error) { return json.Marshal(value) }}
}

// Row has a value for each column.
type Row []Value

// RowsOf makes a row of each item of a stream, and stops after an error.
func RowsOf[T any](items iter.Seq2[T, error], row func(T) Row) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for item, err := range items {
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(row(item), nil) {
				return
			}
		}
	}
}

// Numbers appends numbers.
func (r Row) Numbers(numbers ...float64) Row {
	for _, x := range numbers {
		r = append(r, Number(x))
	}
	return r
}

// Value is a number, a truth value, a text or a list of codes.
type Value struct {
	kind   kind
	number float64
	text   string
}

type kind uint8

const (
	number kind = iota
	boolean
	text
	list
)

// Number is missing, which is null in JSON and empty in CSV, unless it is finite.
func Number(x float64) Value { return Value{kind: number, number: x} }

// Int is a whole Number.
func Int(n int) Value { return Number(float64(n)) }

// Bool is true or false.
func Bool(b bool) Value { return Value{kind: boolean, text: strconv.FormatBool(b)} }

// Text is any text, a user's included.
func Text(s string) Value { return Value{kind: text, text: s} }

// List holds codes, which need no escaping. CSV joins them with semicolons.
func List(codes []string) Value { return Value{kind: list, text: strings.Join(codes, ";")} }

// Float returns the value as a number, and whether its column holds numbers.
func (v Value) Float() (float64, bool) { return v.number, v.kind == number }

func (v Value) appendNumber(out []byte, missing string) []byte {
	switch size := math.Abs(v.number); {
	case !(size <= math.MaxFloat64):
		return append(out, missing...)
	case size == 0:
		return append(out, '0')
	case size < 1e-6 || size >= 1e15:
		return strconv.AppendFloat(out, v.number, 'e', -1, 64)
	}
	return strconv.AppendFloat(out, v.number, 'f', -1, 64)
}

func (v Value) appendJSON(out []byte) []byte {
	switch {
	case v.kind == number:
		return v.appendNumber(out, "null")
	case v.kind == boolean:
		return append(out, v.text...)
	case v.kind == list && v.text == "":
		return append(out, "[]"...)
	case v.kind == list:
		return append(out, `["`+strings.ReplaceAll(v.text, ";", `","`)+`"]`...)
	}
	quoted, _ := json.Marshal(v.text) // a string cannot fail
	return append(out, quoted...)
}

// csv puts an apostrophe before a text that a spreadsheet would run as a formula.
func (v Value) csv() string {
	if v.kind == number {
		return string(v.appendNumber(make([]byte, 0, 32), ""))
	}
	if v.text != "" && strings.ContainsRune("=+-@\t\r", rune(v.text[0])) {
		return "'" + v.text
	}
	return v.text
}

// Nothing reaches the writer before this much is ready, so an early error can still be reported.
const bufferBytes = 64 << 10

// WriteJSON writes {…fields, "columns": […], "rows": [objects]}, with a row on each line.
func (t Table) WriteJSON(w io.Writer) error {
	out := []byte("{")
	for _, field := range append([]Field{NewField("columns", t.Columns)}, t.Fields...) {
		value, err := field.encode()
		if err != nil {
			return err
		}
		out = append(append(append(out, `"`+field.name+`":`...), value...), ',')
	}
	out = append(out, `"rows":[`...)
	separator := "\n{"
	for row, err := range t.Rows {
		if err != nil {
			return err
		}
		out, separator = append(out, separator...), ",\n{"
		for i, value := range row {
			out = append(append(append(out, '"'), t.Columns[i]...), '"', ':')
			out = append(value.appendJSON(out), ',')
		}
		if out[len(out)-1] = '}'; len(out) >= bufferBytes {
			if _, err := w.Write(out); err != nil {
				return err
			}
			out = out[:0]
		}
	}
	_, err := w.Write(append(out, "\n]}\n"...))
	return err
}

// WriteCSV writes a header and the rows.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(bufio.NewWriterSize(w, bufferBytes)) // which adopts the buffer as its own
	if err := out.Write(t.Columns); err != nil {
		return err
	}
	record := make([]string, len(t.Columns))
	for row, err := range t.Rows {
		if err != nil {
			return err
		}
		for i, value := range row {
			record[i] = value.csv()
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
