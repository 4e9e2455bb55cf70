package graphfile

import (
	"iter"
	"strings"
)

// spaces stands for the separator that is any run of spaces and tabs.
const spaces = ' '

// field is one cell of a row.
type field struct {
	text   string
	quoted bool
}

// row is a line of a table, or several where a quoted field holds line breaks.
type row struct {
	line       int // from 1
	fields     []field
	comment    bool   // the fields are those after the comment's mark
	likeName   bool   // no space follows that mark, as in #tag
	attributes string // networkx's {'weight': 3} at the end
	unclosed   bool   // a quote is not closed
}

// cell is the text of a column, which is empty beyond the row's end.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.fields) {
		return ""
	}
	return r.fields[column].text
}

// width is the number of fields, without the empty ones at the end.
func (r row) width() int {
	width := len(r.fields)
	for width > 0 && r.fields[width-1].text == "" {
		width--
	}
	return width
}

// rowsOf yields the rows that are not empty. Each one's fields are overwritten by the next.
//
// encoding/csv would not do: it knows neither runs of spaces, nor Python's tuples and dicts, nor what was quoted.
func rowsOf(text string, separator byte) iter.Seq[row] {
	return func(yield func(row) bool) {
		var fields []field
		for line, rest := 1, text; rest != ""; {
			s := splitter{rest: rest, separator: separator, row: row{line: line, fields: fields[:0]}}
			s.split()
			line += strings.Count(rest[:len(rest)-len(s.rest)], "\n")
			rest, fields = s.rest, s.fields
			if (s.width() > 0 || s.unclosed) && !yield(s.row) {
				return
			}
		}
	}
}

// splitter takes one row off the start of a text.
type splitter struct {
	row
	rest      string
	separator byte
	braced    bool // a field has had a { in it
}

func (s *splitter) split() {
	s.skipSpace()
	if strings.HasPrefix(s.rest, "#") || strings.HasPrefix(s.rest, "%") || strings.HasPrefix(s.rest, "//") {
		// The comment may be a header. A quote in it must not reach into the next line.
		line, rest, _ := strings.Cut(s.rest, "\n")
		s.rest, s.comment = strings.TrimLeft(line, "#%/"), true
		s.likeName = !strings.HasPrefix(s.rest, " ")
		s.splitFields()
		s.rest, s.unclosed = rest, false
		return
	}
	s.splitFields()
	_, s.rest, _ = strings.Cut(s.rest, "\n")
}

// splitFields stops on the row's last line.
func (s *splitter) splitFields() {
	for {
		s.skipSpace()
		if s.rest == "" || s.rest[0] == '\n' || s.atComment() {
			return
		}
		if s.rest[0] == '{' && len(s.fields) >= 2 {
			if line := strings.TrimSpace(s.restOfLine()); strings.HasSuffix(line, "}") {
				s.attributes = line
				return
			}
		}
		s.fields = append(s.fields, s.field())
		if s.skipSpace(); s.rest != "" && s.rest[0] == s.separator {
			s.rest = s.rest[1:]
			if s.skipSpace(); s.rest == "" || s.rest[0] == '\n' {
				s.fields = append(s.fields, field{})
			}
		}
	}
}

func (s *splitter) restOfLine() string {
	line, _, _ := strings.Cut(s.rest, "\n")
	return line
}

func (s *splitter) skipSpace() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.separator != '\t') {
		s.rest = s.rest[1:]
	}
}

// atComment reports whether a comment follows a link on its line.
func (s *splitter) atComment() bool {
	return len(s.fields) >= 2 && (strings.HasPrefix(s.rest, "# ") || s.separator == spaces && s.rest[0] == '#')
}

func (s *splitter) separates(c byte) bool {
	return c == s.separator || c == '\n' || c == '\t' && s.separator == spaces
}

func (s *splitter) field() field {
	if s.rest[0] == '"' {
		if f, whole := s.quotedField(); whole {
			return f
		}
	}
	end, tuples := 0, s.rest[0] == '(' // a tuple's commas and spaces separate nothing, nor do those of the next
	for end < len(s.rest) && !s.separates(s.rest[end]) {
		if tuples && s.rest[end] == '(' {
			end += max(1, tupleLength(s.rest[end:]))
			continue
		}
		if s.rest[end] == '{' && end > 0 && s.rest[end-1] == ' ' && !s.braced {
			if s.braced = true; strings.HasSuffix(s.restOfLine(), "}") { // nor do those of a dict
				end = len(s.restOfLine())
				break
			}
		}
		if len(s.fields) > 0 && strings.HasPrefix(s.rest[end:], " # ") {
			break
		}
		end++
	}
	text := strings.TrimSpace(s.rest[:end])
	s.rest = s.rest[end:]
	return field{text: strings.ReplaceAll(text, "\u00a0", " ")} // a no-break space looks like any other
}

// quotedField takes nothing unless the closing quote ends the field. A doubled quote stands for one.
func (s *splitter) quotedField() (f field, whole bool) {
	end := 1
	for {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			s.unclosed = true
			return field{}, false
		}
		if end += next + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	after := s.rest[end:]
	if s.separator != spaces {
		after = strings.TrimLeft(after, " ")
	}
	inner := s.rest[1 : end-1]
	if after != "" && !s.separates(after[0]) && !strings.HasPrefix(after, "# ") {
		s.unclosed = s.unclosed || strings.Contains(inner, "\n")
		return field{}, false
	}
	s.rest = after
	return field{text: strings.TrimSpace(strings.ReplaceAll(inner, `""`, `"`)), quoted: true}, true
}

// tupleLength reaches the bracket that closes the one at the start. It is 0 if none does within a name's length.
func tupleLength(text string) int {
	depth := 0
	for i := 0; i < min(len(text), maxNameLength) && text[i] != '\n'; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}
