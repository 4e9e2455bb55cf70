package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// table reads the rows of an edge list or a CSV file.
type table struct {
	*reading
	layout
	typeColumn int // Gephi's, or −1

	width           int       // of the first link's row
	first           [2]string // that link's ends
	firstComesAgain bool
	unused          []bool    // by column, whether it has a value that is not used
	attributes      bool      // some link has networkx's
	thousand        string    // a name such as 1.000, whose point may group digits
	alone           sightings // rows with one agent
	likeLinks       sightings // comments that could be links
}

// sightings counts the rows of some kind, and remembers the first.
type sightings struct{ count, line int }

func (s *sightings) add(r row) {
	if s.count++; s.count == 1 {
		s.line = r.line
	}
}

func (r *reading) readTable(text string) error {
	found, err := r.findLayout(text)
	if err != nil {
		return err
	}
	t := table{reading: r, layout: found}
	t.typeColumn = slices.IndexFunc(t.header, func(name string) bool { return word(name) == "type" })
	for row := range rowsOf(text, t.separator) {
		if err := t.read(row); err != nil {
			return fmt.Errorf("line %d: %w", row.line, err)
		}
	}
	if t.doubtful && !t.firstComesAgain {
		const doubt = "line %d could be a header or a link, as neither %.40q nor %.40q comes again"
		if t.separator != spaces {
			return fmt.Errorf(doubt+"; name the columns source and target, in its place or above it",
				t.firstLine, t.first[0], t.first[1])
		}
		r.note(doubt+"; it is taken for a link, so put # before it if it is none", t.firstLine, t.first[0], t.first[1])
	}
	t.noteUnused()
	t.noteOddNames()
	return nil
}

func (t *table) read(r row) error {
	if r.comment && r.likeName && r.width() >= 2 && (t.header == nil || r.line >= t.firstLine) {
		t.likeLinks.add(r)
	}
	if r.comment || r.line < t.firstLine {
		return nil
	}
	if r.unclosed {
		return errors.New(`a quote is not closed; write a quote in a name as "", with quotes around the name`)
	}
	if t.header != nil && r.cell(t.source) == t.header[t.source] && r.cell(t.target) == t.header[t.target] &&
		!isNumber(r.cell(t.source)) {
		return nil // the header again, as in files that were joined
	}
	from, to := r.name(t.source), r.name(t.target)
	switch {
	case from == "" || len(r.fields) <= t.target:
		return errors.New("a link needs two agents; remove the line, or put # before it. " +
			"If this is an adjacency list, write a row for each link")
	case to == "":
		t.alone.add(r)
		_, err := t.Agent(from)
		return err
	}
	for _, column := range [...]int{t.source, t.target} {
		if text := r.cell(column); strings.HasSuffix(text, ".000") && text != r.name(column) && t.thousand == "" {
			t.thousand = text
		}
	}
	if err := t.checkWidth(r); err != nil {
		return err
	}
	if t.width == 0 {
		t.width, t.first = r.width(), [2]string{from, to}
	} else if t.doubtful && !t.firstComesAgain {
		t.firstComesAgain = slices.Contains(t.first[:], from) || slices.Contains(t.first[:], to)
	}
	return t.link(from, to, t.readOthers(r))
}

// name is the agent in a column.
func (r row) name(column int) string {
	text := r.cell(column)
	switch {
	case text == "":
	case !r.fields[column].quoted && strings.ContainsAny(text, ".+"): // 1e5 alone could be a code
		return NameOfNumber(text)
	case r.fields[column].quoted && text[0] == '\'' && looksLikeFormula(text):
		return text[1:] // which WriteCSV put there
	}
	return text
}

// checkWidth refuses a row whose fields may not be what they seem.
func (t *table) checkWidth(r row) error {
	const quote = "put quotes around a name that holds the separator"
	switch {
	case t.header != nil:
		// A number beyond the header's end may be a weight, unless a name has been split before it.
		weighted := r.width() == 3 && isNumber(r.cell(2))
		if r.width() > t.columns && !weighted {
			return fmt.Errorf("it has %d fields, and the header has %d; %s", r.width(), t.columns, quote)
		}
	case t.width != 0 && r.width() != t.width:
		return fmt.Errorf("it has %d fields, and the first link has %d. If this is an adjacency list, write a row for "+
			"each link; if not, %s, or give the columns a header such as source,target,weight", r.width(), t.width, quote)
	case t.separator == spaces && r.width() > 2 && (r.attributes != "" || !isNumber(r.cell(2))):
		return fmt.Errorf("it has %d words, so its two names cannot be told apart; %s, separate the names by commas, "+
			"or give the columns a header such as: source target kind", r.width(), quote)
	}
	return nil
}

// readOthers looks at the columns beside a link's ends, and returns the direction that they declare.
func (t *table) readOthers(r row) (declared Direction) {
	t.attributes = t.attributes || r.attributes != "" && r.attributes != "{}"
	for column, f := range r.fields {
		switch {
		case column == t.source || column == t.target || f.text == "" || f.text == "{}":
		case column == t.typeColumn && strings.EqualFold(f.text, "directed"):
			declared = Directed
		case column == t.typeColumn && (strings.EqualFold(f.text, "undirected") || strings.EqualFold(f.text, "mutual")):
			declared = Undirected
		default:
			for len(t.unused) <= column {
				t.unused = append(t.unused, false)
			}
			t.unused[column] = true
		}
	}
	return declared
}

func (t *table) noteUnused() {
	var unused []string
	for column, hasValue := range t.unused {
		switch {
		case !hasValue:
		case column < len(t.header) && t.header[column] != "":
			unused = append(unused, fmt.Sprintf("column %.40q", t.header[column]))
		default:
			unused = append(unused, fmt.Sprintf("column %d", column+1))
		}
	}
	if t.attributes {
		unused = append(unused, "the attributes in { }")
	}
	t.noteUnusedData(unused)
	if t.alone.count > 0 {
		t.note("rows with no target (%d, from line %d on) each give an agent, and no link", t.alone.count, t.alone.line)
	}
	if t.likeLinks.count > 0 {
		t.note("lines that start with #, %% or // (%d, from line %d on) are taken for comments; "+
			"if a name starts so, put quotes around it", t.likeLinks.count, t.likeLinks.line)
	}
}

// missingValues are what programs write for an empty cell.
var missingValues = []string{"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "None", "null", "NULL", "<NA>"}

// noteOddNames points at names that are likely to be slips, each of which would add an agent.
func (t *table) noteOddNames() {
	if t.thousand != "" {
		t.note("%.40s is read as the agent %s; if its point marks thousands, save the file without",
			t.thousand, NameOfNumber(t.thousand))
	}
	others := slices.DeleteFunc(slices.Clone(t.names), isWhole)
	if len(others) > 0 && 2*len(others) < len(t.names) {
		t.note("most agents are whole numbers, but not all (%d, such as %.40q); check that these are meant",
			len(others), others[0])
	} else if i := slices.IndexFunc(missingValues, t.Has); i >= 0 {
		t.note("%s is taken for an agent's name; if it stands for a missing one, remove its rows", missingValues[i])
	}
}

// noteUnusedData is for links that come with more than their ends.
func (r *reading) noteUnusedData(what []string) {
	const mostListed = 6
	if len(what) > mostListed {
		what = append(what[:mostListed], "and more")
	}
	if len(what) > 0 {
		r.note("weights are not used, and every link counts the same (left out: %s)", strings.Join(what, ", "))
	}
}
