package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"waggle"
)

const programPackage = "./cmd/waggle"

// target is a system that the program is built for.
type target struct{ name, goos, goarch string }

// Windows on ARM runs the program for amd64.
var targets = []target{
	{name: "linux", goos: "linux", goarch: "amd64"},
	{name: "linux", goos: "linux", goarch: "arm64"},
	{name: "macos", goos: "darwin", goarch: "amd64"},
	{name: "macos", goos: "darwin", goarch: "arm64"},
	{name: "windows", goos: "windows", goarch: "amd64"},
}

// variables make a program that needs no C library and runs on every CPU of its kind, whatever the builder has set.
func (t target) variables() []string {
	return []string{"GOOS=" + t.goos, "GOARCH=" + t.goarch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0"}
}

// build gives the archive, which unpacks into one directory of its own name.
func (t target) build(scratch string) (product, error) {
	program, extension, pack := "waggle", ".tar.gz", packTar
	if t.goos == "windows" {
		program, extension, pack = "waggle.exe", ".zip", packZip
	}
	built := filepath.Join(scratch, program)
	if _, err := run(t.variables(), "go", "build", "-trimpath", "-ldflags=-s -w", "-o", built, programPackage); err != nil {
		return product{}, err
	}
	licences, err := t.thirdPartyLicences()
	if err != nil {
		return product{}, err
	}
	folder := fmt.Sprintf("waggle-%s-%s-%s", waggle.Version, t.name, t.goarch)
	members := []member{{name: folder + "/THIRD-PARTY-LICENSES.txt", mode: 0o644, content: licences}}
	for _, path := range []string{built, "LICENSE", "CITATION.cff", "CHANGELOG.md", "README.md"} {
		file := member{name: folder + "/" + filepath.Base(path), mode: 0o644}
		if file.content, err = os.ReadFile(path); err != nil {
			return product{}, err
		}
		if path == built {
			file.mode = 0o755
		}
		members = append(members, file)
	}
	content, err := pack(members)
	return product{name: folder + extension, content: content}, err
}

// licenceName matches a licence's file, or a directory of such files.
var licenceName = regexp.MustCompile(`(?i)^((third_party_)?licen[cs]es?|copying|notice)([-._].*)?$`)

// thirdPartyLicences gathers the licences of Go and of each module in the program, which ask to be passed on with it.
func (t target) thirdPartyLicences() ([]byte, error) {
	const eachModule = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{"\t"}}{{.Dir}}{{end}}{{end}}`
	listed, err := run(t.variables(), "go", "list", "-deps", "-f", eachModule, programPackage)
	if err != nil {
		return nil, err
	}
	goRoot, err := run(nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	text := []byte("Waggle's program contains the software below. The source of each module is at its path and version.\n")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed + "Go\t" + goRoot))) {
		name, directory, _ := strings.Cut(strings.TrimSpace(line), "\t")
		licences, err := licencesIn(directory)
		if err != nil {
			return nil, fmt.Errorf("the licence of %s: %w", name, err)
		}
		text = fmt.Appendf(text, "\n======== %s\n%s", name, licences)
	}
	return text, nil
}

func licencesIn(directory string) (text []byte, err error) {
	files := os.DirFS(directory)
	err = fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		top, _, _ := strings.Cut(path, "/")
		isLicence := licenceName.MatchString(top) && filepath.Ext(path) != ".go"
		switch {
		case err != nil || path == ".":
			return err
		case !isLicence && entry.IsDir():
			return fs.SkipDir
		case !isLicence || entry.IsDir():
			return nil
		}
		licence, err := fs.ReadFile(files, path)
		text = fmt.Appendf(text, "\n%s\n", licence)
		return err
	})
	if err == nil && text == nil {
		err = fmt.Errorf("%s has none", directory)
	}
	return text, err
}
