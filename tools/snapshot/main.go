// Command snapshot records a release's database together with the answers that the release gave, so that the
// tests of package api can hold every later Waggle to them.
//
//	go build -o waggle ./cmd/waggle && go run ./tools/snapshot ./waggle api/testdata/VERSION
//
// It runs the sweeps of the directory's sweeps.json, and writes dump.sql and answers.json beside it. It needs
// a pg_dump on PATH that is no older than the installed Postgres.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"

	"waggle/internal/host/localpg"
)

// order is an entry of sweeps.json.
type order struct {
	Key  string // its Idempotency-Key
	Spec json.RawMessage
	Ask  []string // routes below the sweep's own, whose answers are recorded
	// Left is how the dump finds the sweep: "finished", "running" when Waggle was killed, or "queued".
	Left string
}

// recording is the content of answers.json. Its keys are paths. An answer that is not JSON is a string.
type recording struct {
	Answers map[string]json.RawMessage `json:"answers"` // as the dump is
	Later   map[string]json.RawMessage `json:"later"`   // once its sweeps have finished
	Sweeps  map[string]string          `json:"sweeps"`  // the path of each key's sweep
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: snapshot WAGGLE DIRECTORY")
	}
	if err := snapshot(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func snapshot(ctx context.Context, binary, dir string) (err error) {
	var orders []order
	content, err := os.ReadFile(filepath.Join(dir, "sweeps.json"))
	if err == nil {
		err = json.Unmarshal(content, &orders)
	}
	if err != nil {
		return err
	}
	data, err := os.MkdirTemp("", "waggle-snapshot-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(data)) }()
	database, err := localpg.Start(ctx, localpg.Config{Dir: data})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, database.Close(ctx)) }()

	r := recorder{binary: binary, database: database.URL, orders: orders, recording: recording{
		Answers: map[string]json.RawMessage{},
		Later:   map[string]json.RawMessage{},
		Sweeps:  map[string]string{},
	}}
	// The slow kernel leaves time to catch the running sweeps half done.
	if err := r.serve(r.runUntilKilled, "--workers", "1", "--kernel", "portable"); err != nil {
		return err
	}
	if err := r.serve(r.queue, "--workers", "0"); err != nil {
		return err
	}
	if err := dump(database.URL, filepath.Join(dir, "dump.sql")); err != nil {
		return err
	}
	if err := r.serve(r.finish); err != nil {
		return err
	}
	return r.write(filepath.Join(dir, "answers.json"))
}

// notSQL matches comments, blank lines and psql's own commands.
var notSQL = regexp.MustCompile(`(?m)^(--.*|\\.*|)\n`)

func dump(database, path string) error {
	cmd := exec.Command("pg_dump", "--inserts", "--no-owner", "--no-privileges", "--dbname", database)
	cmd.Stderr = os.Stderr
	sql, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("pg_dump: %w", err)
	}
	return os.WriteFile(path, notSQL.ReplaceAll(sql, nil), 0o644)
}

// write puts each answer on a line of its own.
func (r recording) write(path string) error {
	content, err := json.Marshal(r)
	if err != nil {
		return err
	}
	content = bytes.ReplaceAll(content, []byte(`,"/v1/`), []byte(",\n\"/v1/"))
	return os.WriteFile(path, append(content, '\n'), 0o644)
}
