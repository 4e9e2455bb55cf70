//go:build !linux && !darwin

package api

import (
	"net"
	"net/http"
)

// ConnState is for the http.Server's field of that name. This system has no limit on a socket's unsent data to set.
func ConnState(net.Conn, http.ConnState) {}
