package spec

import (
	"bytes"
	"math"

	"waggle/internal/lib/jsondoc"
)

// StoredPoints gives the JSON of the columns in what was stored under a digest. It is false for a graph.
func StoredPoints(encoded []byte) (columns []byte, arePoints bool) {
	return bytes.CutPrefix(encoded, []byte(storedPointsMark))
}

// UsePoints puts a list of points, as JSON, in place of any that a spec has. It also takes the place of the axes of its
// parameters.
func UsePoints(text, points []byte) ([]byte, error) {
	root, err := parseToEdit(text)
	if err != nil || root.Kind != jsondoc.Object {
		return text, err // without an error, Read says what is wrong
	}
	columns, _, err := jsondoc.ParseExcept(points, math.MaxInt, func([]string) bool { return true })
	if err != nil {
		return nil, err
	}
	for _, name := range columns.Keys {
		root.Get("vary").Delete(name)
	}
	root.Set("points", columns)
	return []byte(root.Format() + "\n"), nil
}
