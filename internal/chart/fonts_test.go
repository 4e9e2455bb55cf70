package chart

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
)

// installFonts makes a directory the only place where fonts are looked for.
func installFonts(t *testing.T, files map[string][]byte) {
	directory, before := t.TempDir(), installedFonts
	installedFonts = &fallbackFonts{directories: func() []string { return []string{directory, filepath.Join(directory, "none")} }}
	t.Cleanup(func() { installedFonts = before })
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(directory, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// gopher is a character that only the Go fonts have.
const gopher = '\uf800'

func TestAnInstalledFontSuppliesWhatIsLacking(t *testing.T) {
	installFonts(t, map[string][]byte{"a-broken-sans.ttf": []byte("no font"), "go.ttf": goregular.TTF})
	box := textWidth(string(gopher), labelSize)
	caveat := prepareFonts("λ₁ " + string(gopher))
	if g, ok := installedFonts.glyph(gopher); caveat != "" || !ok || len(g.outline) < 20 || textWidth(string(gopher), labelSize) == box {
		t.Errorf("the caveat is %q, and the glyph %v", caveat, g)
	}
}

func TestWhatNoFontCanDrawIsSaid(t *testing.T) {
	installFonts(t, nil)
	for text, want := range map[string]string{"bee 蜂": "such as U+8702, that no installed font has", "דבורה": "right to left"} {
		if caveat := prepareFonts(text); !strings.Contains(caveat, want) {
			t.Errorf("%s: %q", text, caveat)
		}
	}
}
