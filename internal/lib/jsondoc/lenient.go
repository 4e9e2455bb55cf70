package jsondoc

import "bytes"

// strict returns a copy of the text with spaces in place of its comments and trailing commas, so that every other
// byte keeps its offset. A comment runs from // or # to the end of its line, or from /* to */.
//
// unended is the offset of a comment that runs to the end of the text, or −1 if none does.
func strict(text []byte) (plain []byte, unended int) {
	plain = bytes.Clone(text)
	var previous byte // the last one outside comments that is not a space
	comma := -1       // the offset of previous, if it is a comma after a value
	for at := 0; at < len(plain); {
		if length, ended := commentLength(plain[at:]); length > 0 {
			copy(plain[at:], bytes.Repeat([]byte(" "), length))
			if !ended {
				return plain, at
			}
			at += length
			continue
		}
		current := plain[at]
		switch current {
		case ' ', '\t', '\r', '\n':
			at++
			continue
		case ']', '}':
			if comma >= 0 {
				plain[comma] = ' '
			}
		}
		comma = -1
		if current == ',' && bytes.IndexByte([]byte("[{,:"), previous) < 0 {
			comma = at
		}
		previous = current
		at += tokenLength(plain[at:])
	}
	return plain, -1
}

// commentLength is 0 unless the text starts with a comment.
func commentLength(text []byte) (length int, ended bool) {
	switch {
	case bytes.HasPrefix(text, []byte("/*")):
		if end := bytes.Index(text[2:], []byte("*/")); end >= 0 {
			return end + 4, true
		}
	case bytes.HasPrefix(text, []byte("//")), text[0] == '#':
		if end := bytes.IndexAny(text, "\r\n"); end >= 0 {
			return end, true
		}
	default:
		return 0, true
	}
	return len(text), false
}

// tokenLength is the length of the string that the text starts with, or else 1.
func tokenLength(text []byte) int {
	if text[0] != '"' {
		return 1
	}
	for at := 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return len(text)
}
