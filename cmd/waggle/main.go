// Command waggle runs parameter sweeps of collective decision-making models.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"waggle/internal/lib/spelling"
	"waggle/internal/spec"
)

// command is a subcommand. define adds its flags, and returns what runs once they are parsed.
type command struct {
	name, operand string // an operand in brackets is optional
	summary       string
	examples      string
	define        func(*flag.FlagSet) action
}

type action func(ctx context.Context, operand string) error

var commands = []command{
	runCommand, fixedPointsCommand, listCommand, resultsCommand, exportCommand, cancelCommand, deleteCommand,
	examplesCommand, modelsCommand, serveCommand, workerCommand, versionCommand,
}

// usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// The exit codes beside 0.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	// A closed pipe, as after "| head", must still let the private Postgres be stopped.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	stopping := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		stopping = append(stopping, syscall.SIGHUP)
	}
	ctx, restore := signal.NotifyContext(context.Background(), stopping...)
	context.AfterFunc(ctx, restore) // a second Ctrl-C ends the process at once
	os.Exit(exitCode(ctx, dispatch(ctx, os.Args[1:])))
}

func dispatch(ctx context.Context, args []string) error {
	switch {
	case len(args) == 0:
		return usagef("a command is needed\n\n%s", overview())
	case args[0] == "help" && len(args) > 1:
		args = []string{args[1], "--help"}
	case slices.Contains([]string{"help", "--help", "-help", "-h"}, args[0]):
		_, err := fmt.Println(overview())
		return err
	case args[0] == "--version":
		args = []string{versionCommand.name}
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		var names []string
		for _, c := range commands {
			names = append(names, c.name)
		}
		return usagef("there is no command %q; %s", args[0], didYouMean(args[0], names, "see waggle --help"))
	}
	return commands[i].execute(ctx, args[1:])
}

// didYouMean offers the known word that is nearest to an unknown one, or else other advice.
func didYouMean(word string, known []string, otherwise string) string {
	if nearest := spelling.Nearest(word, known); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return otherwise
}

func exitCode(ctx context.Context, err error) int {
	_, faulty := errors.AsType[spec.Faults](err)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil || errors.Is(err, syscall.EPIPE):
		return 0
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		return exitInterrupted
	case faulty:
		fmt.Fprintln(os.Stderr, wordFaults(err))
		return exitFailed
	}
	fmt.Fprintln(os.Stderr, "waggle:", err)
	if misused {
		return exitUsage
	}
	return exitFailed
}
