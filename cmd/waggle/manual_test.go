//go:build unix

package main

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// After a change to the figures or to a page's commands:
//
//	go test -tags long ./cmd/waggle -run 'FirstSteps|Recipes' -redraw
var redraw = flag.Bool("redraw", false, "replace the manual's pictures by those that its commands draw")

const manualDir = "../../docs"

var (
	codeBlock     = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	specName      = regexp.MustCompile(`^// (\S+\.json)\n`)
	pictureLink   = regexp.MustCompile(`!\[[^]]*]\(([^)]+)\)`)
	decimalNumber = regexp.MustCompile(`\d+(?:\.\d+)+`)
	webAddress    = regexp.MustCompile(`<http[^>]*>`)
)

func TestFirstSteps(t *testing.T) {
	t.Parallel()
	followPage(t, "tutorial.md")
}

// followPage does what a page of the manual says, as a new user. It saves each json block under the name in its first
// line, runs each sh block, and takes a text block for all that the commands before it print.
func followPage(t *testing.T, name string) {
	m := newUser(t)
	m.serve() // This keeps Postgres running, which spares each command its start.
	page := string(must(os.ReadFile(filepath.Join(manualDir, name))))
	var commands, printed string
	for _, block := range codeBlock.FindAllStringSubmatch(page, -1) {
		switch language, text := block[1], block[2]; {
		case language == "json" && specName.MatchString(text):
			m.check(os.WriteFile(filepath.Join(m.home, specName.FindStringSubmatch(text)[1]), []byte(text), 0o644))
		case language == "sh":
			commands, printed = text, m.script(text)
		case language != "text":
			t.Fatalf("this block is no named spec, command or output:\n%s", block[0])
		case text != printed:
			t.Errorf("%sprints\n%sbut the page shows\n%s", commands, printed, text)
		}
	}
	checkQuotedNumbers(t, page)
	pictures := pictureLink.FindAllStringSubmatch(page, -1)
	if commands == "" || len(pictures) == 0 {
		t.Fatal("found no commands or no pictures")
	}
	for _, link := range pictures {
		checkPicture(t, filepath.Join(manualDir, link[1]), m.read(filepath.Base(link[1])))
	}
}

// script runs commands that must succeed, and returns their standard output.
func (m *machine) script(commands string) string {
	var stderr strings.Builder
	shell := m.prepareScript(commands)
	shell.Stderr = &stderr
	stdout, err := shell.Output()
	if err != nil {
		m.Fatalf("%s%v: %s", commands, err, &stderr)
	}
	return string(stdout)
}

// checkQuotedNumbers wants each decimal number in a section's text to stand in one of its blocks too.
func checkQuotedNumbers(t *testing.T, page string) {
	for section := range strings.SplitSeq(webAddress.ReplaceAllString(page, ""), "\n## ") {
		shown := decimalNumber.FindAllString(strings.Join(codeBlock.FindAllString(section, -1), "\n"), -1)
		for _, number := range decimalNumber.FindAllString(codeBlock.ReplaceAllString(section, ""), -1) {
			if !slices.Contains(shown, number) {
				t.Errorf("the section %.30q quotes %s, which is in none of its blocks", section, number)
			}
		}
	}
}

// checkPicture compares pixels, since the metadata has the ID of a sweep. CPUs may round the shade of an edge
// differently, so only a clear difference counts.
func checkPicture(t *testing.T, file string, drawn []byte) {
	if *redraw {
		if err := os.WriteFile(file, drawn, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, want := must(png.Decode(bytes.NewReader(drawn))), must(png.Decode(bytes.NewReader(must(os.ReadFile(file)))))
	if !looksTheSame(got, want) {
		t.Errorf("%s is not what its command draws; run this test with -redraw, and look at it", file)
	}
}

func looksTheSame(a, b image.Image) bool {
	const clearDifference = 32 // of 255 shades
	shade := func(picture image.Image, x, y int) int {
		return int(color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y)
	}
	if a.Bounds() != b.Bounds() {
		return false
	}
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			if d := shade(a, x, y) - shade(b, x, y); max(d, -d) >= clearDifference {
				return false
			}
		}
	}
	return true
}
