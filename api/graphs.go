package api

import (
	"context"
	"io"
	"net/http"

	"waggle/api/internal/backend"
	"waggle/api/internal/problem"
	"waggle/internal/host/contract"
	"waggle/internal/lib/graphfile"
)

func (s *server) GetGraph(w http.ResponseWriter, r *http.Request, digest string, p contract.GetGraphParams) {
	s.respond(w, r, backend.RequestTimeout, func(ctx context.Context) error {
		format := contract.Format(valueOr(p.Format, string(contract.FormatJSON)))
		if format != contract.FormatJSON && format != contract.FormatCsv {
			return problem.New(http.StatusBadRequest, "format must be json or csv")
		}
		headers := tableHeaders(format, digest[:min(len(digest), 12)], "graph")
		return s.backend.DeliverGraph(ctx, w, headers, digest, func(g *graphfile.Graph, w io.Writer) error {
			if format == contract.FormatCsv {
				return g.WriteCSV(w)
			}
			return g.WriteJSON(w)
		})
	})
}
