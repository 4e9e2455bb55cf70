package jsondoc

import (
	"bytes"
	"encoding/json"
	"slices"
)

// parser walks JSON that is known to be valid. Unlike encoding/json's decoder, it can pass over a list without a copy.
type parser struct {
	text  []byte // as it was written
	plain []byte // as strict JSON, with the same offsets
	at    int
	room  int // for more values

	isLong      func(keys []string) bool
	keys        []string // those that lead to the current value
	unreadBytes int
}

// peek moves to the next value, key or closing bracket, and returns its first byte.
func (p *parser) peek() byte {
	for {
		switch c := p.plain[p.at]; c {
		case ' ', '\t', '\r', '\n', ',', ':':
			p.at++
		default:
			return c
		}
	}
}

// read overwrites v with the next value, and reuses the memory of its items.
func (p *parser) read(v *Value, depth int) error {
	if p.room--; p.room < 0 {
		return ErrTooManyValues
	}
	first := p.peek()
	*v = Value{Offset: p.at, Items: v.Items[:0], Keys: v.Keys[:0]}
	switch first {
	case '"':
		v.Kind, v.Text = String, p.quoted()
	case '[', '{':
		return p.container(v, depth)
	case 't', 'f':
		v.Kind, v.Text = Bool, p.word()
	case 'n':
		v.Kind = Null
		p.word()
	default:
		v.Kind, v.Text = Number, p.word()
	}
	return nil
}

func (p *parser) container(v *Value, depth int) error {
	if depth > maxDepth {
		return errorAt(p.text, p.at, tooDeep)
	}
	if v.Kind = Array; p.plain[p.at] == '{' {
		v.Kind = Object
	} else if p.isLong != nil && p.isLong(p.keys) {
		v.unread = p.skipList()
		p.unreadBytes += len(v.unread)
		return nil
	}
	for p.at++; p.peek() != ']' && p.peek() != '}'; {
		key := "" // of an item of a list
		if v.Kind == Object {
			key = p.quoted()
			v.Keys = append(v.Keys, key)
		}
		last := len(v.Items)
		if v.Items = slices.Grow(v.Items, 1)[:last+1]; v.Items[last] == nil {
			v.Items[last] = new(Value)
		}
		p.keys = append(p.keys, key)
		if err := p.read(v.Items[last], depth+1); err != nil {
			return err
		}
		p.keys = p.keys[:len(p.keys)-1]
	}
	p.at++
	return nil
}

func (p *parser) skipList() []byte {
	start := p.at
	for depth := 0; depth > 0 || p.at == start; p.at += tokenLength(p.plain[p.at:]) {
		switch p.plain[p.at] {
		case '[':
			depth++
		case ']':
			depth--
		}
	}
	return p.plain[start:p.at]
}

func (p *parser) quoted() string {
	token := p.plain[p.at : p.at+tokenLength(p.plain[p.at:])]
	p.at += len(token)
	if bytes.IndexByte(token, '\\') < 0 {
		return string(token[1 : len(token)-1])
	}
	var text string
	_ = json.Unmarshal(token, &text) // it is valid
	return text
}

// word reads a number, true, false or null.
func (p *parser) word() string {
	start := p.at
	for p.at < len(p.plain) && p.plain[p.at] > ' ' && p.plain[p.at] != ',' && p.plain[p.at] != ']' && p.plain[p.at] != '}' {
		p.at++
	}
	return string(p.plain[start:p.at])
}
