package jsondoc

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"
)

// Edit changes a document's text as change changes its tree, and leaves its comments and the rest of its layout as they
// are. The result is UTF-8. isLong and the errors are those of ParseExcept.
func Edit(data []byte, isLong func(keys []string) bool, change func(root *Value)) ([]byte, error) {
	text, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	e := editor{text: text, plain: text}
	if !json.Valid(text) {
		if e.plain, _ = strict(text); !json.Valid(e.plain) {
			_, _, err := ParseExcept(text, math.MaxInt, isLong) // which explains the mistake
			return nil, err
		}
	}
	var before, after Value
	for _, root := range []*Value{&before, &after} {
		p := parser{text: text, plain: e.plain, room: math.MaxInt, isLong: isLong}
		if err := p.read(root, 1); err != nil {
			return nil, err
		}
	}
	change(&after)
	e.turn(&before, &after, before.Offset)
	return e.result(), nil
}

// editor collects the splices that turn the text of one tree into that of another.
type editor struct {
	text    []byte // as it was written
	plain   []byte // as strict JSON, with the same offsets
	splices []splice
}

// splice puts a text in place of the bytes from one offset up to another.
type splice struct {
	from, to int
	text     string
}

func (e *editor) splice(from, to int, text string) {
	e.splices = append(e.splices, splice{from: from, to: to, text: text})
}

func (e *editor) result() (text []byte) {
	slices.SortStableFunc(e.splices, func(a, b splice) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	at := 0
	for _, s := range e.splices {
		text = append(append(text, e.text[at:max(at, s.from)]...), s.text...)
		at = max(at, s.to) // two removals may claim the same spaces
	}
	return append(text, e.text[at:]...)
}

// turn changes a value of the text into another. start is where its key begins, or the value itself if it has none.
func (e *editor) turn(old, wanted *Value, start int) {
	hasItems := old.Kind == wanted.Kind && len(old.Items) > 0 && len(wanted.Items) > 0
	switch {
	case hasItems && (old.Kind == Object || len(old.Items) == len(wanted.Items) || old.Items[0].Kind == Object):
		e.turnItems(old, wanted)
	case !same(old, wanted):
		end := e.end(old)
		e.splice(start, start, e.commentsIn(old.Offset, end, e.indentAt(start)))
		e.splice(old.Offset, end, wanted.fitted(e.indentAt(start)))
	}
}

// turnItems keeps the items that are wanted in their present order, removes the others, and adds the rest at the end.
func (e *editor) turnItems(old, wanted *Value) {
	var last, lastKept place
	at, kept := old.Offset+1, 0
	for i, item := range old.Items {
		last = e.placeOf(item, at)
		at = last.end
		if kept < len(wanted.Items) && corresponds(old, i, wanted, kept) {
			e.turn(item, wanted.Items[kept], last.start)
			lastKept, kept = last, kept+1
		} else {
			e.remove(last)
		}
	}
	adds, hasTrailingComma := kept < len(wanted.Items), last.comma > 0
	if kept > 0 && adds && lastKept.comma == 0 {
		e.splice(lastKept.end, lastKept.end, ",")
	} else if !adds && !hasTrailingComma && lastKept.comma > 0 {
		e.splice(lastKept.comma, lastKept.comma+1, "")
	}
	closing, indent := e.end(old)-1, e.indentAt(last.start)
	tail := len(bytes.TrimRight(e.text[:closing], " \t\r\n")) // after any comment on the last item
	before := " "
	if bytes.ContainsAny(e.text[tail:closing], "\r\n") {
		before = "\n" + indent
	}
	for i := kept; i < len(wanted.Items); i++ {
		item := wanted.Items[i].fitted(indent)
		if wanted.Kind == Object {
			item = quote(wanted.Keys[i]) + ": " + item
		}
		if i < len(wanted.Items)-1 || hasTrailingComma {
			item += ","
		}
		e.splice(tail, tail, before+item)
	}
}

// corresponds reports whether item i of the text is to become the wanted item j, and not to be removed.
func corresponds(old *Value, i int, wanted *Value, j int) bool {
	if old.Kind == Object {
		return old.Keys[i] == wanted.Keys[j]
	}
	return len(old.Items)-i <= len(wanted.Items)-j || same(old.Items[i], wanted.Items[j])
}

// same reports whether two values differ at most in their layout.
func same(a, b *Value) bool {
	if a.Kind != b.Kind || a.unread == nil && b.unread == nil {
		return a.Kind == b.Kind && a.Text == b.Text && slices.Equal(a.Keys, b.Keys) && slices.EqualFunc(a.Items, b.Items, same)
	}
	return bytes.Equal(a.unread, b.unread) || bytes.Equal(a.compact(), b.compact())
}

func (v *Value) compact() []byte {
	var text bytes.Buffer
	_ = json.Compact(&text, []byte(v.line())) // it is valid
	return text.Bytes()
}

// fitted writes a value on one line if that is short, and else as Format would at this depth.
func (v *Value) fitted(indent string) string {
	if !v.holdsLongList() {
		if line := v.line(); v.isNumberList() || len(indent)+len(line) <= lineWidth {
			return line
		}
	}
	return v.lines(indent)
}

// place is where an item lies in the text, with its key if it has one.
type place struct {
	start, end int
	comma      int // the one after it, or 0 if there is none
}

// placeOf finds the item that is the first after an offset.
func (e *editor) placeOf(item *Value, after int) place {
	p := parser{plain: e.plain, at: after}
	p.peek()
	found := place{start: p.at, end: e.end(item)}
	p.at = found.end
	p.peek()
	for at := found.end; at < p.at && found.comma == 0; at++ {
		if length, _ := commentLength(e.text[at:]); length > 0 {
			at += length - 1
		} else if e.text[at] == ',' {
			found.comma = at
		}
	}
	return found
}

// end is the offset just after a value of the text.
func (e *editor) end(v *Value) int {
	p := parser{plain: e.plain, at: v.Offset}
	switch {
	case v.unread != nil:
		return v.Offset + len(v.unread)
	case v.Kind == String:
		return v.Offset + tokenLength(e.plain[v.Offset:])
	case v.Kind != Array && v.Kind != Object:
		return v.Offset + len(p.word())
	case len(v.Items) > 0:
		p.at = e.end(v.Items[len(v.Items)-1])
	default:
		p.at++
	}
	p.peek()
	return p.at + 1
}

// remove takes out an item with its comma, and its line too if it has one to itself.
func (e *editor) remove(item place) {
	from, to := item.start, item.end
	if item.comma == to {
		to++
	} else if item.comma > 0 {
		e.splice(item.comma, item.comma+1, "")
	}
	comments := e.commentsIn(from, to, e.indentAt(from))
	before, after := bytes.TrimRight(e.text[:from], " \t"), bytes.TrimLeft(e.text[to:], " \t")
	startsLine, endsLine := bytes.HasSuffix(before, []byte("\n")), after[0] == '\n' || after[0] == '\r'
	switch {
	case comments == "" && startsLine && endsLine:
		from = len(bytes.TrimSuffix(before[:len(before)-1], []byte("\r")))
	case comments == "" && !startsLine && len(before) < from:
		from = len(before)
	default:
		to = len(e.text) - len(after)
	}
	e.splice(from, to, comments)
}

// mostSavedBytes bounds the comments that are saved from one value, since a long list may have one on every line.
const mostSavedBytes = 64 << 10

// commentsIn gives the comments in a part of the text that is to go, each followed by a new line with some indent.
func (e *editor) commentsIn(from, to int, indent string) string {
	if bytes.Equal(e.text[from:to], e.plain[from:to]) {
		return ""
	}
	var saved strings.Builder
	for at := from; at < to && saved.Len() < mostSavedBytes; {
		length, _ := commentLength(e.text[at:])
		if length > 0 {
			saved.WriteString(string(e.text[at:at+length]) + "\n" + indent)
		}
		at += cmp.Or(length, tokenLength(e.text[at:]))
	}
	return saved.String()
}

// indentAt gives the spaces that start the line of an offset.
func (e *editor) indentAt(offset int) string {
	line := e.text[bytes.LastIndexByte(e.text[:offset], '\n')+1 : offset]
	return string(line[:len(line)-len(bytes.TrimLeft(line, " \t"))])
}
