package web

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"waggle/internal/host/contract"
	"waggle/internal/lib/jsondoc"
)

// marks is a spec's text, cut up so that the places of its faults can be shown.
type marks struct {
	Pieces []piece // the whole text
	Faults []markedFault
}

type piece struct {
	Text string
	Mark int // counts the marked pieces from 1; 0 for the text between them
}

type markedFault struct {
	contract.Fault
	Line, Mark int // 0 for a fault of the whole
}

// span is the bytes of a text from one offset to before another.
type span struct{ from, to int }

// mark finds the places of a problem's faults. The problem may be nil.
func mark(text string, p *contract.Problem) marks {
	var m marks
	places := map[int]span{} // by index in m.Faults
	switch {
	case p == nil:
	case p.Line > 0:
		m.Faults = []markedFault{{Fault: contract.Fault{Detail: p.Detail}}}
		places[0] = wordAt(text, offsetOf(text, p.Line, p.Column))
	case len(p.Errors) == 0:
		m.Faults = []markedFault{{Fault: contract.Fault{Detail: p.Detail}}}
	default:
		root, _ := jsondoc.Parse([]byte(text), math.MaxInt)
		for i, fault := range p.Errors {
			m.Faults = append(m.Faults, markedFault{Fault: fault})
			if place, found := locate(text, root, fault); found {
				places[i] = place
			}
		}
	}
	m.cut(text, places)
	return m
}

// cut gives each place a piece. One that starts within another shares that one's.
func (m *marks) cut(text string, places map[int]span) {
	inOrder := slices.SortedFunc(maps.Keys(places), func(a, b int) int {
		return cmp.Or(places[a].from-places[b].from, a-b)
	})
	done, count := 0, 0
	for _, i := range inOrder {
		place := places[i]
		if place.from >= done {
			count++
			m.Pieces = append(m.Pieces, piece{Text: text[done:place.from]}, piece{Text: text[place.from:place.to], Mark: count})
			done = place.to
		}
		m.Faults[i].Mark = count
		m.Faults[i].Line = 1 + strings.Count(text[:place.from], "\n")
	}
	m.Pieces = append(m.Pieces, piece{Text: text[done:]})
}

// locate follows a fault's pointer as far as the text goes, so that what is missing is marked where it belongs.
func locate(text string, root *jsondoc.Value, fault contract.Fault) (span, bool) {
	if root == nil {
		return span{}, false
	}
	value, key := root.Follow(fault.Pointer)
	if value == root || value.Offset >= len(text) {
		return span{}, false
	}
	if fault.Column > 0 && value.Kind == jsondoc.String {
		return wordAt(text, inString(text, value.Offset, fault.Column-1)), true
	}
	place := span{from: value.Offset, to: value.Offset + 1} // the bracket of a list or an object
	switch value.Kind {
	case jsondoc.String:
		place.to = inString(text, value.Offset, math.MaxInt) + 1
	case jsondoc.Number, jsondoc.Bool, jsondoc.Null:
		place = wordAt(text, value.Offset)
	}
	if start := strings.LastIndex(text[:value.Offset], `"`+key+`"`); key != "" && start >= 0 {
		place.from = start
	}
	return span{from: place.from, to: min(place.to, len(text))}, true
}

// inString gives the offset that lies so many characters into the JSON string that opens at quote, or that of the
// closing quote if the string is shorter.
func inString(text string, quote, characters int) int {
	at := quote + 1
	for ; characters > 0 && at < len(text) && text[at] != '"'; characters-- {
		at += len(oneCharacter.FindString(text[at:]))
	}
	return at
}

var (
	// oneCharacter of a JSON string is a pair of surrogates, another escape, or itself.
	oneCharacter = regexp.MustCompile(`^(?s:\\u[dD][89abAB]..\\u....|\\u....|\\.|.)`)
	// oneWord is a name, a number, or else one character.
	oneWord = regexp.MustCompile(`^(?s:-?[\d.]+(?:[eE][-+]?\d+)?|[\pL_][\pL\d_]*|.)`)
)

func wordAt(text string, offset int) span {
	return span{from: offset, to: offset + len(oneWord.FindString(text[offset:]))}
}

// offsetOf gives the offset of a line and a column of characters, both from 1.
func offsetOf(text string, line, column int) int {
	for offset, c := range text {
		if line == 1 && (column == 1 || c == '\n') {
			return offset
		}
		if c == '\n' {
			line--
		} else if line == 1 {
			column--
		}
	}
	return len(text)
}
