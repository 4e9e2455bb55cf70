package backend

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/lib/spool"
	"waggle/internal/spec"
	"waggle/store"
)

// Standalone is the text of a spec that needs nothing that is stored. It must be discarded.
type Standalone struct {
	spool.Spool
	Refusal error // why a server of this release with an empty database would not take it, or nil
}

// StandaloneSpec writes out a sweep's spec with its graphs and points. A long text waits in a file, so that a slow
// client holds no slot.
func (b *Backend) StandaloneSpec(ctx context.Context, sweep store.Sweep) (*Standalone, error) {
	standalone := &Standalone{Spool: spool.Spool{Budget: &b.spooled}}
	if err := b.inGraphSlot(ctx, func() error {
		text, err := spec.Standalone(sweep.Spec, func(digest string) ([]byte, error) { return b.Store.Graph(ctx, digest) })
		if err != nil {
			return err
		}
		if standalone.Refusal = spec.CheckSize(text); standalone.Refusal == nil {
			_, standalone.Refusal = design.Read(text)
		}
		_, err = standalone.Write(text)
		return err
	}); err != nil {
		standalone.Discard()
		return nil, err
	}
	return standalone, nil
}
