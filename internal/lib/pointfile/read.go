package pointfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"waggle/internal/lib/textfile"
)

// MaxBytes bounds a file. It has room for the longest list that a spec may have, in UTF-16.
const MaxBytes = 128 << 20

// File is a list of points as it was read.
type File struct {
	Points
	Lines []int    // of each point, from 1
	Notes []string // say what was left out, and how anything doubtful was read
}

// Read reads CSV whose first row names the parameters. It refuses whatever could be read in two ways.
func Read(file io.Reader) (File, error) {
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return File{}, err
	} else if len(data) > MaxBytes {
		return File{}, fmt.Errorf("it has more than %d MiB; send the points in several sweeps", MaxBytes>>20)
	}
	text, guessed, err := textfile.Decode(data)
	if err != nil {
		return File{}, fmt.Errorf("%w; save the points as CSV, in UTF-8", err)
	}
	rows, usualMark, err := split(text)
	if err != nil {
		return File{}, err
	}
	r := reading{numbers: numbers{usualMark: usualMark}}
	if guessed {
		r.Notes = append(r.Notes, "the file is not UTF-8, and was read as Windows-1252")
	}
	if err := r.readRows(rows); err != nil {
		return File{}, err
	}
	return r.File, nil
}

type reading struct {
	File
	numbers numbers
	places  []int // of each column in a row
	indexed bool  // a row's first cell is its own number or name
}

func (r *reading) readRows(rows *csv.Reader) error {
	for {
		cells, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if broken, ok := errors.AsType[*csv.ParseError](err); ok {
			return fmt.Errorf("line %d: a quote is not closed, or stands inside a cell; remove it", broken.StartLine)
		} else if err != nil {
			return err
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		line, _ := rows.FieldPos(0)
		switch {
		case slices.Max(cells) == "":
		case r.Points == nil:
			err = r.readHeader(cells)
		default:
			err = r.readPoint(cells, line)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	if r.Lines == nil {
		return errors.New("it has no points; name the parameters in the first row, and give each point a row below")
	}
	return r.numbers.checkMark()
}

// unnamed matches what pandas calls a column that had no name in the file that it read.
var unnamed = regexp.MustCompile(`^(Unnamed: \d+)?$`)

func (r *reading) readHeader(cells []string) error {
	for place, name := range cells {
		switch {
		case unnamed.MatchString(name) && place == 0:
			r.indexed = true
		case unnamed.MatchString(name):
		case isNumber(name):
			return fmt.Errorf("%.40q is a number; add a first row that names the parameters", name)
		case slices.Contains(cells[:place], name):
			return fmt.Errorf("two columns are called %.40q; remove or rename one", name)
		default:
			r.Points, r.places = append(r.Points, Column{Name: name}), append(r.places, place)
		}
	}
	if r.Points == nil {
		return errors.New("no column has a name; name the parameters in the first row")
	}
	return nil
}

func (r *reading) readPoint(cells []string, line int) error {
	for place, cell := range cells {
		if cell != "" && (place > 0 || !r.indexed) && !slices.Contains(r.places, place) {
			return fmt.Errorf("column %d has %.40q and no name; name it or remove it. If decimals are written with commas, "+
				"separate the columns with semicolons", place+1, cell)
		}
	}
	const indexNote = "the first column has no name, so it is taken for the rows' numbers and left out"
	if r.indexed && cells[0] != "" && !slices.Contains(r.Notes, indexNote) {
		r.Notes = append(r.Notes, indexNote)
	}
	for i, place := range r.places {
		column := &r.Points[i]
		if place >= len(cells) || cells[place] == "" {
			return fmt.Errorf("%.40q has no value; give it one, or remove the row", column.Name)
		}
		value, err := r.numbers.read(cells[place], line)
		if err != nil {
			return fmt.Errorf("%.40q is %.40q, %w", column.Name, cells[place], err)
		}
		column.Values = append(column.Values, value)
	}
	r.Lines = append(r.Lines, line)
	return nil
}
