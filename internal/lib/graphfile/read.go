package graphfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"

	"waggle/internal/lib/textfile"
)

// Direction is what the user says of a file's links.
type Direction int

// The directions. If the user and the file both say nothing, links are undirected.
const (
	AsInFile Direction = iota
	Directed
	Undirected
)

// File is a graph as it was read.
type File struct {
	*Graph
	// Notes say what was left out, and how anything doubtful was read.
	Notes []string
}

// reading is what both formats collect.
type reading struct {
	Builder
	direction        Direction
	oneWay, bothWays int    // how many links the file declares as each
	twoWay           []bool // for each link, whether the file declares it undirected
	declaredDirected bool   // the file as a whole, which matters if it has no links
	notes            []string
}

// Read reads an edge list, CSV or GraphML, which it tells apart by their content.
func Read(file io.Reader, direction Direction) (File, error) {
	r := &reading{direction: direction}
	text, err := r.readText(file)
	if err != nil {
		return File{}, err
	}
	if err := checkFormat(text); err != nil {
		return File{}, err
	}
	if startsAsXML.MatchString(text) {
		err = r.readGraphML(text)
	} else {
		err = r.readTable(text)
	}
	if err != nil {
		return File{}, err
	}
	return r.finish()
}

func (r *reading) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// link adds a link with the direction that the file declares for it, if any.
func (r *reading) link(from, to string, declared Direction) error {
	switch declared {
	case Directed:
		r.oneWay++
	case Undirected:
		r.bothWays++
	case AsInFile:
	}
	r.twoWay = append(r.twoWay, declared == Undirected)
	return r.Link(from, to)
}

func (r *reading) finish() (File, error) {
	if r.Agents() == 0 {
		return File{}, errors.New("it has no links; write one on each line, such as: Ann,Bo")
	}
	directed, err := r.settleDirection()
	if err != nil {
		return File{}, err
	}
	graph, dropped := r.Graph(directed)
	return File{Graph: graph, Notes: append(r.notes, dropped.notes()...)}, nil
}

func (r *reading) settleDirection() (directed bool, err error) {
	links := len(r.twoWay)
	switch {
	case r.direction == Undirected && r.oneWay > 0:
		r.note("the file's directed links (%d) are taken to go both ways", r.oneWay)
	case r.direction == Directed && r.bothWays > 0:
		if links+r.bothWays > MaxLinks {
			return false, fmt.Errorf("%w, and in a directed one each undirected link counts twice", ErrTooManyLinks)
		}
		r.note("each of the file's undirected links (%d) is taken as one in each direction", r.bothWays)
		for i, twoWay := range r.twoWay {
			if from, to := r.ends[2*i], r.ends[2*i+1]; twoWay && from != to {
				r.ends = append(r.ends, to, from)
			}
		}
	case r.direction == AsInFile && r.oneWay > 0 && r.oneWay < links:
		return false, fmt.Errorf("%d of its %d links are directed, and the others are not; give --directed to keep "+
			"the directions, or --directed=false to make all links go both ways", r.oneWay, links)
	case r.direction == AsInFile:
		return r.oneWay > 0 || links == 0 && r.declaredDirected, nil
	}
	return r.direction == Directed, nil
}

func (d Dropped) notes() (notes []string) {
	if d.Repeated > 0 {
		notes = append(notes, fmt.Sprintf("repeated links count once (%d left out)", d.Repeated))
	}
	if d.Loops > 0 {
		notes = append(notes, fmt.Sprintf("links from an agent to itself are dropped (%d left out)", d.Loops))
	}
	return notes
}

// readText gives a file as UTF-8, with no byte-order mark, and with \n at the ends of its lines.
func (r *reading) readText(file io.Reader) (string, error) {
	data, err := readAtMost(file)
	if err == nil && bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if file, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = readAtMost(file)
		}
	}
	if err != nil {
		return "", err
	}
	text, guessed, err := textfile.Decode(data)
	switch {
	case errors.Is(err, textfile.ErrArchive):
		return "", errors.New("it is a workbook, a Gephi project or an archive; save the links as CSV or GraphML")
	case err != nil:
		return "", fmt.Errorf("%w; save the links as CSV or GraphML, in UTF-8", err)
	case guessed:
		r.note("the file is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	return text, nil
}

func readAtMost(file io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("a graph's file may have at most %d MiB", MaxBytes>>20)
	}
	return data, err
}

var startsAsXML = regexp.MustCompile(`^\s*<(\?xml|!|(\w+:)?graphml\b|gexf\b|html\b)`)

// otherFormats would be misread as edge lists, or refused for a reason that does not help.
var otherFormats = []struct {
	name string
	sign *regexp.Regexp
}{
	{"a Pajek file", regexp.MustCompile(`(?im)^\*(vertices|network)\b`)},
	{"a Matrix Market file", regexp.MustCompile(`(?i)^%%MatrixMarket`)},
	{"GML", regexp.MustCompile(`(?m)^graph\s*\[`)},
	{"a Graphviz file", regexp.MustCompile(`(?m)^(strict )?(di)?graph( "?\w*"?)?\s*\{\s*($|[\w"])`)},
	{"a GDF file", regexp.MustCompile(`^nodedef>`)},
	{"JSON", regexp.MustCompile(`^\s*(\{\s*"|\[\s*[\[{])`)},
}

func checkFormat(text string) error {
	const head = 4096
	for _, format := range otherFormats {
		if !startsAsXML.MatchString(text) && format.sign.MatchString(text[:min(len(text), head)]) {
			return fmt.Errorf("it is %s; save the graph as an edge list, CSV or GraphML", format.name)
		}
	}
	return nil
}
