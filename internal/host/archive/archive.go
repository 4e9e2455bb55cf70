// Package archive writes a sweep as one zip file that stands on its own, and reads what such a file says of itself.
package archive

import (
	"archive/zip"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"waggle"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/render"
	"waggle/internal/report/table"
)

// ContentType is that of an archive.
const ContentType = "application/zip"

const (
	manifestFile = "sweep.json"
	// mostCellsAsText is the largest sweep that gets a table for people, which has to be held in memory.
	mostCellsAsText = 5000
)

// Contents are what an archive is written from.
type Contents struct {
	Status contract.Sweep
	// Spec needs nothing that is stored. Refusal is why this release would not take it, or nil.
	Spec    io.WriterTo
	Refusal error
	Written []byte       // the spec with its user's comments, or nil
	Results render.Sweep // whose rule is ignored
	// Confirm is called once the tables have been read, and fails if they cannot be trusted.
	Confirm func() error
}

// Manifest is what an archive says of itself to programs.
type Manifest struct {
	WaggleVersion string `json:"waggle_version"`
	// Cautions say, for people, why running the spec again may not give the archive's tables.
	Cautions []string       `json:"cautions"`
	Sweep    contract.Sweep `json:"sweep"`
}

// FileName names a sweep's archive after the sweep and its ID, and says so if the sweep is unfinished.
func FileName(status contract.Sweep) string {
	suffix := fmt.Sprintf("%.8s", status.ID)
	if status.State != contract.StateSucceeded {
		suffix += "-unfinished"
	}
	return contract.Format("zip").FileName(cmp.Or(status.Name, strings.TrimSuffix(status.Source, ".json")), suffix)
}

// file is a member of an archive.
type file struct {
	Name, Holds string
	write       func(io.Writer) error
}

// Write sends the archive as its tables are read. After an error it lacks its index, and so cannot be opened.
func Write(w io.Writer, c Contents) error {
	manifest := Manifest{WaggleVersion: waggle.Version, Cautions: cautions(c), Sweep: c.Status}
	files := append(c.specFiles(), c.tableFiles()...)
	files = append(files,
		file{Name: manifestFile, Holds: "The sweep's ID, state, times and versions, for programs", write: manifest.write})
	guide := file{Name: "README.txt", write: func(w io.Writer) error { return writeGuide(w, c, manifest, files) }}

	folder, now := strings.TrimSuffix(FileName(c.Status), ".zip"), time.Now()
	zipped := zip.NewWriter(w)
	for _, f := range append([]file{guide}, files...) {
		header := &zip.FileHeader{Name: folder + "/" + f.Name, Method: zip.Deflate, Modified: now}
		header.SetMode(0o644)
		member, err := zipped.CreateHeader(header)
		if err != nil {
			return err
		}
		if err := f.write(member); err != nil {
			return err
		}
	}
	if err := c.Confirm(); err != nil {
		return err
	}
	return zipped.Close()
}

func (c Contents) specFiles() []file {
	files := []file{{
		Name: "spec.json", Holds: "The spec, with its defaults, its seed, and any graph or points",
		write: func(w io.Writer) error {
			_, err := c.Spec.WriteTo(w)
			return err
		},
	}}
	if c.Written == nil {
		return files
	}
	return append(files, file{
		Name: "spec-as-written.json", Holds: "The spec with its comments; it names a large graph or list by a digest",
		write: func(w io.Writer) error {
			_, err := w.Write(c.Written)
			return err
		},
	})
}

func (c Contents) tableFiles() (files []file) {
	add := func(name, holds string, rule measure.Rule, settling contract.Settling, format contract.Format) {
		results := c.Results
		results.Rule = rule
		fields := []table.Field{table.NewField("state", c.Status.State), table.NewField("settling", settling)}
		files = append(files, file{Name: name, Holds: holds, write: func(w io.Writer) error {
			return results.Results(render.Options{}, fields...).Write(w, format)
		}})
	}
	const rule, settling = measure.Fluctuation, contract.SettlingFluctuation
	add("results.csv", "A row for each cell, with every digit", rule, settling, contract.FormatCsv)
	add("results.json", "The same as JSON", rule, settling, contract.FormatJSON)
	if c.Status.Cells <= mostCellsAsText {
		add("results.txt", "The main columns, rounded, with the warnings explained", rule, settling, contract.FormatTable)
	}
	if c.Results.Spec.HasPsi(measure.Band) {
		add("results-band.csv", "The rows with --settling band", measure.Band, contract.SettlingBand, contract.FormatCsv)
	}
	if c.Results.Spec.HasPsi(measure.Quorum) {
		add("results-quorum.csv", "The rows with --settling quorum", measure.Quorum, contract.SettlingQuorum, contract.FormatCsv)
	}
	return files
}

func (m Manifest) write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // expressions have < and >
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}

// ReadManifest fails unless it is given a whole archive of a sweep.
func ReadManifest(r io.ReaderAt, size int64) (m Manifest, err error) {
	zipped, err := zip.NewReader(r, size)
	if err != nil {
		return m, err
	}
	for _, f := range zipped.File {
		if strings.HasSuffix(f.Name, "/"+manifestFile) {
			text, err := f.Open()
			if err != nil {
				return m, err
			}
			err = json.NewDecoder(text).Decode(&m)
			return m, err
		}
	}
	return m, fmt.Errorf("it has no %s", manifestFile)
}
