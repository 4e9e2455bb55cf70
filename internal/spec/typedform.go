package spec

import (
	"fmt"
	"strings"

	"waggle/internal/model"
)

// TypedForm writes a built-in model as a whole spec with a typed model, to run and to edit. It is plain JSON.
func TypedForm(name string) (text []byte, ok bool) {
	for _, m := range model.Models {
		if strings.EqualFold(m.Name, name) {
			return typedForm(m), true
		}
	}
	return nil, false
}

func typedForm(m model.Model) []byte {
	quote := func(text string) string { return readable.Replace(encode(text)) }
	definition := m.Definition()
	var states, transitions, parameters []string
	for _, state := range definition.States {
		states = append(states, quote(state.Key)+": "+quote(state.Values[0].Source))
	}
	for _, transition := range definition.Transitions {
		transitions = append(transitions, quote(transition.Source))
	}
	for _, p := range m.Parameters {
		value := format(p.Default)
		if p.Name == model.Quality {
			value = "[9, 10]"
		} else if p.PerOption {
			value = fmt.Sprintf("[%s, %[1]s]", value)
		}
		parameters = append(parameters, quote(p.Name)+": "+value)
	}
	return fmt.Appendf(nil, `{
  "name": "%s, typed",
  "model": {
    "states": {%s},
    "transitions": [
      %s
    ]
  },
  "parameters": {
    %s
  }
}
`, m.Name, strings.Join(states, ", "), strings.Join(transitions, ",\n      "), strings.Join(parameters, ",\n    "))
}
