package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"

	"waggle/internal/host/contract"
	"waggle/internal/host/describe"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

var modelsCommand = command{
	name: "models", operand: "[NAME]",
	summary:  "List the built-in models and their parameters, or print one as a typed model to edit.",
	examples: "waggle models\nwaggle models les > mine.json",
	define: func(flags *flag.FlagSet) action {
		format := formatFlag(flags)
		return func(_ context.Context, name string) error {
			if name == "" {
				return listModels(describe.Models(), contract.Format(format.value))
			}
			text, found := spec.TypedForm(name)
			if !found {
				advice := didYouMean(name, describe.ModelNames(), "waggle models lists them")
				return fmt.Errorf("there is no model %q; %s", name, advice)
			}
			_, err := os.Stdout.Write(text)
			return err
		}
	},
}

func listModels(list contract.ModelList, format contract.Format) error {
	switch format {
	case contract.FormatJSON:
		return printJSON(list)
	case contract.FormatCsv:
		return usagef("the models come as a table or as json")
	}
	var text strings.Builder
	for _, m := range list.Models {
		fmt.Fprintf(&text, "%s: %s.\n", m.Name, m.Summary)
		if m.Source != "" {
			fmt.Fprintf(&text, "From %s.\n", m.Source)
		}
		text.WriteString(parameterLines(m.Parameters, "required") + "\n")
	}
	text.WriteString("Any model, built-in or typed, also takes:\n" + parameterLines(list.QuorumParameters, "none"))
	text.WriteString("\nA parameter with [i] takes a list, with a value for each option.\n")
	text.WriteString(`"waggle models NAME" prints a model's transitions, as a spec to edit.` + "\n")
	_, err := fmt.Print(text.String())
	return err
}

// parameterLines is an indented table, with a word for a parameter that has no default.
func parameterLines(parameters []contract.Parameter, noDefault string) string {
	lines := table.Digest{Header: []string{"", "parameter", "symbol", "default", "range", "meaning"}}
	for _, p := range parameters {
		name, fallback := p.Name, noDefault
		if p.PerOption {
			name += "[i]"
		}
		if p.Default != nil {
			fallback = spec.Brief(*p.Default)
		}
		span := strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(fmt.Sprintf("%g to %g", p.Min, p.Max))
		lines.Rows = append(lines.Rows, []string{"", name, p.Symbol, fallback, span, p.Meaning})
	}
	var text strings.Builder
	_ = lines.WriteText(&text) // a Builder cannot fail
	return text.String()
}
