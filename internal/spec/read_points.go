package spec

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

const (
	maxListedPoints = 100_000
	maxListedNames  = 64
	// maxListedValues is the numbers in a list of points, which do not count towards maxValues.
	maxListedValues = 2_000_000
)

// pointList is the key "points", by columns however it was written.
type pointList struct {
	columns []*pointColumn
	length  int
	numbers int // in all columns
}

type pointColumn struct {
	name   string
	values []float64
	// The pointer of a value has the point's number between these.
	before, after string
}

func (c *pointColumn) pointer(point int) string {
	return c.before + "/" + strconv.Itoa(point) + c.after
}

// isLongList reports whether some keys lead to a list that is read item by item, and has limits of its own.
func isLongList(keys []string) bool {
	return isGraphList(keys) || (len(keys) == 1 || len(keys) == 2) && keys[0] == "points"
}

func (l *pointList) column(name string) *pointColumn {
	if l != nil {
		for _, c := range l.columns {
			if c.name == name {
				return c
			}
		}
	}
	return nil
}

const pointsExample = `[{"v": 1, "d": 0.2}, {"v": 3, "d": 0.5}] or {"v": [1, 3], "d": [0.2, 0.5]}`

// readPointList stops at the first fault, which is likely to be in every point. It is then nil, as if there were none.
func readPointList(n node) *pointList {
	faults, list := len(n.faults), &pointList{}
	if n.key("digest").is(jsondoc.String) {
		n.Value = findPoints(n)
	}
	switch {
	case !n.given():
		return nil
	case n.is(jsondoc.Array):
		list.readRows(n)
	case n.is(jsondoc.Object):
		list.readColumns(n)
	}
	if len(n.faults) > faults {
		return nil
	} else if len(list.columns) == 0 {
		n.fault("must list points, as %s", pointsExample)
		return nil
	}
	list.length = len(list.columns[0].values)
	return list
}

// eachPoint visits the items of a list until there is a fault, and counts them.
func eachPoint(list node, visit func(point int, n node)) (count int) {
	faults := len(list.faults)
	for value, err := range list.Each(2 * maxListedNames) {
		n := node{Value: value, pointer: list.pointer + "/" + strconv.Itoa(count), reading: list.reading}
		switch {
		case err != nil:
			n.fault("holds too much; a point may have up to %d parameters", maxListedNames)
		case count == maxListedPoints:
			list.fault("lists more than the limit of %d points; send them in several sweeps", maxListedPoints)
		default:
			visit(count, n)
		}
		if count++; len(list.faults) > faults {
			break
		}
	}
	return count
}

func (l *pointList) readRows(list node) {
	var names []string
	eachPoint(list, func(point int, row node) {
		if point == 0 && row.is(jsondoc.Object) {
			names = slices.Clone(row.Keys)
		}
		row.keys(names, func(string) string { return "is not in the first point; every point must give the same parameters" })
		for _, name := range names {
			if row.is(jsondoc.Object) {
				l.read(list, name, point, row.key(name))
			}
		}
	})
}

func (l *pointList) readColumns(object node) {
	faults, length := len(object.faults), 0
	checkSection(object)
	for i, name := range object.givenKeys() {
		list := object.key(name)
		if len(object.faults) > faults {
			return
		} else if !list.is(jsondoc.Array) {
			list.fault(`must be a list with a value for each point; put a fixed value under "parameters"`)
			return
		}
		count := eachPoint(list, func(point int, n node) { l.read(list, name, point, n) })
		if i == 0 {
			length = count
		} else if count != length && len(object.faults) == faults {
			list.fault("has %d values, and the first list has %d; give each a value for every point", count, length)
		}
	}
}

// read adds a point's value of a parameter: a number, or a list with one for each option.
func (l *pointList) read(list node, name string, point int, n node) {
	switch {
	case !n.is(jsondoc.Array):
		l.readNumber(list, name, point, n)
	case !countable(n) || point > 0 && l.column(fmt.Sprint(name, "_", len(n.Items)+1)) != nil:
		n.fault(unlikeFirstPoint)
	default:
		for option, item := range n.items() {
			l.readNumber(list, fmt.Sprint(name, "_", option+1), point, item)
		}
	}
}

const unlikeFirstPoint = "must be a number at every point, or at every point a list of the same length"

func (l *pointList) readNumber(list node, name string, point int, n node) {
	c := l.column(name)
	switch l.numbers++; {
	case len(l.columns) == maxListedNames && c == nil || l.numbers > maxListedValues:
		list.fault("is past the limits of %d parameters and %d numbers in all", maxListedNames, maxListedValues)
		return
	case c == nil && point > 0:
		n.fault(unlikeFirstPoint)
		return
	case c == nil:
		c = &pointColumn{name: name, before: list.pointer, after: strings.TrimPrefix(n.pointer, list.pointer+"/0")}
		l.columns = append(l.columns, c)
	case len(c.values) != point:
		n.fault("gives %.40s a second time; give it once", name)
	}
	// The range is checked later, by each variant that has the parameter.
	c.values = append(c.values, n.number(model.Parameter{Min: -1e300, Max: 1e300}))
}

// qualities stands in for the list of qualities, if the points give every one. It is nil if they do not.
func (l *pointList) qualities() *jsondoc.Value {
	list := &jsondoc.Value{Kind: jsondoc.Array}
	for l.column(fmt.Sprint(model.Quality, "_", len(list.Items)+1)) != nil {
		list.Items = append(list.Items, &jsondoc.Value{Kind: jsondoc.Number, Text: "1"})
	}
	if len(list.Items) < model.MinOptions {
		return nil
	}
	return list
}

// bind gives a Spec's axes the values of the points, and reports the first of each that is out of its range.
func (l *pointList) bind(s *Spec) (faults Faults) {
	for i := range s.Axes {
		a := &s.Axes[i]
		c := l.column(a.Name)
		if c == nil {
			continue
		}
		a.Values = c.values
		least := slices.Min(c.values)
		a.Log = least > 0 && slices.Max(c.values) > 100*least
		if point := slices.IndexFunc(c.values, func(x float64) bool { return unmet(a.parameter, x) != "" }); point > 0 {
			x := c.values[point] // the first point has been read with the Spec
			detail := fmt.Sprintf("must be %s, not %s", unmet(a.parameter, x), format(x))
			faults = append(faults, Fault{Pointer: c.pointer(point), Detail: detail})
		}
	}
	return faults
}
