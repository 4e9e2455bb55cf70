package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// layout is how a table holds its links.
type layout struct {
	separator      byte
	source, target int      // the columns of a link's ends
	header         []string // nil if there is none
	columns        int      // of the header, with those that have no name
	firstLine      int      // of the links. Headers and titles are above it
	// doubtful means that the first row is taken for a link, though it could be a header with unknown words.
	doubtful bool
}

// sampleRows is how many rows at the top decide the layout.
const sampleRows = 100

// separators are in the order in which they win a tie: a comma is likelier to be part of a field than a tab is.
var separators = []byte{'\t', ';', ',', '|', spaces}

// endNames are what headers call the two ends of a link, in lower case and without punctuation.
var endNames = [][2]string{
	{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"},
	{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"sender", "receiver"},
	{"sender", "recipient"}, {"ego", "alter"}, {"speaker", "listener"}, {"tail", "head"},
	{"node1", "node2"}, {"nodea", "nodeb"}, {"vertex1", "vertex2"}, {"agent1", "agent2"}, {"id1", "id2"},
	{"v1", "v2"}, {"x1", "x2"},
}

// plainEndNames is how many of endNames no agents would be called. The others are a header only in the first row, and
// if they do not come again.
const plainEndNames = 14

var (
	endAffix = regexp.MustCompile(`^(node|vertex|agent)|(node|vertex|agent)?(id|name)?$`)
	// excelHint is a first line by which Excel is told the separator.
	excelHint = regexp.MustCompile(`(?i)^"?sep=.?"?\n`)
)

// word reduces a column's name to its letters and digits, in lower case.
func word(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// findEnds finds the columns of a link's ends in a header, such as From, to_node or "Source ID".
func findEnds(header row, names [][2]string) (source, target int, found bool) {
	whole := make([]string, len(header.fields))
	for i, f := range header.fields {
		whole[i] = word(f.text)
	}
	stems := make([]string, len(whole))
	for i, name := range whole {
		stems[i] = endAffix.ReplaceAllString(name, "")
	}
	for _, words := range [][]string{whole, stems} {
		for _, pair := range names {
			if source, target = slices.Index(words, pair[0]), slices.Index(words, pair[1]); source >= 0 && target >= 0 {
				return source, target, true
			}
		}
	}
	return 0, 0, false
}

// sample is the top of a table, as one separator splits it.
type sample struct {
	separator byte
	rows      []row
	comment   row // the last one before any row
}

func sampleOf(text string, separator byte) sample {
	s := sample{separator: separator}
	for r := range rowsOf(text, separator) {
		r.fields = slices.Clone(r.fields)
		switch {
		case r.line == 1 && excelHint.MatchString(text):
		case !r.comment:
			s.rows = append(s.rows, r)
		case len(s.rows) == 0:
			s.comment = r
		}
		if len(s.rows) == sampleRows {
			break
		}
	}
	return s
}

// pairs counts the rows that could be links.
func (s sample) pairs() (count int) {
	for _, r := range s.rows {
		if len(r.fields) >= 2 {
			count++
		}
	}
	return count
}

// findHeader looks for a header with known words. Of several at the top the last counts, as a title may have them too.
func (s sample) findHeader() (index int, found bool) {
	index = -1
	for i, r := range s.rows {
		_, _, named := findEnds(r, endNames[:plainEndNames])
		if named {
			index = i
		} else if index >= 0 {
			break
		}
	}
	return index, index >= 0
}

// chooseSample takes the separator that splits the most rows. Names may hold spaces, and titles do, so spaces are
// taken only if no other separator splits most rows.
func chooseSample(text string) sample {
	var best sample
	for _, separator := range separators {
		s := sampleOf(text, separator)
		if index, found := s.findHeader(); found && separator != spaces && s.rows[index].width() >= 2 {
			return s
		}
		if separator == spaces && 2*best.pairs() > s.pairs() && !s.allNumbers() {
			break
		}
		if best.rows == nil || s.pairs() > best.pairs() || separator == spaces && s.allNumbers() {
			best = s
		}
	}
	return best
}

// allNumbers reports whether each row starts with two numbers. Then a comma further on is a decimal one.
func (s sample) allNumbers() bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool { return !isPlainNumber(r.cell(0)) || !isPlainNumber(r.cell(1)) })
}

func isPlainNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Trim(text, "0123456789+-.eE") == ""
}

// isNumber allows a decimal comma.
func isNumber(text string) bool { return isPlainNumber(strings.Replace(text, ",", ".", 1)) }

func (r *reading) findLayout(text string) (layout, error) {
	s := chooseSample(text)
	if len(s.rows) == 0 {
		return layout{separator: s.separator}, nil
	}
	if index, found := s.findHeader(); found {
		r.noteTitles(s.rows[:index])
		return headed(s.separator, s.rows[index], s.rows[index+1:]), nil
	}
	titles := slices.IndexFunc(s.rows, func(r row) bool { return r.width()-leadingEmpty(r) >= 2 && r.width() > 0 })
	if titles < 0 {
		return layout{}, fmt.Errorf("line %d has one field, and a link needs two agents; separate them by a comma, "+
			"a semicolon, a tab or a space", s.rows[0].line)
	}
	if s.separator == spaces { // which also split a title into words
		if first := slices.IndexFunc(s.rows, func(r row) bool { return isNumber(r.cell(0)) }); first > 1 &&
			2*first < len(s.rows) && (sample{rows: s.rows[first:]}).allNumbers() {
			titles = first - 1
		}
	}
	if slices.ContainsFunc(s.rows[:titles], func(r row) bool { return isNumber(r.cell(0)) }) {
		return layout{}, fmt.Errorf("line %d has a number alone, which is no link; remove it if it is a count", s.rows[0].line)
	}
	r.noteTitles(s.rows[:titles])
	s.rows = s.rows[titles:]
	if _, _, found := findEnds(s.comment, endNames); found && s.comment.width() == s.rows[0].width() {
		return headed(s.separator, s.comment, s.rows), nil
	}
	if s.isMatrix() {
		return layout{}, errors.New("it looks like an adjacency matrix; write a row for each link, or if it has that " +
			"already, put a header such as source,target,weight above them")
	}
	return r.guessLayout(s), nil
}

func (r *reading) noteTitles(titles []row) {
	if len(titles) > 0 {
		r.note("what stands above line %d is taken for a title, from %.40q on", titles[len(titles)-1].line+1, titles[0].cell(0))
	}
}

// headed is the layout under a header, whose first two named columns are the ends unless its words say otherwise.
func headed(separator byte, header row, below []row) layout {
	l := layout{separator: separator, firstLine: header.line + 1}
	if hasRowNames(header, below) {
		header.fields = slices.Insert(slices.Clone(header.fields), 0, field{})
	}
	for _, f := range header.fields[:header.width()] {
		l.header = append(l.header, f.text)
	}
	l.columns = len(header.fields)
	var found bool
	if l.source, l.target, found = findEnds(header, endNames); !found {
		l.source = slices.IndexFunc(l.header, func(name string) bool { return name != "" })
		l.target = l.source + 1
	}
	return l
}

// hasRowNames recognizes R's write.table, which puts a quoted number before each row, and nothing above it.
func hasRowNames(header row, below []row) bool {
	seen := map[string]bool{}
	for _, r := range below {
		if len(r.fields) != len(header.fields)+1 || !r.fields[0].quoted || !isWhole(r.cell(0)) || seen[r.cell(0)] {
			return false
		}
		seen[r.cell(0)] = true
	}
	return len(below) > 0
}

// guessLayout is for a table whose first row has no words that only a header would have.
func (r *reading) guessLayout(s sample) layout {
	first, below := s.rows[0], s.rows[1:]
	start := leadingEmpty(first)
	comesAgain := slices.ContainsFunc(below, func(r row) bool {
		return slices.ContainsFunc(r.fields, func(f field) bool {
			return f.text == first.cell(start) || f.text == first.cell(start+1)
		})
	})
	_, _, named := findEnds(first, endNames)
	if named && !comesAgain && len(below) > 0 {
		return headed(s.separator, first, below)
	}
	overIndex := start > 0 && len(below) > 0 && below[0].cell(start-1) != "" // pandas names no index
	if overIndex || hasRowNames(first, below) || !comesAgain && textOverNumbers(first, below) {
		l := headed(s.separator, first, below)
		r.note("line %d is taken for a header, and its columns %.40q and %.40q for the ends of each link",
			first.line, l.header[l.source], l.header[l.target])
		return l
	}
	allText := first.attributes == "" && !slices.ContainsFunc(first.fields, func(f field) bool { return isNumber(f.text) })
	// pandas calls columns 0 and 1 if they have no names.
	numbered := first.cell(0) == "0" && first.cell(1) == "1" && len(below) > 0 && !isNumber(below[0].cell(0))
	return layout{
		separator: s.separator, source: start, target: start + 1, firstLine: first.line,
		doubtful: len(below) > 0 && allText || numbered,
	}
}

func leadingEmpty(r row) int {
	return slices.IndexFunc(r.fields, func(f field) bool { return f.text != "" })
}

// textOverNumbers reports whether a row is all text, and one of its columns has only numbers below it.
func textOverNumbers(first row, below []row) bool {
	if len(below) == 0 || slices.ContainsFunc(first.fields, func(f field) bool { return isNumber(f.text) }) {
		return false
	}
	for column, f := range first.fields {
		if f.text != "" && !slices.ContainsFunc(below, func(r row) bool { return !isNumber(r.cell(column)) }) {
			return true
		}
	}
	return false
}

// isMatrix reports whether the rows are a square of numbers, with or without names above it and to its left.
func (s sample) isMatrix() bool {
	first, below := s.rows[0], s.rows[1:]
	for corner := range 2 {
		labelled := first.width()-corner >= 2 && min(first.width()-corner, sampleRows-1) == len(below)
		for i, r := range below {
			labelled = labelled && r.cell(0) == first.cell(corner+i) && r.width() == first.width()-corner+1
		}
		if labelled && (len(below) > 2 || corner == 0 || first.cell(0) == "") && isSquare(below, 1, 2) {
			return true
		}
	}
	return isSquare(s.rows, 0, 3) || isSquare(below, 0, 3)
}

// isSquare looks at the columns from a first one on. Three rows of three numbers could as well be three weighted
// links, and are taken for those unless the diagonal is the same throughout.
func isSquare(rows []row, firstColumn, leastSide int) bool {
	if len(rows) < leastSide {
		return false
	}
	side := rows[0].width() - firstColumn
	if side != len(rows) && (side < len(rows) || len(rows) < sampleRows-1) {
		return false
	}
	for i, r := range rows {
		if r.width()-firstColumn != side || side == 3 && firstColumn == 0 && r.cell(i) != rows[0].cell(0) ||
			slices.ContainsFunc(r.fields[firstColumn:r.width()], func(f field) bool { return !isNumber(f.text) }) {
			return false
		}
	}
	return true
}
