package main

import (
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"waggle"
)

var repository = os.DirFS("../..")

func read(t *testing.T, name string) []byte {
	t.Helper()
	text, err := fs.ReadFile(repository, name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestEveryPartHasTheSameVersion(t *testing.T) {
	if err := checkVersions(repository, waggle.Version); err != nil {
		t.Error(err)
	}
	err := checkVersions(repository, "0.2.0") // which the changelog has too, further down
	for _, place := range versionPlaces {
		if err == nil || !strings.Contains(err.Error(), place.file) {
			t.Errorf("another version in %s gives %v", place.file, err)
		}
	}
}

// pip sees only the module's own directory.
func TestThePythonModuleHasTheLicence(t *testing.T) {
	if !bytes.Equal(read(t, "LICENSE"), read(t, "python/LICENSE")) {
		t.Error("python/LICENSE is not a copy of LICENSE")
	}
}

// The keys are among those of the Citation File Format 1.2.0, which allows no others.
func TestTheCitationNamesThePaper(t *testing.T) {
	var citation struct {
		Format                                           string `yaml:"cff-version"`
		Message, Type, Title, Abstract, Version, License string
		Keywords                                         []string
		Authors                                          []struct{ Name string }
		References                                       []struct {
			Type, Title, URL string
			Authors          []struct {
				Given  string `yaml:"given-names"`
				Family string `yaml:"family-names"`
			}
		}
	}
	decoder := yaml.NewDecoder(bytes.NewReader(read(t, "CITATION.cff")))
	decoder.KnownFields(true)
	if err := decoder.Decode(&citation); err != nil || len(citation.References) != 1 || len(citation.Authors) != 1 {
		t.Fatalf("%v: %+v", err, citation)
	}
	if citation.Format != "1.2.0" || citation.Message == "" || citation.Title != "Waggle" || citation.Version != waggle.Version {
		t.Errorf("%+v", citation)
	}
	if !bytes.Contains(read(t, "LICENSE"), []byte(citation.Authors[0].Name)) {
		t.Errorf("the licence does not name %s", citation.Authors[0].Name)
	}
	paper := citation.References[0]
	if len(paper.Authors) != 3 || !bytes.Contains(read(t, "README.md"), []byte("[*"+paper.Title+"*]("+paper.URL+")")) {
		t.Errorf("the README cites another paper than %+v", paper)
	}
}
