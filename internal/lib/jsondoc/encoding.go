package jsondoc

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// toUTF8 removes a byte-order mark and decodes UTF-16. JSON starts with an ASCII
// character, so a zero among the first two bytes gives away UTF-16 without a mark.
func toUTF8(data []byte) ([]byte, error) {
	if len(data) >= 2 && (data[0] == 0 || data[1] == 0 || data[0] >= 0xfe && data[1] >= 0xfe) {
		order := unicode.LittleEndian
		if data[0] == 0 {
			order = unicode.BigEndian
		}
		text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		if damage := bytes.IndexAny(text, "\x00\ufffd"); err != nil || damage >= 0 {
			return nil, errorAt(text, max(0, damage),
				"this is neither UTF-8 nor whole UTF-16; save the file as UTF-8, or send it with curl --data-binary")
		}
		return text, nil
	}
	text := bytes.TrimLeft(data, "\ufeff")
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		if r == utf8.RuneError && size == 1 {
			return nil, errorAt(text, i, fmt.Sprintf("byte 0x%02X is not UTF-8; "+
				"the file is in a legacy code page such as Windows-1252, so save it as UTF-8", text[i]))
		}
		i += size
	}
	return text, nil
}
