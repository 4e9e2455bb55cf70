package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"testing"
)

func TestNoCharacterOfALabelBreaksAFigure(t *testing.T) {
	const label = "a\uFFFF\uFFFE\uFDD0\U0010FFFF\x1b\x0b\xed\xa0\x80<&]]>z"
	f := &Figure{
		X: Axis{Label: label}, Y: Axis{Label: label}, Note: label,
		Legend: []Series{{Label: label}},
		Panels: []Panel{{Title: label, Series: []Series{{Points: []Point{{X: 0, Y: 0}, {X: 1, Y: 1, Label: label}}}}}},
	}
	for format, check := range map[string]func([]byte) bool{
		"svg": func(b []byte) bool {
			return xml.Unmarshal(b, new(struct{})) == nil && bytes.Contains(b, []byte("\uFFFD&lt;&amp;]]&gt;z"))
		},
		"png": func(b []byte) bool { _, err := png.Decode(bytes.NewReader(b)); return err == nil },
		"pdf": func(b []byte) bool { return bytes.HasSuffix(bytes.TrimSpace(b), []byte("%%EOF")) },
	} {
		var out bytes.Buffer
		if err := f.Write(&out, format); err != nil || !check(out.Bytes()) {
			t.Errorf("the %s is broken: %v", format, err)
		}
	}
}
