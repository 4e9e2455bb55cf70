package pointfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// declaration is Excel's first line that names the separator.
var declaration = regexp.MustCompile(`(?i)^"?sep=([,;\t|])"?[,;\t ]*$`)

// split gives the rows of a text, and the decimal mark that goes with their separator, or 0 if none does.
func split(text string) (rows *csv.Reader, usualMark byte, err error) {
	lines := strings.Split(text, "\n")
	var separator byte
	if declared := declaration.FindStringSubmatch(lines[0]); declared != nil {
		separator, lines[0] = declared[1][0], ""
	}
	header := blankComments(lines)
	switch {
	case header < 0:
		return nil, 0, errors.New("it is empty; name the parameters in the first row, and give each point a row below")
	case strings.ContainsAny(strings.TrimSpace(lines[header])[:1], "{["):
		return nil, 0, errors.New(`it is JSON; save the points as CSV, or put them into the spec under "points"`)
	case separator != 0:
	case strings.Contains(lines[header], ",") && strings.Contains(lines[header], ";"):
		return nil, 0, fmt.Errorf("line %d: it has both commas and semicolons; the first row must name the parameters, "+
			"with one of the two between them", header+1)
	default:
		separator = separatorIn(lines[header])
	}
	usualMark = map[byte]byte{',': '.', ';': ',', ' ': '.', 0: '.'}[separator]
	switch separator {
	case ' ':
		for i, line := range lines {
			lines[i] = strings.Join(strings.Fields(line), " ")
		}
	case 0: // In a single column a comma can only be part of a number.
		separator = ';'
	}
	rows = csv.NewReader(strings.NewReader(strings.Join(lines, "\n")))
	rows.Comma, rows.FieldsPerRecord, rows.ReuseRecord = rune(separator), -1, true
	rows.TrimLeadingSpace = separator != '\t' // which would be trimmed too
	return rows, usualMark, nil
}

// separatorIn is 0 for a single column.
func separatorIn(header string) byte {
	for _, separator := range []byte(",;\t") {
		if strings.IndexByte(header, separator) >= 0 {
			return separator
		}
	}
	if len(strings.Fields(header)) > 1 {
		return ' '
	}
	return 0
}

// blankComments empties the lines that begin with #, so that the others keep their numbers. It gives the index of the
// header, or −1. That is the last comment if numbers follow it at once, as numpy.savetxt writes a table.
func blankComments(lines []string) (header int) {
	const padding = ",; \t\""
	isComment := func(line string) bool { return strings.HasPrefix(line, "# ") }
	header = slices.IndexFunc(lines, func(line string) bool {
		return strings.TrimSpace(strings.Trim(line, padding)) != "" && !isComment(line)
	})
	if header > 0 && isComment(lines[header-1]) {
		cells := strings.FieldsFunc(lines[header], func(c rune) bool { return strings.ContainsRune(padding, c) })
		if isNumber(cells[0]) {
			header--
			lines[header] = strings.TrimPrefix(lines[header], "# ")
		}
	}
	for i, line := range lines {
		if isComment(line) {
			lines[i] = ""
		}
	}
	if header >= 0 && strings.TrimSpace(lines[header]) == "" {
		return header + 1
	}
	return header
}
