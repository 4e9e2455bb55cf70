package spec

import (
	"slices"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// copyOf is an object's members that are not null. The values themselves are shared.
func copyOf(n node) *jsondoc.Value {
	object := &jsondoc.Value{Kind: jsondoc.Object}
	for _, key := range n.givenKeys() {
		object.Set(key, n.Get(key))
	}
	return object
}

// compose gives the document that asks for a variant alone, and the pointers of the shared parameters and axes that
// the variant replaces. Each parameter of the points is an axis there, with the first point's value.
func (o *origin) compose() (document *jsondoc.Value, replaced []string) {
	document = copyOf(o.shared)
	parameters, vary := copyOf(o.shared.key("parameters")), copyOf(o.shared.key("vary"))
	document.Set("parameters", parameters)
	document.Set("vary", vary)
	if precision := o.shared.key("precision"); precision.is(jsondoc.Object) {
		document.Set("precision", &jsondoc.Value{
			Kind: jsondoc.Object, Keys: slices.Clone(precision.Keys), Items: slices.Clone(precision.Items),
		})
	}
	if o.points != nil {
		for _, c := range o.points.columns {
			first := &jsondoc.Value{Kind: jsondoc.Number, Text: format(c.values[0])}
			vary.Set(c.name, &jsondoc.Value{Kind: jsondoc.Array, Items: []*jsondoc.Value{first}})
		}
	}
	for _, key := range replaceableKeys {
		if own := o.variant.Get(key); own != nil { // null too, which brings the default back
			document.Set(key, own)
		}
	}
	if own := o.variant.key("parameters"); own.is(jsondoc.Object) {
		for _, key := range slices.Clone(parameters.Keys) {
			// One option's shared value would win over the variant's for all.
			if whole, ofOption := wholeParameter(key); own.Get(key) != nil || ofOption && own.key(whole).given() {
				parameters.Delete(key)
				replaced = append(replaced, o.shared.key("parameters").key(key).pointer)
			}
		}
		for _, key := range own.Keys {
			if vary.Get(key) != nil {
				vary.Delete(key)
				replaced = append(replaced, o.pointer(o.shared.key("vary").key(key).pointer))
			}
			if own.key(key).given() {
				parameters.Set(key, own.Get(key))
			}
		}
	}
	if qualities := o.points.qualities(); qualities != nil && parameters.Get(model.Quality) == nil &&
		parameters.Get(OptionsName) == nil && vary.Get(OptionsName) == nil {
		parameters.Set(model.Quality, qualities)
	}
	return document, replaced
}

// remove takes a part that a Spec has no use for out of its document, if others may use it, and reports whether it did.
func (o *origin) remove(document *jsondoc.Value, pointer string) bool {
	section, key, _ := strings.Cut(strings.TrimPrefix(pointer, "/"), "/")
	key = pointerUnescapes.Replace(key)
	switch {
	case strings.HasPrefix(o.pointer(pointer), "/variants/"):
		return false
	case pointer == "/responses":
		document.Delete(section)
		return true
	case !slices.Contains([]string{"parameters", "vary", "precision"}, section) || document.Get(section).Get(key) == nil:
		return false
	}
	document.Get(section).Delete(key)
	if section == "precision" && len(document.Get(section).Keys) == 0 {
		document.Delete(section)
	}
	return true
}
