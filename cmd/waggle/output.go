package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"waggle/internal/host/contract"
	"waggle/internal/plot"
	"waggle/internal/render"
)

// output is where a table and its figure go.
type output struct {
	format  *oneOf
	figure  string
	options map[string]string // of the figure, by their names in plot.AllOptions
	flags   *flag.FlagSet
}

func formatFlag(flags *flag.FlagSet) *oneOf {
	return choiceFlag(flags, "format", "the table's `format`", "table", "csv", "json")
}

// defineOutput has a flag for each option that a figure of the subject takes. more is added to some flags' usage.
func defineOutput(flags *flag.FlagSet, of plot.Subject, more map[string]string) *output {
	o := &output{format: formatFlag(flags), options: map[string]string{}, flags: flags}
	flags.StringVar(&o.figure, "figure", "", "also draw the table into this .svg, .png or .pdf `file`")
	for _, option := range plot.AllOptions {
		if option.AppliesTo(of) {
			flags.Func(flagOf(option), option.Usage+more[option.Name], func(value string) error {
				o.options[option.Name] = value
				return nil
			})
		}
	}
	return o
}

// flagOf is the option's own name, but for the kind of figure, since --figure names the file.
func flagOf(option plot.Option) string {
	if option.Name == "figure" {
		return "plot"
	}
	return option.Name
}

// needsNoFigure reports whether scripts of earlier releases may give a flag with no --figure. Those get only a note.
func needsNoFigure(name string, of plot.Subject) bool {
	if of == plot.OfFixedPoints {
		return slices.Contains([]string{"plot", "x", "y", "cell"}, name)
	}
	return slices.Contains([]string{"plot", "x", "y", "z", "by", "scale"}, name)
}

// readOptions refuses a flag that the figure of a subject does not take. It drops a variable that does not apply, as
// that was set for all figures.
func (o *output) readOptions(of plot.Subject) (render.Options, error) {
	typed := map[string]bool{}
	o.flags.Visit(func(f *flag.Flag) { typed[f.Name] = true })
	for _, option := range plot.AllOptions {
		name := flagOf(option)
		if o.figure == "" && typed[name] {
			const remedy = "name its file, as in --figure result.pdf"
			if !needsNoFigure(name, of) {
				return render.Options{}, usagef("--%s shapes a figure; %s", name, remedy)
			}
			printNotes([]string{"--" + name + " has no effect without a figure; " + remedy})
		}
		if o.figure == "" || !typed[name] && !option.AppliesTo(of) {
			delete(o.options, option.Name)
		}
	}
	options, err := plot.ReadOptions(of, o.options)
	if err != nil {
		return options, usagef("%v", err)
	}
	return options, nil
}

func printJSON[T any](value T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false) // expressions have < and >
	return encoder.Encode(value)
}

func (o *output) figureFormat() contract.Format {
	return contract.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(o.figure), ".")))
}

// check finds what it can before any work is done.
func (o *output) check() error {
	if o.figure == "" {
		return nil
	}
	if !o.figureFormat().IsFigure() {
		return usagef("--figure %s must end in .svg, .png or .pdf", o.figure)
	}
	return o.checkDirectory()
}

func (o *output) checkDirectory() error {
	_, err := os.Stat(filepath.Dir(o.figure))
	return err
}

// write prints the table even if there is no figure to be had, and the other way round.
func (o *output) write(source func(io.Writer, contract.Format) error) error {
	tableErr := source(os.Stdout, contract.Format(o.format.value))
	if o.figure == "" {
		return tableErr
	}
	var figure bytes.Buffer
	if err := source(&figure, o.figureFormat()); err != nil {
		return err
	}
	if err := os.WriteFile(o.figure, figure.Bytes(), 0o666); err != nil {
		return err
	}
	return tableErr
}
