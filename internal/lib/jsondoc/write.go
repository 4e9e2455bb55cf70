package jsondoc

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// lineWidth is the length at which Format breaks a list or an object into lines.
const lineWidth = 80

// Format writes a document as people do: a line for each of its keys, and below that only as many as are needed.
// Numbers keep their digits, and texts their < and &.
func (v *Value) Format() string { return v.lines("") }

func (v *Value) lines(indent string) string {
	if len(v.Items) == 0 {
		return v.line()
	}
	inner := indent + "  "
	return v.join("\n"+inner, ",\n"+inner, "\n"+indent, func(item *Value, keyLength int) string {
		if item.holdsLongList() {
			return item.lines(inner)
		}
		text := item.line()
		if item.isNumberList() || len(inner)+keyLength+utf8.RuneCountInString(text) <= lineWidth {
			return text
		}
		return item.lines(inner)
	})
}

func (v *Value) line() string {
	if v.unread != nil {
		return string(v.unread)
	}
	switch v.Kind {
	case Null:
		return "null"
	case String:
		return quote(v.Text)
	case Array, Object:
		return v.join("", ", ", "", func(item *Value, _ int) string { return item.line() })
	}
	return v.Text
}

// join writes a list or an object, with the given spacing before, between and after its items.
func (v *Value) join(before, between, after string, write func(item *Value, keyLength int) string) string {
	brackets := "[]"
	if v.Kind == Object {
		brackets = "{}"
	}
	items := make([]string, len(v.Items))
	for i, item := range v.Items {
		if v.Kind == Object {
			items[i] = quote(v.Keys[i]) + ": "
		}
		items[i] += write(item, len(items[i]))
	}
	return brackets[:1] + before + strings.Join(items, between) + after + brackets[1:]
}

// holdsLongList reports whether one line would be too long for certain, which saves writing it to find that out.
func (v *Value) holdsLongList() bool {
	return len(v.unread) > lineWidth || slices.ContainsFunc(v.Items, (*Value).holdsLongList)
}

func (v *Value) isNumberList() bool {
	return v.Kind == Array && !slices.ContainsFunc(v.Items, func(item *Value) bool { return item.Kind != Number })
}

func quote(text string) string {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string cannot fail
	return strings.TrimSuffix(quoted.String(), "\n")
}

// Get returns the value of an object's key. It is nil if there is none, or v is nil or no object.
func (v *Value) Get(key string) *Value {
	if v == nil {
		return nil
	}
	if i := slices.Index(v.Keys, key); i >= 0 {
		return v.Items[i]
	}
	return nil
}

var pointerEscapes = strings.NewReplacer("~1", "/", "~0", "~")

// Follow goes along a JSON pointer as far as the document does. It returns the last value that it reached, with its
// key if it has one.
func (v *Value) Follow(pointer string) (reached *Value, key string) {
	reached = v
	for _, step := range strings.Split(pointer, "/")[1:] {
		step = pointerEscapes.Replace(step)
		index, err := strconv.Atoi(step)
		switch {
		case reached.Get(step) != nil:
			reached, key = reached.Get(step), step
		case reached.Kind == Array && err == nil && index >= 0 && index < len(reached.Items):
			reached, key = reached.Items[index], ""
		default:
			return reached, key
		}
	}
	return reached, key
}

// Set gives an object's key a value. A key that is there keeps its place.
func (v *Value) Set(key string, value *Value) {
	if i := slices.Index(v.Keys, key); i >= 0 {
		v.Items[i] = value
		return
	}
	v.Keys = append(v.Keys, key)
	v.Items = append(v.Items, value)
}

// Delete removes a key, if v is an object that has it.
func (v *Value) Delete(key string) {
	if v.Get(key) == nil {
		return
	}
	i := slices.Index(v.Keys, key)
	v.Keys = slices.Delete(v.Keys, i, i+1)
	v.Items = slices.Delete(v.Items, i, i+1)
}
