// Package textfile decodes text as spreadsheets and editors save it, on any system.
package textfile

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// What a file is instead of text. The caller adds how to save it.
var (
	ErrArchive = errors.New("it is a workbook or an archive")
	ErrNoText  = errors.New("it is not text")
)

// Decode gives a file as UTF-8, with no byte-order mark, and with \n at the ends of its lines. A file that is neither
// UTF-8 nor UTF-16 is guessed to be Windows-1252.
func Decode(data []byte) (text string, guessed bool, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", false, ErrArchive
	case len(data) >= 2 && (data[0] == 0 || data[1] == 0 || data[0] >= 0xfe && data[1] >= 0xfe):
		order := unicode.LittleEndian
		if data[0] == 0 {
			order = unicode.BigEndian
		}
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); bytes.ContainsRune(data, '\ufffd') {
			return "", false, ErrNoText
		}
	case !utf8.Valid(data):
		guessed = true
		data, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	data = bytes.TrimRight(data, "\x1a") // the end mark of DOS
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", false, ErrNoText
	}
	// Files that were joined have a byte-order mark in the middle too.
	text = strings.ReplaceAll(string(data), "\ufeff", "")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), guessed, nil
}
