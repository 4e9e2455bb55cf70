package api

import (
	"net/http"
	"strings"

	"waggle/api/internal/problem"
	"waggle/internal/host/contract"
	"waggle/internal/host/describe"
	"waggle/internal/spec"
)

func (s *server) ListModels(w http.ResponseWriter, _ *http.Request) {
	_ = writeJSON(w, http.StatusOK, describe.Models()) // it cannot fail
}

func (s *server) GetModel(w http.ResponseWriter, r *http.Request, name string) {
	text, found := spec.TypedForm(name)
	if !found {
		known := strings.Join(describe.ModelNames(), ", ")
		s.fail(w, r, problem.New(http.StatusNotFound, "no such model; choose from %s", known))
		return
	}
	writeBody(w, contract.FormatJSON.ContentType(), text)
}
