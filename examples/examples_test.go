package examples_test

import (
	"path/filepath"
	"testing"

	"waggle/examples"
	"waggle/internal/design"
)

func TestEveryFileIsAValidSpecWithATitle(t *testing.T) {
	files, err := filepath.Glob("*.json")
	if err != nil || len(files) != len(examples.All()) {
		t.Fatalf("%d files give %d examples: %v", len(files), len(examples.All()), err)
	}
	for _, name := range append(files, examples.First) {
		example, _ := examples.Find(name)
		if _, err := design.Read(example.Spec); err != nil || example.Title == "" {
			t.Errorf("%s has the title %q: %v", name, example.Title, err)
		}
	}
}
