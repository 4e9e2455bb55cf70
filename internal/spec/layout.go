package spec

import (
	"bytes"
	"encoding/json"
	"math"

	"waggle/internal/lib/jsondoc"
)

// InLayoutOf writes the spec that Override or another edit has made of a text with that text's comments and layout.
func InLayoutOf(written, edited []byte) []byte {
	if bytes.Equal(written, edited) {
		return written
	}
	wanted, _, err := jsondoc.ParseExcept(edited, math.MaxInt, isLongList)
	if err != nil {
		return edited // Read says what is wrong
	}
	text, err := jsondoc.Edit(written, isLongList, func(root *jsondoc.Value) { *root = *wanted })
	if err != nil {
		return edited
	}
	return text
}

// AsWritten gives the text to keep of a spec that has been read, so that it can be edited later. It is the user's own,
// with the seed that was drawn, and with digests for the graphs and points that its stored form names so. It is nil if
// the text has no layout to keep, or is too large to edit.
func AsWritten(written, stored []byte) []byte {
	full, _, err := jsondoc.ParseExcept(stored, math.MaxInt, isLongList)
	if err != nil || !hasLayout(written) {
		return nil
	}
	// Even a list that is short enough to be stored in the spec may have been written at too great a length.
	for _, allLists := range []bool{false, true} {
		text, err := jsondoc.Edit(written, isLongList, func(root *jsondoc.Value) {
			if seed := full.Get("seed"); seed != nil && !(node{Value: root.Get("seed")}).given() {
				root.Set("seed", seed)
			}
			takeStoredLists(root, full, allLists)
		})
		if err == nil && len(text) <= MaxBytes {
			return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		}
	}
	return nil
}

// hasLayout is false for the one line of strict JSON that a program writes.
func hasLayout(written []byte) bool {
	return bytes.ContainsAny(bytes.TrimSpace(written), "\r\n") || !json.Valid(written)
}

// takeStoredLists gives a spec or a variant the points and the graph of its stored form: all, or only the digests.
func takeStoredLists(own, stored *jsondoc.Value, all bool) {
	if points := stored.Get("points"); points != nil && (all || digestIn(points) != "") {
		own.Set("points", points)
	}
	if space, kept := own.Get("space"), stored.Get("space"); space.Get("links") != nil && (all || digestIn(kept) != "") {
		for _, key := range linkKeys {
			if value := kept.Get(key); value != nil {
				space.Set(key, value)
			} else {
				space.Delete(key)
			}
		}
	}
	variants := itemsOf(stored.Get("variants"))
	for i, variant := range itemsOf(own.Get("variants")) {
		if i < len(variants) {
			takeStoredLists(variant, variants[i], all)
		}
	}
}

// digestIn gives the digest by which a space or a list of points is named, or else nothing.
func digestIn(v *jsondoc.Value) string {
	if digest := v.Get("digest"); digest != nil && digest.Kind == jsondoc.String {
		return digest.Text
	}
	return ""
}
