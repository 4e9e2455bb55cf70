package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// Override applies settings of the form name=value to the text of a spec, in order, and returns the new text for
// Read to check. A value is JSON, or else a word or an expression. A name is
//
//   - a key of the spec, such as t_max, or a path of keys, such as vary.quality_1, which null removes;
//   - or else a parameter. A range makes it an axis, and so does a list if it is one already. Any other value fixes
//     it, and removes its axis.
//
// A path finds a variant by its label or its place, as in variants.lattice.space.degree. A plain name holds for all
// variants and points, and so takes the place of their own values.
func Override(text []byte, settings ...string) ([]byte, error) {
	root, err := parseToEdit(text)
	if err != nil {
		return nil, err
	}
	if root.Kind != jsondoc.Object {
		return text, nil // Read says what is wrong
	}
	for _, setting := range settings {
		if err := override(root, setting); err != nil {
			return nil, Refuse("", "cannot set %.80s: %v", setting, err)
		}
	}
	return []byte(root.Format() + "\n"), nil
}

func override(root *jsondoc.Value, setting string) error {
	name, text, _ := strings.Cut(setting, "=")
	name, text = strings.TrimSpace(name), strings.TrimSpace(text)
	if name == "" || text == "" {
		return fmt.Errorf("write it as name=value, such as %s=100", model.SwarmSize)
	}
	if name == "name" && !strings.HasPrefix(text, `"`) {
		root.Set(name, &jsondoc.Value{Kind: jsondoc.String, Text: text})
		return nil
	}
	value, err := settingValue(text)
	if err != nil {
		return err
	}
	if strings.Contains(name, ".") {
		return setPath(root, value, strings.Split(name, ".")...)
	}
	sections := append(ownSections(root), root.Get("parameters"), root.Get("vary"))
	inUse := slices.ContainsFunc(sections, func(section *jsondoc.Value) bool { return section.Get(name) != nil })
	if slices.Contains(topKeys, name) && !inUse {
		if slices.Contains(replaceableKeys, name) {
			for _, variant := range itemsOf(root.Get("variants")) {
				variant.Delete(name)
			}
		}
		return setPath(root, value, name)
	}
	wasListed := removeOwnValues(root, name)
	isCount := name == OptionsName && len(itemsOf(root.Get("parameters").Get(model.Quality))) == 0
	if value.Kind == jsondoc.Array && (isCount || wasListed && name != model.Quality) {
		return setPath(root, value, "vary", name)
	}
	return setParameter(root, name, value)
}

// itemsOf are those of a list, and none of anything else.
func itemsOf(list *jsondoc.Value) []*jsondoc.Value {
	if list == nil || list.Kind != jsondoc.Array {
		return nil
	}
	return list.Items
}

// pointSections are the objects whose keys are the parameters of the points, be they rows or columns.
func pointSections(root *jsondoc.Value) []*jsondoc.Value {
	if points := root.Get("points"); points != nil && points.Kind == jsondoc.Object {
		return []*jsondoc.Value{points}
	}
	return itemsOf(root.Get("points"))
}

// ownSections are the objects in which points and variants give parameters values of their own.
func ownSections(root *jsondoc.Value) []*jsondoc.Value {
	sections := slices.Clone(pointSections(root))
	for _, variant := range itemsOf(root.Get("variants")) {
		sections = append(sections, variant.Get("parameters"))
	}
	return sections
}

// removeOwnValues takes a parameter out of the points and the variants, and reports whether the points had it.
func removeOwnValues(root *jsondoc.Value, name string) (wasListed bool) {
	points := pointSections(root)
	wasListed = len(points) > 0 && points[0].Get(name) != nil
	for _, section := range ownSections(root) {
		section.Delete(name)
	}
	if wasListed && len(points[0].Keys) == 0 {
		root.Delete("points")
	}
	return wasListed
}

// variantNamed finds a variant by its label or, failing that, by its place from 0.
func variantNamed(variants []*jsondoc.Value, name string) (*jsondoc.Value, error) {
	for _, variant := range variants {
		if label := variant.Get("label"); label != nil && label.Text == name {
			return variant, nil
		}
	}
	if i, err := strconv.Atoi(name); err == nil && i >= 0 && i < len(variants) && variants[i].Kind == jsondoc.Object {
		return variants[i], nil
	}
	return nil, fmt.Errorf("no variant is called %.40q; give a label, or a place from 0 to %d", name, len(variants)-1)
}

func settingValue(text string) (*jsondoc.Value, error) {
	value, err := jsondoc.Parse([]byte(text), maxValues)
	if err == nil || strings.ContainsAny(text[:1], `[{"`) {
		return value, err
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return &jsondoc.Value{Kind: jsondoc.Number, Text: strconv.FormatFloat(x, 'g', -1, 64)}, nil // such as .5
	}
	if _, err := jsondoc.Parse([]byte("["+text+"]"), maxValues); err == nil {
		return nil, fmt.Errorf("write a list as [%.60s], and a decimal with a point", text)
	}
	return &jsondoc.Value{Kind: jsondoc.String, Text: text}, nil
}

func setParameter(root *jsondoc.Value, name string, value *jsondoc.Value) error {
	parameters, vary := root.Get("parameters"), root.Get("vary")
	shapesSigmoids := name == model.Threshold.Name || name == model.Steepness.Name
	if shapesSigmoids && parameters.Get(name) == nil { // only an axis reaches every sigmoid
		if value.Kind == jsondoc.Number {
			value = &jsondoc.Value{Kind: jsondoc.Array, Items: []*jsondoc.Value{value}}
		}
		return setPath(root, value, "vary", name)
	}
	if value.Kind == jsondoc.Object || value.Kind == jsondoc.Array && vary.Get(name) != nil {
		return setPath(root, value, "vary", name)
	}
	if whole, ofOption := wholeParameter(name); ofOption && vary.Get(whole) != nil {
		return fmt.Errorf("the axis %s gives every option its value; set %[1]s first", whole)
	}
	vary.Delete(name)
	if parameters != nil {
		// One option's value would win over the new one.
		for _, key := range slices.Clone(parameters.Keys) {
			if whole, ofOption := wholeParameter(key); ofOption && whole == name {
				parameters.Delete(key)
			}
		}
	}
	return setPath(root, value, "parameters", name)
}

// wholeParameter gives discovery for discovery_2.
func wholeParameter(name string) (whole string, ofOption bool) {
	stem := strings.TrimRight(name, "0123456789")
	whole, ofOption = strings.CutSuffix(stem, "_")
	return whole, ofOption && stem != name
}

// setPath adds the objects that are missing on the way.
func setPath(object, value *jsondoc.Value, path ...string) error {
	keepsNull := false // in a variant, it removes what is shared
	if variants := itemsOf(object.Get("variants")); path[0] == "variants" && len(path) > 1 && variants != nil {
		variant, err := variantNamed(variants, path[1])
		if err != nil {
			return err
		}
		if len(path) == 2 {
			if *variant = *value; value.Kind == jsondoc.Null {
				object.Get("variants").Items = slices.DeleteFunc(variants, func(v *jsondoc.Value) bool { return v == variant })
			}
			return nil
		}
		object, path = variant, path[2:]
		keepsNull = len(path) == 1 || path[0] == "parameters"
	}
	last := len(path) - 1
	for _, key := range path[:last] {
		if inner := object.Get(key); inner == nil || inner.Kind == jsondoc.Null {
			object.Set(key, &jsondoc.Value{Kind: jsondoc.Object})
		}
		object = object.Get(key)
		if object.Kind != jsondoc.Object {
			return fmt.Errorf("%s is %s, not an object", key, object.Kind)
		}
	}
	if value.Kind == jsondoc.Null && !keepsNull {
		object.Delete(path[last])
	} else {
		object.Set(path[last], value)
	}
	return nil
}
