// Command release builds all that a release consists of into a directory: an archive of the program for each system,
// the Python wheel, and their checksums. Run it at the repository's root:
//
//	go run ./tools/release dist
//
// The wheel needs a Python with pip, setuptools 61 or later, and wheel. PYTHON names another than python3.
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"waggle"
)

const checksumsFile = "SHA256SUMS"

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 || strings.HasPrefix(os.Args[1], "-") {
		log.Fatal("usage, at the repository's root: go run ./tools/release DIRECTORY")
	}
	if err := release(os.Args[1]); err != nil {
		log.Fatal("release: ", err)
	}
}

// release writes the checksums last, so a directory that has them is complete.
func release(directory string) error {
	if err := checkVersions(os.DirFS("."), waggle.Version); err != nil {
		return err
	}
	if err := os.MkdirAll(directory, 0o777); err != nil {
		return err
	}
	if err := os.Remove(filepath.Join(directory, checksumsFile)); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	scratch, err := os.MkdirTemp("", "waggle-release-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // what is left there does no harm

	builds := []func(scratch string) (product, error){buildWheel} // first, as it is quick and the likeliest to fail
	for _, t := range targets {
		builds = append(builds, t.build)
	}
	var checksums strings.Builder
	for _, build := range builds {
		built, err := build(scratch)
		if err != nil {
			return err
		}
		path := filepath.Join(directory, built.name)
		if err := os.WriteFile(path, built.content, 0o666); err != nil {
			return err
		}
		fmt.Println(path)
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(built.content), built.name)
	}
	return os.WriteFile(filepath.Join(directory, checksumsFile), []byte(checksums.String()), 0o666)
}

// product is a file of the release.
type product struct {
	name    string
	content []byte
}

// run returns a program's output. Its error has what the program complained of.
func run(variables []string, program string, args ...string) (string, error) {
	var complaints strings.Builder
	command := exec.Command(program, args...)
	command.Env, command.Stderr = append(os.Environ(), variables...), &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, &complaints)
	}
	return string(output), nil
}
