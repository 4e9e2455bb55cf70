package archive

import (
	_ "embed"
	"fmt"
	"io"
	"strings"
	"text/template"
	"unicode"

	"waggle"
	"waggle/internal/engine"
	"waggle/internal/host/contract"
	"waggle/internal/spec"
)

// releaseOfEngine names a release that computes new sweeps under each engine version.
var releaseOfEngine = map[int]string{1: "0.1.0", 2: "0.2.0", engine.Version: waggle.Version}

// cautions say why running the spec again may not give the archive's tables.
func cautions(c Contents) []string {
	found, status := []string{}, c.Status
	if status.State != contract.StateSucceeded {
		found = append(found, unfinished(status))
	}
	if status.EngineVersion != engine.Version {
		found = append(found, fmt.Sprintf("The tables are of engine version %d, and Waggle %s has version %d, whose "+
			"corrections may give other numbers and warnings for this spec; its changelog lists them. To repeat these "+
			"very numbers, run the spec with Waggle %s.",
			status.EngineVersion, waggle.Version, engine.Version, releaseOfEngine[status.EngineVersion]))
	}
	if c.Refusal != nil {
		found = append(found, fmt.Sprintf("Waggle %s refuses spec.json as it stands: %.400s",
			waggle.Version, oneLine(c.Refusal.Error())))
	}
	return found
}

func unfinished(status contract.Sweep) string {
	what := "was " + string(status.State)
	if status.FinishedAt == nil {
		what = "was still " + string(status.State)
	} else if status.State == contract.StateFailed {
		what = "failed"
	}
	text := fmt.Sprintf("The sweep is unfinished: it %s at %d%%. Its tables are partial, and a whole run of the spec "+
		"gives other numbers.", what, int(100*status.Progress.Fraction))
	if status.FinishedAt == nil {
		text += " It went on while they were read, so they may also differ from each other."
	} else if status.Error != nil {
		text += " It failed because: " + oneLine(*status.Error)
	}
	return text
}

//go:embed guide.txt
var guideText string

var guide = template.Must(template.New("").Funcs(template.FuncMap{"wrap": wrap, "oneLine": oneLine}).Parse(guideText))

// writeGuide writes the text that says what an archive holds, and how to run it again.
func writeGuide(w io.Writer, c Contents, m Manifest, files []file) error {
	view := struct {
		Manifest
		Files     []file
		Release   string // one that repeats the numbers
		Seed      string // empty if nothing is simulated
		SomeExact bool
	}{
		Manifest: m, Files: files, Release: releaseOfEngine[c.Status.EngineVersion],
		Seed: contract.OutlineOf(c.Status.Spec).Seed.String(),
	}
	for _, variant := range c.Results.Spec.Variants {
		view.SomeExact = view.SomeExact || c.Results.Spec.Cell(variant.First).Method == spec.Exact
	}
	return guide.Execute(w, view)
}

// oneLine keeps a user's text from adding lines to the guide, or from steering a terminal.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) {
			return ' '
		}
		return c
	}, text)
}

// wrap breaks a paragraph into lines that fit a terminal.
func wrap(paragraph string) string {
	const width = 80
	var lines []string
	for word := range strings.FieldsSeq(paragraph) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
