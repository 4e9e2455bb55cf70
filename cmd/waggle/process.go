package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"flag"
	"log/slog"
	"net"
	"os"
	"runtime"
	"strings"

	"golang.org/x/term"

	"waggle/api"
	"waggle/internal/host/client"
	"waggle/internal/host/service"
	"waggle/internal/lib/memory"
	"waggle/internal/sim/mixed"
)

// processFlags are those of every command that uses the database.
type processFlags struct {
	config              service.Config
	kernel              *string
	logLevel, logFormat *oneOf
}

const maxWorkers = 10_000 // River's limit for a queue

func kernelFlag(flags *flag.FlagSet) *string {
	return flags.String("kernel", "", "force the kernel `name`: avx512, avx2, neon or portable")
}

func defineProcess(flags *flag.FlagSet, logLevel string) *processFlags {
	p := &processFlags{kernel: kernelFlag(flags)}
	flags.StringVar(&p.config.DatabaseURL, "database-url", "",
		"the `url` of a Postgres, also as DATABASE_URL; without it, a private one runs")
	flags.StringVar(&p.config.Private.Dir, "data-dir", "",
		"the `directory` of the private Postgres (default: waggle in the user's data directory)")
	flags.StringVar(&p.config.Private.Bin, "postgres-bin", "",
		"the `directory` with initdb, pg_ctl and postgres (default: search, then download)")
	flags.StringVar(&p.config.Private.DownloadURL, "postgres-mirror", "", "the `url` of a mirror to download Postgres from")
	p.logFormat = choiceFlag(flags, "log-format",
		"the log's `format`, where auto is text on a terminal", "auto", "text", "json")
	p.logLevel = choiceFlag(flags, "log-level", "the least `level` to log", "debug", "info", "warn", "error")
	p.logLevel.value, flags.Lookup("log-level").DefValue = logLevel, logLevel
	return p
}

func (p *processFlags) defineWorkers(flags *flag.FlagSet) {
	flags.IntVar(&p.config.Workers, "workers", runtime.GOMAXPROCS(0), "the `number` of cores to compute on; 0 for none")
	flags.Func("memory", "the `size` that cells may take together, such as 4GiB (default: from the process's limits)",
		func(text string) (err error) {
			p.config.Memory, err = memory.Parse(text)
			return err
		})
}

func (p *processFlags) resolve() (config service.Config, err error) {
	config = p.config
	config.DatabaseURL = cmp.Or(config.DatabaseURL, os.Getenv("DATABASE_URL"))
	if config.Workers < 0 || config.Workers > maxWorkers {
		return config, usagef("--workers must be from 0 to %d", maxWorkers)
	}
	var level slog.Level
	if err := level.UnmarshalText([]byte(p.logLevel.value)); err != nil {
		return config, err
	}
	options := &slog.HandlerOptions{Level: level}
	config.Logger = slog.New(slog.NewJSONHandler(os.Stderr, options))
	if p.logFormat.value == "text" || p.logFormat.value == "auto" && isTerminal(os.Stderr) {
		config.Logger = slog.New(slog.NewTextHandler(os.Stderr, options))
	}
	config.Kernel, err = mixed.ChooseKernel(strings.ToLower(*p.kernel))
	return config, err
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// token has no flag, because other users can read a command line.
func token() string { return strings.TrimSpace(os.Getenv("WAGGLE_TOKEN")) }

func serverFlag(flags *flag.FlagSet) *string {
	return flags.String("server", "", "use the Waggle at this `url`, with the token in WAGGLE_TOKEN, instead of starting one")
}

// withServer calls use with a client of the named server or, if there is none, of
// this process's own, which is on a free loopback port behind a token of its own.
func (p *processFlags) withServer(ctx context.Context, server string, use func(client.Client) error) error {
	if server != "" {
		if !strings.Contains(server, "://") {
			server = "http://" + server
		}
		return use(client.Client{URL: server, Token: token()})
	}
	config, err := p.resolve()
	if err != nil {
		return err
	}
	if config.Listener, err = net.Listen("tcp", "127.0.0.1:0"); err != nil {
		return err
	}
	config.Access = api.Access{Token: rand.Text()}
	running, err := service.Start(ctx, config)
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	defer stop(ctx, running, config.Logger)
	return use(client.Client{URL: "http://" + config.Listener.Addr().String(), Token: config.Access.Token})
}

// stop only logs a failure: nothing is lost by it, and the command's work is done.
func stop(ctx context.Context, running *service.Service, logger *slog.Logger) {
	if err := running.Stop(ctx); err != nil {
		logger.Warn("not everything stopped in time", "error", err)
	}
}
