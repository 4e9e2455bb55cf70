package main

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
)

// versionPlaces are the files that cannot take the version from version.go. The first match in each gives its own.
var versionPlaces = []struct{ file, pattern string }{
	{file: "python/waggle/__init__.py", pattern: `(?m)^__version__ = "(.*)"`},
	{file: "CITATION.cff", pattern: `(?m)^version: (\S+)`},
	{file: "CHANGELOG.md", pattern: `(?m)^## (\S+)`},
}

// checkVersions fails unless every part of a repository has one version.
func checkVersions(repository fs.FS, version string) (faults error) {
	for _, place := range versionPlaces {
		text, err := fs.ReadFile(repository, place.file)
		if err != nil {
			return fmt.Errorf("%w; run this at the repository's root", err)
		}
		if found := regexp.MustCompile(place.pattern).FindSubmatch(text); found == nil || string(found[1]) != version {
			faults = errors.Join(faults, fmt.Errorf("%s does not have the version of version.go, %s", place.file, version))
		}
	}
	return faults
}
