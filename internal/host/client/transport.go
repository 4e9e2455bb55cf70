package client

import (
	"net"
	"net/http"
	"net/url"
	"strings"
)

// transport has no limit on the time of an answer, and uses a proxy only for other machines.
var transport = func() *http.Transport {
	t := http.DefaultTransport.(*http.Transport).Clone()
	t.Proxy = func(r *http.Request) (*url.URL, error) {
		if isThisMachine(r.URL.Hostname()) {
			return nil, nil
		}
		return http.ProxyFromEnvironment(r)
	}
	return t
}()

// isThisMachine knows more names than net/http, which would send the token for 0.0.0.0 or LOCALHOST to a proxy.
func isThisMachine(host string) bool {
	host = strings.TrimSuffix(strings.ToLower(host), ".")
	ip := net.ParseIP(host)
	return host == "" || host == "localhost" || strings.HasSuffix(host, ".localhost") || ip.IsLoopback() || ip.IsUnspecified()
}
