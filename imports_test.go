package waggle_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// readImports gives the direct imports of each package under some directories, on every platform and without tests.
// Waggle's own packages are named by their directories.
func readImports(t *testing.T, roots ...string) map[string][]string {
	imports := map[string][]string{}
	visit := func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		dir, own := path.Dir(filepath.ToSlash(name)), []string{}
		for _, imported := range file.Imports {
			own = append(own, strings.TrimPrefix(strings.Trim(imported.Path.Value, `"`), "waggle/"))
		}
		imports[dir] = append(imports[dir], own...)
		return nil
	}
	for _, root := range roots {
		if err := filepath.WalkDir(root, visit); err != nil {
			t.Fatal(err)
		}
	}
	return imports
}

// within reports whether a package is one of some packages, or below one.
func within(name string, trees []string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return name == tree || strings.HasPrefix(name, tree+"/") })
}

func TestImportsFollowTheFlowOfData(t *testing.T) {
	imports := readImports(t, "internal", "store")
	const aboveScience = "internal/host internal/render internal/testkit"
	for _, rule := range []struct{ why, packages, except, banned string }{
		{
			why: "the science knows nothing of HTTP, SQL or River", packages: "internal", except: aboveScience,
			banned: aboveScience + " api worker store migrations net database github.com/go-chi github.com/jackc github.com/riverqueue",
		},
		{
			why: "the store computes nothing", packages: "store",
			banned: "internal/compute internal/analysis internal/ensemble internal/sim internal/master internal/meanfield " +
				"internal/method/exact internal/method/simulated internal/host",
		},
		{
			// It needs the types of meanfield and analysis, but all that solves or simulates there takes a context.
			why: "drawing computes nothing", packages: "internal/plot internal/report",
			banned: "context internal/sim internal/ensemble internal/master internal/method internal/schedule",
		},
		{why: "a chart knows nothing of swarms", packages: "internal/chart", banned: "internal"},
		{why: "an ensemble runs any simulator", packages: "internal/ensemble internal/measure", banned: "internal/sim/mixed"},
	} {
		for _, name := range strings.Fields(rule.packages) {
			if !slices.ContainsFunc(slices.Collect(maps.Keys(imports)), func(p string) bool { return within(p, []string{name}) }) {
				t.Errorf("there is no package %s", name)
			}
		}
		for name, imported := range imports {
			if !within(name, strings.Fields(rule.packages)) || within(name, strings.Fields(rule.except)) {
				continue
			}
			for _, other := range imported {
				if within(other, strings.Fields(rule.banned)) {
					t.Errorf("%s imports %s, but %s", name, other, rule.why)
				}
			}
		}
	}
}
