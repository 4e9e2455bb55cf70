package api

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"waggle/api/internal/problem"
)

// Access says who may use the server.
type Access struct {
	// Token guards all but the health routes, unless it is empty.
	Token string
	// Without a token, only loopback names and these Hosts are answered, which
	// defeats DNS rebinding. AnyAddress adds IP addresses, which cannot be rebound.
	Hosts      []string
	AnyAddress bool
}

const sessionCookie = "waggle_session"

// digest hides a secret's length from the comparison, and the token from the cookie.
func digest(secret string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(sessionCookie))
	return hex.EncodeToString(mac.Sum(nil))
}

func (a Access) matches(digested string) bool {
	return hmac.Equal([]byte(digested), []byte(digest(a.Token)))
}

// check returns nil if a request may go on.
func (a Access) check(r *http.Request) error {
	if r.URL.Path == "/healthz" || r.URL.Path == "/readyz" {
		return nil
	}
	scheme, bearer, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if a.Token != "" && strings.EqualFold(scheme, "Bearer") && a.matches(digest(strings.TrimSpace(bearer))) {
		return nil
	}
	if a.Token == "" && !a.knowsHost(r.Host) {
		return problem.New(http.StatusForbidden,
			"without a token this server answers only to its own host names; add others with --allow-host")
	}
	if a.Token != "" && (r.URL.Path != loginPath || r.Method != http.MethodPost) {
		if cookie, err := r.Cookie(sessionCookie); err != nil || !a.matches(cookie.Value) {
			return problem.New(http.StatusUnauthorized, "this server needs its token, as Authorization: Bearer TOKEN")
		}
	}
	if fromAnotherSite(r) {
		return problem.New(http.StatusForbidden, "pages of other sites may not use this server")
	}
	return nil
}

func (a Access) knowsHost(hostPort string) bool {
	host := strings.TrimSuffix((&url.URL{Host: hostPort}).Hostname(), ".")
	if address, err := netip.ParseAddr(host); err == nil && (a.AnyAddress || address.IsLoopback()) {
		return true
	}
	isHost := func(known string) bool { return strings.EqualFold(known, host) }
	return isHost("localhost") || slices.ContainsFunc(a.Hosts, isHost)
}

// fromAnotherSite is stricter than http.CrossOriginProtection, because a GET here
// can cost real work. Following a link is allowed: the other site reads nothing.
func fromAnotherSite(r *http.Request) bool {
	switch r.Header.Get("Sec-Fetch-Site") {
	case "same-origin", "none":
		return false
	case "":
		origin, err := url.Parse(r.Header.Get("Origin"))
		return r.Header.Get("Origin") != "" && (err != nil || origin.Host != r.Host)
	}
	return r.Method != http.MethodGet || r.Header.Get("Sec-Fetch-Dest") != "document"
}

func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := s.Access.check(r)
		if err == nil {
			next.ServeHTTP(w, r)
			return
		}
		if problem.Explain(err).Status == http.StatusUnauthorized {
			w.Header().Set("WWW-Authenticate", "Bearer")
		}
		s.fail(w, r, err)
	})
}

func secureHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cache-Control", "no-store")
		h.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data: blob:; style-src 'unsafe-inline'; "+
			"form-action 'self'; frame-ancestors 'none'; base-uri 'none'")
		next.ServeHTTP(w, r)
	})
}
