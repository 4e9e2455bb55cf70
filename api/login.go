package api

import (
	"context"
	"net/http"
	"strings"

	"waggle/api/web"
)

const loginPath = "/login"

const sessionDays = 30

// login trades the token for a cookie.
func (s *server) login(_ context.Context, w http.ResponseWriter, r *http.Request) error {
	r.Body = http.MaxBytesReader(w, r.Body, 1<<16)
	next, session := r.PostFormValue("next"), digest(strings.TrimSpace(r.PostFormValue("token")))
	// Browsers read //host and /\host as other sites, and drop control characters first.
	unsafe := func(c rune) bool { return c == '\\' || c <= ' ' }
	if !strings.HasPrefix(next, "/") || strings.Contains(next, "//") || strings.ContainsFunc(next, unsafe) {
		next = "/"
	}
	if !s.Access.matches(session) {
		return web.RefuseToken(w, next)
	}
	http.SetCookie(w, &http.Cookie{
		Name: sessionCookie, Value: session, Path: "/", MaxAge: sessionDays * 24 * 3600,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: web.Scheme(r) == "https",
	})
	http.Redirect(w, r, next, http.StatusSeeOther)
	return nil
}
