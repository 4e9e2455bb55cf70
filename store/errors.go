package store

import (
	"errors"
	"fmt"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// cause is a kind of setback.
type cause struct {
	name   string   // in metrics, and between processes
	states []string // the SQLSTATEs of this kind start with one of these
	words  string   // for users
}

var (
	noAnswer = cause{name: "no_answer", states: []string{"08", "57", "25P03"}, words: "the database is not answering"}
	// causes has the narrower SQLSTATEs first.
	causes = []cause{
		{name: "disk_full", states: []string{"53100"}, words: "the database's disk is full"},
		{name: "out_of_memory", states: []string{"53200"}, words: "the database is out of memory"},
		{name: "no_connections", states: []string{"53300"}, words: "the database has no connections left"},
		{name: "no_resources", states: []string{"53"}, words: "the database has run out of resources"},
		{name: "read_only", states: []string{"25006"}, words: "the database is read-only"},
		{name: "statement_cancelled", states: []string{"57014"}, words: "the database's statement_timeout is too short"},
		noAnswer,
	}
)

// causeOf reports whether an error is a setback, and of which kind.
func causeOf(err error) (cause, bool) {
	if err == nil {
		return cause{}, false
	}
	if StalePlan(err) { // the pool has been reset, so the next call prepares its statement anew
		return noAnswer, true
	}
	if state := sqlState(err); state != "" {
		for _, c := range causes {
			for _, prefix := range c.states {
				if strings.HasPrefix(state, prefix) {
					return c, true
				}
			}
		}
		return cause{}, false
	}
	_, network := errors.AsType[net.Error](err)
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	closed := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)
	return noAnswer, network || connecting || closed || pgconn.SafeToRetry(err)
}

func sqlState(err error) string {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return pgErr.Code
	}
	return ""
}

// Unavailable reports whether an error is a setback, so that the same call may work later.
//
// Give it only the errors of calls to the database. pgx returns a bare context.DeadlineExceeded when it gets no
// connection in time, so that counts as a setback, and a computation that times out must word its own error.
func Unavailable(err error) bool {
	_, setback := causeOf(err)
	return setback
}

// Describe words an error for users, without the SQL and addresses that the database's own messages have.
func Describe(err error) string {
	if c, setback := causeOf(err); setback {
		return c.words
	}
	if state := sqlState(err); state != "" {
		return fmt.Sprintf("the database refused it (SQLSTATE %s)", state)
	}
	return err.Error()
}
