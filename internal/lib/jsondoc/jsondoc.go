// Package jsondoc reads JSON as people save it, with comments and trailing commas, into a tree that keeps the order
// of keys, repeated keys and the digits of numbers.
package jsondoc

import (
	"encoding/json"
	"errors"
	"iter"
)

// Kind is the type of a value, in words that fit a message.
type Kind string

// The kinds of value.
const (
	Null   Kind = "null"
	Bool   Kind = "true or false"
	Number Kind = "a number"
	String Kind = "text"
	Array  Kind = "a list"
	Object Kind = "an object"
)

// Value is a node of a document.
type Value struct {
	Kind  Kind
	Text  string   // a string's content, or a number as written
	Items []*Value // of an array or an object
	Keys  []string // of an object, one for each item

	// Offset is the byte at which the value starts, in the text as UTF-8 with no byte-order mark.
	Offset int

	unread []byte // the strict JSON of a list that ParseExcept has left for Each
}

const maxDepth = 16

// ErrTooManyValues means that a document is JSON, but too large to read.
var ErrTooManyValues = errors.New("too many values")

// Parse reads one document in UTF-8 or UTF-16. Its error is a *SyntaxError or ErrTooManyValues.
func Parse(data []byte, maxValues int) (*Value, error) {
	document, _, err := ParseExcept(data, maxValues, nil)
	return document, err
}

// ParseExcept is Parse for a document with some lists that may be too long for a tree. isLong is given the keys that
// lead to a list. Those that it picks count as one value and have no Items, so read them with Each. unreadBytes is
// their length in all.
func ParseExcept(data []byte, maxValues int, isLong func(keys []string) bool) (v *Value, unreadBytes int, err error) {
	text, err := toUTF8(data)
	if err != nil {
		return nil, 0, err
	}
	plain := text // which saves a copy, if it is strict already
	if !json.Valid(text) {
		var unendedComment int
		if plain, unendedComment = strict(text); !json.Valid(plain) {
			syntax, _ := errors.AsType[*json.SyntaxError](json.Unmarshal(plain, new(json.RawMessage)))
			return nil, 0, explain(text, plain, unendedComment, syntax)
		}
	}
	p, v := parser{text: text, plain: plain, room: maxValues, isLong: isLong}, new(Value)
	if err := p.read(v, 1); err != nil {
		return nil, 0, err
	}
	return v, p.unreadBytes, nil
}

// LongList is a list that is given as strict JSON, and that Format writes as it is.
func LongList(text []byte) *Value { return &Value{Kind: Array, unread: text} }

// Each yields the items of a list. Of a long one it holds one at a time, which the next overwrites, and it stops with
// an error at one that has more than maxValues values or is nested too deep.
func (v *Value) Each(maxValues int) iter.Seq2[*Value, error] {
	return func(yield func(*Value, error) bool) {
		for _, item := range v.Items {
			if !yield(item, nil) {
				return
			}
		}
		if v.unread == nil {
			return
		}
		p, item := parser{text: v.unread, plain: v.unread, at: len("[")}, new(Value)
		for p.peek() != ']' {
			p.room = maxValues
			if err := p.read(item, 1); !yield(item, err) || err != nil {
				return
			}
		}
	}
}
