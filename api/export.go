package api

import (
	"context"
	"fmt"
	"io"
	"net/http"

	"waggle/api/internal/backend"
	"waggle/internal/compute"
	"waggle/internal/host/archive"
	"waggle/internal/measure"
	"waggle/internal/render"
)

func (s *server) ExportSweep(w http.ResponseWriter, r *http.Request, id string) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		status, stored, err := s.backend.Load(ctx, id)
		if err != nil {
			return err
		}
		contents := archive.Contents{Status: present(status)}
		if contents.Written, err = s.Store.Written(ctx, status.ID); err != nil {
			return err
		}
		standalone, err := s.backend.StandaloneSpec(ctx, status)
		if err != nil {
			return err
		}
		defer standalone.Discard()
		contents.Spec, contents.Refusal = standalone, standalone.Refusal

		w.Header().Set("Content-Type", archive.ContentType)
		w.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", archive.FileName(contents.Status)))
		return stream(r.Context(), w, func(ctx context.Context, w io.Writer) error {
			contents.Results = render.Sweep{Spec: stored, Under: func(rule measure.Rule) compute.Results {
				return s.backend.Store.Results(ctx, status.ID, stored, rule, stored.All())
			}}
			// A sweep that is deleted meanwhile gives rows with no realizations, and no error.
			contents.Confirm = func() error {
				_, err := s.Store.Sweep(ctx, status.ID)
				return err
			}
			return archive.Write(w, contents)
		})
	})
}
