package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"

	"waggle/internal/host/contract"
	"waggle/internal/render"
)

// output is where a table and its figure go.
type output struct {
	format  *oneOf
	figure  string
	options render.Options
}

func formatFlag(flags *flag.FlagSet) *oneOf {
	return choiceFlag(flags, "format", "the table's `format`", "table", "csv", "json")
}

func defineOutput(flags *flag.FlagSet, kinds, defaultY string) *output {
	o := &output{format: formatFlag(flags)}
	flags.StringVar(&o.figure, "figure", "", "also draw the table into this .svg, .png or .pdf `file`")
	flags.StringVar(&o.options.Figure, "plot", "", "the `kind` of figure: "+kinds+" (default: by the axes)")
	flags.StringVar(&o.options.X, "x", "", "the `column` along the figure (default: the axis with the most values)")
	flags.StringVar(&o.options.Y, "y", "", "the `column` up the figure (default: "+defaultY+")")
	return o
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
