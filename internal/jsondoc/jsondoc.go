// Package jsondoc reads JSON as people save it, into a tree that keeps the order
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
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		return nil, explain(text, syntax)
	}
	p := parser{text: text, decoder: json.NewDecoder(bytes.NewReader(text)), room: maxValues}
	p.decoder.UseNumber()
	return p.value(1)
}

type parser struct {
	text    []byte
	decoder *json.Decoder
	room    int // for more values
}

func (p *parser) value(depth int) (*Value, error) {
	if p.room--; p.room < 0 {
		return nil, ErrTooManyValues
	}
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
