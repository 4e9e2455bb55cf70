package main

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

func overview() string {
	text := "Waggle runs parameter sweeps of collective decision-making models.\n\nCommands:\n"
	for _, c := range commands {
		summary, _, _ := strings.Cut(c.summary, "\n")
		text += fmt.Sprintf("  %-18s %s\n", c.name+" "+c.operand, summary)
	}
	return text + `
Examples:
  waggle run performance-ratio --figure chi.png    the paper's Fig. 3b
  waggle examples performance-ratio > mine.json    a spec to edit
  waggle results performance-ratio --format csv    its table again, later
  waggle export performance-ratio                  its spec and tables in a zip file
  waggle serve                                     then open http://127.0.0.1:8080

"waggle COMMAND --help" lists a command's flags.`
}

func (c command) help(flags *flag.FlagSet) string {
	var listed string
	flags.VisitAll(func(f *flag.Flag) {
		placeholder, usage := flag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "false", "-1"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		listed += fmt.Sprintf("  --%-22s %s\n", f.Name+" "+strings.ToUpper(placeholder), usage)
	})
	text := fmt.Sprintf("Usage: waggle %s\n\n%s\n\nExamples:\n  %s\n",
		strings.TrimSpace(c.name+" "+c.operand), c.summary, strings.ReplaceAll(c.examples, "\n", "\n  "))
	if listed != "" {
		text += "\nFlags:\n" + listed + "\nEvery flag has a variable, such as WAGGLE_DATA_DIR for --data-dir.\n"
	}
	return text
}
