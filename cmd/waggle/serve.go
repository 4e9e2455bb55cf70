package main

import (
	"cmp"
	"context"
	"flag"
	"net"
	"os"
	"strings"
	"time"

	"waggle/api"
	"waggle/internal/host/service"
)

var serveCommand = command{
	name: "serve",
	summary: `Serve the API and the pages, and run workers.
To listen beyond loopback, set WAGGLE_TOKEN, which clients must then send.`,
	examples: `waggle serve
WAGGLE_TOKEN=$(openssl rand -hex 24) waggle serve --listen :8080
DATABASE_URL=postgres://db.lab/waggle waggle serve --workers 0`,
	define: func(flags *flag.FlagSet) action {
		d := defineDaemon(flags)
		flags.StringVar(&d.address, "listen", "127.0.0.1:8080", "the `address` to listen on")
		return func(ctx context.Context, _ string) error {
			if d.address == "" {
				return usagef("--listen needs an address")
			}
			return d.run(ctx)
		}
	},
}

var workerCommand = command{
	name:    "worker",
	summary: "Run only workers, for the sweeps in a database.",
	examples: `DATABASE_URL=postgres://db.lab/waggle waggle worker
waggle worker --workers 4 --metrics-listen 127.0.0.1:9090`,
	define: func(flags *flag.FlagSet) action {
		d := defineDaemon(flags)
		d.config.MonitorOnly = true
		flags.StringVar(&d.address, "metrics-listen", "", "serve /metrics, /healthz and /readyz on this `address`")
		return func(ctx context.Context, _ string) error {
			if d.config.Workers == 0 {
				return usagef("a worker needs --workers of at least 1")
			}
			return d.run(ctx)
		}
	},
}

// daemon is a process that runs until it is told to stop.
type daemon struct {
	*processFlags
	address, hosts string
	noToken        bool
}

func defineDaemon(flags *flag.FlagSet) *daemon {
	d := &daemon{processFlags: defineProcess(flags, "info")}
	d.defineWorkers(flags)
	d.config.Patience = 15 * time.Second
	flags.BoolVar(&d.noToken, "allow-no-token", false,
		"listen beyond loopback without WAGGLE_TOKEN, open to all who can connect")
	flags.StringVar(&d.hosts, "allow-host", "", "without a token, also answer to these host `names`, separated by commas")
	return d
}

func (d *daemon) listen() (net.Listener, api.Access, error) {
	access := api.Access{Token: token(), Hosts: strings.Fields(strings.ReplaceAll(d.hosts, ",", " "))}
	address, err := net.ResolveTCPAddr("tcp", d.address)
	if err != nil {
		return nil, access, usagef("cannot listen on %q: %v", d.address, err)
	}
	if access.AnyAddress = !address.IP.IsLoopback(); access.AnyAddress && access.Token == "" && !d.noToken {
		return nil, access, usagef("%s can be reached from other machines: set WAGGLE_TOKEN, or pass --allow-no-token", d.address)
	}
	if name, err := os.Hostname(); err == nil && access.AnyAddress {
		access.Hosts = append(access.Hosts, name)
	}
	listener, err := net.Listen("tcp", address.String())
	return listener, access, err
}

func (d *daemon) run(ctx context.Context) error {
	config, err := d.resolve()
	if err != nil {
		return err
	}
	logger := config.Logger.With("version", version, "workers", config.Workers, "kernel", config.Kernel)
	if d.address != "" {
		if config.Listener, config.Access, err = d.listen(); err != nil {
			return err
		}
		logger = logger.With("url", "http://"+config.Listener.Addr().String())
	}
	running, err := service.Start(ctx, config)
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	defer stop(ctx, running, config.Logger)
	logger.Info("ready")
	select {
	case <-ctx.Done():
		config.Logger.Info("stopping")
		return nil
	case err := <-running.Failed:
		return err
	}
}
