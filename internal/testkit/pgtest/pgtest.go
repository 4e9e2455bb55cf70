// Package pgtest gives each test a database of its own on a real Postgres.
package pgtest

import (
	"context"
	"crypto/rand"
	"errors"
	"log"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"waggle/internal/host/localpg"
)

var serverURL string

// Main runs a package's tests beside a private Postgres. Call it from TestMain.
// WAGGLE_POSTGRES_BIN chooses its programs, as it does for Waggle.
func Main(m *testing.M) {
	dir, err := os.MkdirTemp("", "waggle-test-")
	if err != nil {
		log.Fatal(err)
	}
	server, err := localpg.Start(context.Background(), localpg.Config{Dir: dir, Bin: os.Getenv("WAGGLE_POSTGRES_BIN")})
	if err != nil {
		log.Fatal(err)
	}
	serverURL = server.URL
	m.Run()
	if err := errors.Join(server.Close(context.Background()), os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
}

// Database is the URL of a database.
type Database string

// New creates an empty database, with any options of CREATE DATABASE.
func New(t testing.TB, options ...string) Database {
	name := "test_" + strings.ToLower(rand.Text())
	Database(serverURL).Exec(t, "CREATE DATABASE "+name+" "+strings.Join(options, " "))
	return Database(strings.Replace(serverURL, "/postgres?", "/"+name+"?", 1))
}

func (d Database) with(t testing.TB, use func(*pgx.Conn) error) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), string(d))
	if err == nil {
		err = errors.Join(use(conn), conn.Close(t.Context()))
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Exec runs statements.
func (d Database) Exec(t testing.TB, sql string) {
	t.Helper()
	d.with(t, func(conn *pgx.Conn) error {
		_, err := conn.Exec(t.Context(), sql)
		return err
	})
}

// Int runs a query for one number.
func (d Database) Int(t testing.TB, sql string) (n int) {
	t.Helper()
	d.with(t, func(conn *pgx.Conn) error { return conn.QueryRow(t.Context(), sql).Scan(&n) })
	return n
}

// Eventually waits for a condition. The deadline only ends a test that would hang.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("still waiting until " + what)
		}
	}
}
