package table

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Digest is a table for people.
type Digest struct {
	Header []string
	Rows   [][]string
	Notes  []Note
}

// Note explains a term beneath a digest.
type Note struct{ Term, Text string }

const absent = "–"

// MaxDigestRows bounds a digest, which is held in memory to align it.
const MaxDigestRows = 100_000

// Truncated is the note of a digest that reached MaxDigestRows.
var Truncated = Note{Term: "cut short", Text: "There are more rows. CSV and JSON have them all."}

// Digest rounds a table's numbers to six digits.
func (t Table) Digest() (Digest, error) {
	d := Digest{Header: t.Columns, Notes: slices.Clone(t.Notes)}
	for row, err := range t.Rows {
		if err != nil {
			return d, err
		}
		if len(d.Rows) == MaxDigestRows {
			d.Notes = append(d.Notes, Truncated)
			break
		}
		texts := make([]string, len(row))
		for i, value := range row {
			if texts[i] = value.text; value.kind == number {
				texts[i] = strings.Replace(strconv.FormatFloat(value.number, 'g', 6, 64), "NaN", absent, 1)
			}
		}
		d.Rows = append(d.Rows, texts)
	}
	return d, nil
}

// DropLastColumn removes a column that turned out to be empty.
func (d *Digest) DropLastColumn() {
	d.Header = d.Header[:len(d.Header)-1]
	for i, row := range d.Rows {
		d.Rows[i] = row[:len(d.Header)]
	}
}

// Fixed writes a number with so many decimals, or a dash for NaN.
func Fixed(x float64, decimals int) string {
	if math.IsNaN(x) {
		return absent
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// WithError writes "value ± error", both rounded at the error's second digit.
func WithError(value, standardError float64) string {
	if math.IsNaN(value) {
		return absent
	}
	if !(standardError > 0) {
		return strconv.FormatFloat(value, 'g', 6, 64)
	}
	decimals := max(0, 1-int(math.Floor(math.Log10(standardError/0.995))))
	return Fixed(value, decimals) + " ± " + Fixed(standardError, decimals)
}

// WriteText writes aligned columns and the notes, with no control codes.
func (d Digest) WriteText(w io.Writer) error {
	rows, widths := append([][]string{d.Header}, d.Rows...), make([]int, len(d.Header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	out := bufio.NewWriter(w) // which keeps its first error for Flush
	for _, row := range rows {
		var line []byte
		for i, cell := range row {
			line = fmt.Appendf(line, "%-*s  ", widths[i], cell)
		}
		_, _ = out.WriteString(strings.TrimRight(string(line), " ") + "\n")
	}
	if len(d.Notes) > 0 {
		_ = out.WriteByte('\n')
	}
	for _, note := range d.Notes {
		_, _ = out.WriteString(note.wrapped() + "\n")
	}
	return out.Flush()
}

// noteWidth is the most characters in a line of a note, unless its term or one word has more.
const noteWidth = 100

// wrapped breaks a note at spaces, and indents all its lines but the first. The term stays whole, since it may be flags
// to copy.
func (n Note) wrapped() string {
	var text strings.Builder
	text.WriteString(n.Term + ":")
	width := utf8.RuneCountInString(text.String())
	for word := range strings.SplitSeq(n.Text, " ") {
		added := 1 + utf8.RuneCountInString(word)
		if width += added; width > noteWidth {
			text.WriteString("\n ")
			width = 1 + added
		}
		text.WriteString(" " + word)
	}
	return text.String()
}
