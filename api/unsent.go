//go:build linux || darwin

package api

import (
	"net"
	"net/http"

	"golang.org/x/sys/unix"
)

// ConnState is for the http.Server's field of that name. It keeps little unsent data in a new connection's socket.
//
// The system otherwise takes megabytes, and lets a write go on only once a third of them have left. A client that
// reads some kilobytes a second would then look like one that has stopped. Data in flight is not limited.
func ConnState(conn net.Conn, state http.ConnState) {
	const mostUnsent = 32 << 10
	tcp, ok := conn.(*net.TCPConn)
	if !ok || state != http.StateNew {
		return
	}
	// Without the option the connection still works.
	if raw, err := tcp.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_NOTSENT_LOWAT, mostUnsent)
		})
	}
}
