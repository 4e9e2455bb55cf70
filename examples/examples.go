// Package examples carries the example specs into the binary.
package examples

import (
	"embed"
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
)

//go:embed *.json
var files embed.FS

// Example is a spec that redoes one result.
type Example struct {
	Name  string // the file's, without .json
	Title string
	Spec  []byte
}

// First is the example to start with.
const First = "performance-ratio"

// MeanField reports whether the example is meant for fixed points, not for a simulation.
func (e Example) MeanField() bool { return strings.HasPrefix(e.Name, "bifurcations") }

// All lists the examples by name.
func All() (all []Example) {
	names, _ := fs.Glob(files, "*.json") // the pattern is valid
	for _, name := range names {
		if example, ok := Find(name); ok {
			all = append(all, example)
		}
	}
	slices.SortFunc(all, func(a, b Example) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Find returns an example by its name, with or without .json.
func Find(name string) (Example, bool) {
	name = strings.TrimSuffix(name, ".json")
	spec, err := files.ReadFile(name + ".json")
	var head struct{ Name string }
	if err != nil || json.Unmarshal(spec, &head) != nil {
		return Example{}, false
	}
	return Example{name, head.Name, spec}, true
}
