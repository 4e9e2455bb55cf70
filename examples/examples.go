// Package examples carries the example specs into the binary.
package examples

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"waggle/internal/lib/jsondoc"
)

//go:embed *.json
var files embed.FS

// Example is a spec that shows one result or one family of models.
type Example struct {
	Name  string // the file's, without .json
	Title string
	Spec  []byte
}

// First is the example to start with.
const First = "performance-ratio"

// MeanField reports whether the example is meant for fixed points, not for a simulation.
func (e Example) MeanField() bool {
	return strings.HasPrefix(e.Name, "bifurcations") || strings.HasPrefix(e.Name, "phase")
}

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
	if err != nil {
		return Example{}, false
	}
	document, err := jsondoc.Parse(spec, len(spec))
	if err != nil || document.Get("name") == nil {
		return Example{}, false
	}
	return Example{Name: name, Title: document.Get("name").Text, Spec: spec}, true
}
