package store

import (
	"context"
	"log/slog"
	"strings"
)

// RiverLogger is the store's logger, with all but River's unexpected errors lowered to the debug level.
// Cancelling and stopping are ordinary here, and the store reports setbacks itself.
func (s *Store) RiverLogger() *slog.Logger {
	return slog.New(riverHandler{Handler: s.logger.Handler(), setbacks: s.setbacks})
}

type riverHandler struct {
	slog.Handler
	setbacks *setbacks
}

func (h riverHandler) Handle(ctx context.Context, record slog.Record) error {
	if record.Level < slog.LevelError || ctx.Err() != nil || interrupted(record) || h.setbacks.current().err != nil {
		record.Level = slog.LevelDebug
	}
	if !h.Enabled(ctx, record.Level) {
		return nil
	}
	return h.Handler.Handle(ctx, record)
}

func (h riverHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return riverHandler{Handler: h.Handler.WithAttrs(attrs), setbacks: h.setbacks}
}

// interrupted reads the text, because River logs most errors as strings.
func interrupted(record slog.Record) (found bool) {
	for attr := range record.Attrs {
		found = found || strings.Contains(attr.Value.String(), context.Canceled.Error())
	}
	return found
}
