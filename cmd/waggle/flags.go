package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"waggle/internal/plot"
)

// variable names the environment variable that stands in for a flag.
func variable(flagName string) string {
	return "WAGGLE_" + strings.ToUpper(strings.ReplaceAll(flagName, "-", "_"))
}

func (c command) execute(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := c.define(flags)
	operands, err := parse(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = fmt.Print(c.help(flags))
		return err
	case err != nil:
		return c.wrongFlag(flags, err)
	case len(operands) > 1 || len(operands) == 1 && c.operand == "":
		return usagef("%q is one argument too many; see waggle %s --help", operands[len(operands)-1], c.name)
	case len(operands) == 0 && c.operand != "" && c.operand[0] != '[':
		return usagef("%s needs a %s; see waggle %[1]s --help", c.name, c.operand)
	}
	return act(ctx, strings.Join(operands, ""))
}

// wrongFlag rewords an error of package flag, which writes flags with one dash.
func (c command) wrongFlag(flags *flag.FlagSet, err error) error {
	seeHelp := fmt.Sprintf("see waggle %s --help", c.name)
	typed, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !unknown {
		return usagef("%s; %s", strings.NewReplacer("flag -", "flag --", ": -", ": --").Replace(err.Error()), seeHelp)
	}
	if meant := plot.OptionCalled(strings.NewReplacer("-", "", "_", "").Replace(typed)); flags.Lookup(meant) != nil {
		return usagef("there is no flag -%s; did you mean --%s?", typed, strings.Replace(meant, "figure", "plot", 1))
	}
	var known []string
	flags.VisitAll(func(f *flag.Flag) { known = append(known, "--"+f.Name) })
	return usagef("there is no flag -%s; %s", typed, didYouMean("-"+typed, known, seeHelp))
}

// parse allows flags after operands, and takes those not given from the environment.
func parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		if flags.NArg() == 0 {
			break
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	flags.VisitAll(func(f *flag.Flag) {
		if value := os.Getenv(variable(f.Name)); value != "" && !given[f.Name] {
			if invalid := f.Value.Set(value); invalid != nil {
				err = fmt.Errorf("invalid value %q for %s: %w", value, variable(f.Name), invalid)
			}
		}
	})
	return operands, err
}

// oneOf is a flag with a fixed set of values.
type oneOf struct {
	value   string
	allowed []string
}

// choiceFlag defines such a flag. The first value is its default.
func choiceFlag(flags *flag.FlagSet, name, usage string, allowed ...string) *oneOf {
	choice := &oneOf{value: allowed[0], allowed: allowed}
	flags.Var(choice, name, usage+": "+strings.Join(allowed, ", "))
	return choice
}

func (o *oneOf) String() string { return o.value }

func (o *oneOf) Set(value string) error {
	if o.value = strings.ToLower(value); !slices.Contains(o.allowed, o.value) {
		return errors.New("choose from " + strings.Join(o.allowed, ", "))
	}
	return nil
}
