package main

import (
	"context"
	"crypto/rand"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"waggle/internal/host/archive"
	"waggle/internal/host/client"
	"waggle/internal/host/contract"
)

var exportCommand = command{
	name: "export", operand: "ID",
	summary: "Save a sweep as one zip file: its spec, its tables and how to run it again.\n" + idOperand +
		"\nThe name of a sweep, or of its file or example, gives the newest with that name.",
	examples: "waggle export 0b9e\nwaggle export mine.json --output figure-2.zip",
	define: func(flags *flag.FlagSet) action {
		output := flags.String("output", "",
			"the `file` to write, a directory for it, or - for stdout (default: named after the sweep)")
		return onServer(flags, func(ctx context.Context, c client.Client, operand string) error {
			status, err := findSweep(ctx, c, operand)
			if err != nil {
				return err
			}
			return export(ctx, c, status, *output)
		})
	},
}

// export saves the archive and prints its path. A sweep that has not succeeded gives what it has, and then an error.
func export(ctx context.Context, c client.Client, status contract.Sweep, path string) error {
	if found, err := os.Stat(path); path == "" || path != "-" && err == nil && found.IsDir() {
		path = filepath.Join(path, filepath.Base(archive.FileName(status)))
	}
	var manifest archive.Manifest
	err := writeWhole(path, func(file *os.File) (err error) {
		manifest, err = c.Export(ctx, file, status.ID)
		return err
	})
	if refusal, ok := errors.AsType[client.Refusal](err); ok && refusal.Status == http.StatusNotFound &&
		strings.Contains(refusal.Detail, "route") {
		return errors.New("this server is too old to export a sweep; upgrade it to 0.3.0 or later")
	} else if err != nil {
		return err
	}
	for _, caution := range manifest.Cautions {
		fmt.Fprintln(os.Stderr, "Caution:", caution)
	}
	if !isStream(path) {
		_, err = fmt.Println(path)
	}
	if manifest.Sweep.State != contract.StateSucceeded {
		return errors.New("the archive is written, but its tables are partial")
	}
	return err
}

// isStream reports whether a path is stdout, a pipe or a device.
func isStream(path string) bool {
	found, err := os.Stat(path)
	return path == "-" || err == nil && !found.Mode().IsRegular()
}

// writeWhole lets write fill a temporary file, and only then puts it at a path. So a failure leaves no part of a file,
// and does not cost the one that was there.
func writeWhole(path string, write func(*os.File) error) error {
	directory, mode := os.TempDir(), fs.FileMode(0o600)
	if !isStream(path) {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		directory, mode = filepath.Dir(path), 0o666
	}
	file, err := os.OpenFile(filepath.Join(directory, ".waggle-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", directory, errors.Unwrap(err))
	}
	defer func() { _ = os.Remove(file.Name()) }() // it is gone already if it was renamed
	if err := write(file); err != nil {
		return errors.Join(err, file.Close())
	}
	if isStream(path) {
		return errors.Join(copyToStream(path, file), file.Close())
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

func copyToStream(path string, from *os.File) error {
	if _, err := from.Seek(0, io.SeekStart); err != nil {
		return err
	}
	if path == "-" {
		_, err := io.Copy(os.Stdout, from)
		return err
	}
	to, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, to.Close())
}
