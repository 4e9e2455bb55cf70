package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"

	"waggle/internal/lib/pointfile"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// pointsFile is the file of --points.
type pointsFile struct {
	path  string // empty if there is none
	lines []int  // of each point, once it is read
}

// into puts the points into a spec, and says on stderr what it found in the file.
func (p *pointsFile) into(text []byte) ([]byte, error) {
	file, err := os.Open(p.path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the points: %w", err)
	}
	points, err := pointfile.Read(file)
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, fmt.Errorf("cannot read the points in %q: %w", p.path, err)
	}
	fmt.Fprintf(os.Stderr, "Points %q: %s of %s\n", p.path,
		table.Counted(points.Len(), "point"), table.Counted(len(points.Points), "parameter"))
	printNotes(points.Notes)
	p.lines = points.Lines
	return spec.UsePoints(text, points.JSON())
}

var valueOfPoint = regexp.MustCompile(`^/points/[^/]*/(\d+)$`)

// withLines adds the file's line to each of a spec's faults that is about a point.
func (p *pointsFile) withLines(err error) error {
	faults, _ := errors.AsType[spec.Faults](err)
	for i, fault := range faults {
		if match := valueOfPoint.FindStringSubmatch(fault.Pointer); match != nil {
			if point, _ := strconv.Atoi(match[1]); point < len(p.lines) {
				faults[i].Detail += fmt.Sprintf(" (line %d of %q)", p.lines[point], p.path)
				err = faults
			}
		}
	}
	return err
}
