package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"waggle"
)

// buildWheel downloads nothing.
func buildWheel(scratch string) (product, error) {
	// pip builds inside the source, so it gets a copy, and one without what an earlier build has left there.
	source := filepath.Join(scratch, "python")
	if err := os.CopyFS(source, os.DirFS("python")); err != nil {
		return product{}, err
	}
	for _, stale := range []string{"build", "waggle.egg-info"} {
		if err := os.RemoveAll(filepath.Join(source, stale)); err != nil {
			return product{}, err
		}
	}
	_, err := run([]string{fmt.Sprint("SOURCE_DATE_EPOCH=", fixedTime.Unix())}, cmp.Or(os.Getenv("PYTHON"), "python3"),
		"-m", "pip", "wheel", "--no-index", "--no-deps", "--no-build-isolation", "--check-build-dependencies",
		"--wheel-dir", scratch, source)
	if err != nil {
		return product{}, fmt.Errorf("the wheel needs pip, setuptools 61 or later, and wheel; "+
			"install them, or set PYTHON to a Python that has them: %w", err)
	}
	name := "waggle-" + waggle.Version + "-py3-none-any.whl"
	content, err := os.ReadFile(filepath.Join(scratch, name))
	return product{name: name, content: content}, err
}
