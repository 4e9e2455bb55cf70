// Package jsondoc reads JSON as people save it, with comments and trailing commas, into a tree that keeps the order
// of keys, repeated keys and the digits of numbers.
package jsondoc

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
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
}

const maxDepth = 16

// ErrTooManyValues means that a document is JSON, but too large to read.
var ErrTooManyValues = errors.New("too many values")

// Parse reads one document in UTF-8 or UTF-16. Its error is a *SyntaxError or ErrTooManyValues.
func Parse(data []byte, maxValues int) (*Value, error) {
	text, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	plain, unendedComment := strict(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(plain, new(json.RawMessage))); ok {
		return nil, explain(text, plain, unendedComment, syntax)
	}
	p := parser{text: text, plain: plain, decoder: json.NewDecoder(bytes.NewReader(plain)), room: maxValues}
	p.decoder.UseNumber()
	return p.value(1)
}

type parser struct {
	text    []byte // as it was written
	plain   []byte // as strict JSON, with the same offsets
	decoder *json.Decoder
	room    int // for more values
}

func (p *parser) value(depth int) (*Value, error) {
	if p.room--; p.room < 0 {
		return nil, ErrTooManyValues
	}
	ahead := bytes.TrimLeft(p.plain[p.decoder.InputOffset():], " \t\r\n,:")
	v, err := p.content(depth)
	if err != nil {
		return nil, err
	}
	v.Offset = len(p.plain) - len(ahead)
	return v, nil
}

func (p *parser) content(depth int) (*Value, error) {
	token, err := p.token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case json.Number:
		return &Value{Kind: Number, Text: string(token)}, nil
	case string:
		return &Value{Kind: String, Text: token}, nil
	case bool:
		return &Value{Kind: Bool, Text: strconv.FormatBool(token)}, nil
	case json.Delim:
		if depth > maxDepth {
			return nil, errorAt(p.text, int(p.decoder.InputOffset())-1, tooDeep)
		}
		return p.container(token == '{', depth)
	}
	return &Value{Kind: Null}, nil
}

func (p *parser) container(isObject bool, depth int) (*Value, error) {
	v := &Value{Kind: Array}
	if isObject {
		v.Kind = Object
	}
	for p.decoder.More() {
		if isObject {
			key, err := p.token()
			if err != nil {
				return nil, err
			}
			v.Keys = append(v.Keys, fmt.Sprint(key))
		}
		item, err := p.value(depth + 1)
		if err != nil {
			return nil, err
		}
		v.Items = append(v.Items, item)
	}
	_, err := p.token()
	return v, err
}

func (p *parser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	if err != nil {
		return nil, errorAt(p.text, int(p.decoder.InputOffset()), err.Error())
	}
	return token, nil
}
