package chart

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"html"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Metadata says where a figure comes from. It is stored in the file with the figure's title, and is not drawn.
type Metadata struct {
	Software    string
	Description string
}

// svg gives the elements that hold the metadata, in the terms of Dublin Core.
func (m Metadata) svg(title string) (elements string) {
	escape := func(text string) string { return html.EscapeString(drawable(text)) }
	if title != "" {
		elements = "<title>" + escape(title) + "</title>\n"
	}
	if m == (Metadata{}) {
		return elements
	}
	return elements + fmt.Sprintf(`<metadata><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" `+
		`xmlns:dc="http://purl.org/dc/elements/1.1/"><rdf:Description rdf:about="">`+
		"<dc:creator>%s</dc:creator><dc:description>%s</dc:description></rdf:Description></rdf:RDF></metadata>\n",
		escape(m.Software), escape(m.Description))
}

// addToPNG puts the metadata after a PNG's header, with its resolution, from which a reader knows its printed size.
func (m Metadata) addToPNG(file []byte, title string) []byte {
	const headerLength = 8 + 25 // the signature and the chunk IHDR
	var chunks []byte
	add := func(kind string, data []byte) {
		body := append([]byte(kind), data...)
		chunks = append(binary.BigEndian.AppendUint32(chunks, uint32(len(data))), body...)
		chunks = binary.BigEndian.AppendUint32(chunks, crc32.ChecksumIEEE(body))
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(pngDPI/0.0254)))
	add("pHYs", slices.Concat(perMetre, perMetre, []byte{1}))
	for _, entry := range [][2]string{{"Title", title}, {"Software", m.Software}, {"Description", m.Description}} {
		keyword, text := entry[0], drawable(entry[1])
		if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
			// The zeros end the keyword, and say that the text is not compressed and has no language or translation.
			add("iTXt", []byte(keyword+"\x00\x00\x00\x00\x00"+text))
		} else if text != "" { // more programs read this kind
			add("tEXt", []byte(keyword+"\x00"+text))
		}
	}
	return slices.Concat(file[:headerLength], chunks, file[headerLength:])
}

// addToGIF puts the metadata before the first frame, as a comment with a line for each part. The file must have a
// global table of colours.
func (m Metadata) addToGIF(file []byte, title string) []byte {
	const headerLength, flagsAt, loopLength = 13, 10, 19
	at := headerLength + 3*(2<<(file[flagsAt]&7))
	if bytes.HasPrefix(file[at:], []byte{0x21, 0xff}) { // the block that makes it loop must come first
		at += loopLength
	}
	text := strings.TrimSpace(drawable(title) + "\n" + drawable(m.Software) + "\n" + drawable(m.Description))
	comment := []byte{0x21, 0xfe}
	for part := range slices.Chunk([]byte(text), math.MaxUint8) {
		comment = append(append(comment, byte(len(part))), part...)
	}
	return slices.Concat(file[:at], comment, []byte{0}, file[at:])
}
