package chart

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font/sfnt"
)

// fallbackFonts finds, in the fonts of some directories, the characters that the built-in font lacks.
type fallbackFonts struct {
	directories func() []string

	searching sync.Mutex
	glyphs    sync.Map // from a rune that was looked for to its glyph, or to nil if no font has it
}

var installedFonts = &fallbackFonts{directories: fontDirectories}

// fontDirectories are where Linux, macOS and Windows keep fonts. Those that do not exist are passed over.
func fontDirectories() []string {
	directories := []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"}
	for variable, places := range map[string][]string{
		"HOME":         {".local/share/fonts", ".fonts", "Library/Fonts"},
		"WINDIR":       {"Fonts"},
		"LOCALAPPDATA": {"Microsoft/Windows/Fonts"},
	} {
		for _, place := range places {
			if root := os.Getenv(variable); root != "" {
				directories = append(directories, filepath.Join(root, place))
			}
		}
	}
	return directories
}

// shapedScripts join their letters or run from right to left, which drawing a character at a time cannot do.
var shapedScripts = []*unicode.RangeTable{
	unicode.Arabic, unicode.Hebrew, unicode.Syriac, unicode.Thaana, unicode.Devanagari, unicode.Bengali,
	unicode.Gurmukhi, unicode.Gujarati, unicode.Oriya, unicode.Tamil, unicode.Telugu, unicode.Kannada,
	unicode.Malayalam, unicode.Sinhala, unicode.Tibetan, unicode.Myanmar, unicode.Khmer,
}

// prepareFonts loads, from installed fonts, the characters of a text that the built-in font lacks.
// It returns a caveat for the reader if the text still cannot be drawn as it should.
func prepareFonts(text string) (caveat string) {
	var lacking []rune
	for _, r := range drawable(scriptMarks.Replace(subscriptDigits.Replace(text))) {
		if r <= unicode.MaxASCII || slices.Contains(lacking, r) {
			continue
		}
		if _, found := loadGlyph(face(1).Face, r); !found {
			lacking = append(lacking, r)
		}
	}
	if absent := installedFonts.find(lacking); len(absent) > 0 {
		return fmt.Sprintf("Boxes stand for characters, such as %U, that no installed font has. "+
			"Install one, or ask for SVG.", absent[0])
	}
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.In(r, shapedScripts...) }) {
		return "Letters that join or run from right to left are drawn one by one. SVG shows them as they should be."
	}
	return ""
}

// glyph returns the shape of a character that find has loaded.
func (fonts *fallbackFonts) glyph(r rune) (glyph, bool) {
	if r <= unicode.MaxASCII {
		return glyph{}, false
	}
	stored, _ := fonts.glyphs.Load(r)
	g, ok := stored.(glyph)
	return g, ok
}

// find looks, once in a process's life, for each character. It returns those that no font has.
func (fonts *fallbackFonts) find(characters []rune) (absent []rune) {
	if len(characters) == 0 {
		return nil
	}
	fonts.searching.Lock()
	defer fonts.searching.Unlock()
	wanted := slices.DeleteFunc(slices.Clone(characters), func(r rune) bool {
		_, known := fonts.glyphs.LoadOrStore(r, nil)
		return known
	})
	if len(wanted) > 0 {
		for _, file := range fonts.files() {
			if wanted = fonts.loadFrom(file, wanted); len(wanted) == 0 {
				break
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(characters), func(r rune) bool {
		_, found := fonts.glyph(r)
		return found
	})
}

// files lists the fonts, with those first whose names suggest a plain face without serifs.
func (fonts *fallbackFonts) files() (files []string) {
	for _, directory := range fonts.directories() {
		// An unreadable directory only counts as one without fonts.
		_ = filepath.WalkDir(directory, func(path string, _ fs.DirEntry, _ error) error {
			if slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) {
				files = append(files, path)
			}
			return nil
		})
	}
	slices.SortFunc(files, func(a, b string) int { return cmp.Or(unsuitability(a)-unsuitability(b), strings.Compare(a, b)) })
	return files
}

// unsuitability is 0 for a file whose name suggests a plain face without serifs, and rises the less it does.
func unsuitability(file string) (score int) {
	name := strings.ToLower(filepath.Base(file))
	for _, word := range []string{"bold", "italic", "oblique", "light", "thin", "black", "condensed", "mono"} {
		if strings.Contains(name, word) {
			score += 2
		}
	}
	if strings.Contains(name, "lastresort") { // macOS's font of boxes
		score += 100
	}
	if !strings.Contains(name, "sans") {
		score++
	}
	return score
}

// loadFrom takes the wanted characters that a font file has, and returns the rest.
func (fonts *fallbackFonts) loadFrom(path string, wanted []rune) []rune {
	file, err := os.Open(path)
	if err != nil {
		return wanted
	}
	defer func() { _ = file.Close() }()
	collection, err := sfnt.ParseCollectionReaderAt(file)
	if err != nil {
		return wanted
	}
	f, err := collection.Font(0)
	if err != nil {
		return wanted
	}
	return slices.DeleteFunc(wanted, func(r rune) bool {
		g, found := loadGlyph(f, r)
		if found {
			fonts.glyphs.Store(r, g)
		}
		return found
	})
}
