package plot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"testing"
)

func TestNoCharacterOfALabelBreaksAFigure(t *testing.T) {
	const label = "a\uFFFF\uFFFE\uFDD0\U0010FFFF\x1b\x0b\xed\xa0\x80<&]]>z"
	f := &Figure{
		x: axis{label: label}, y: axis{label: label}, note: label,
		legend: []series{{label: label}},
		panels: []panel{{title: label, series: []series{{points: []point{{x: 0, y: 0}, {x: 1, y: 1, label: label}}}}}},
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
