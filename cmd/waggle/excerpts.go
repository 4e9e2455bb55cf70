package main

import (
	"errors"
	"math"
	"strings"
	"unicode"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/spec"
)

// excerptReach is how many characters an excerpt shows on each side of a fault.
const excerptReach = 50

// faultsIn is the faults of a spec, with the text that they point into.
type faultsIn struct {
	spec.Faults
	document *jsondoc.Value
}

func (f faultsIn) Unwrap() error { return f.Faults }

// Error gives a line for each fault. Beneath one that has a column come its expression, and a caret at the place.
func (f faultsIn) Error() string {
	var lines []string
	for i, fault := range f.Faults {
		lines = append(lines, f.Faults[i:i+1].Error())
		if value, _ := f.document.Follow(fault.Pointer); fault.Column > 0 && value.Kind == jsondoc.String {
			lines = append(lines, excerpt(value.Text, fault.Column))
		}
	}
	return strings.Join(lines, "\n")
}

// withExcerpts adds a spec's text to an error that holds its faults, and leaves any other as it is.
func withExcerpts(err error, text []byte) error {
	faults, faulty := errors.AsType[spec.Faults](err)
	if !faulty {
		return err
	}
	if document, _ := jsondoc.Parse(text, math.MaxInt); document != nil {
		return faultsIn{Faults: faults, document: document}
	}
	return err
}

// wordFaults words an error that holds faults, with their excerpts if it has them.
func wordFaults(err error) string {
	if located, ok := errors.AsType[faultsIn](err); ok {
		return located.Error()
	}
	faults, _ := errors.AsType[spec.Faults](err)
	return faults.Error()
}

// excerpt is two indented lines: the text around a column, counted from 1, and a caret beneath it.
func excerpt(text string, column int) string {
	characters := []rune(text)
	for i, c := range characters {
		if !unicode.IsGraphic(c) {
			characters[i] = ' '
		}
	}
	at := min(column-1, len(characters))
	from, to := max(at-excerptReach, 0), min(at+excerptReach, len(characters))
	if from > 0 {
		characters[from] = '…'
	}
	if to < len(characters) {
		characters[to-1] = '…'
	}
	const indent = "    "
	return indent + string(characters[from:to]) + "\n" + indent + strings.Repeat(" ", at-from) + "^"
}
