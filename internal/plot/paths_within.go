package plot

import (
	"context"

	"waggle/internal/sweep"
)

// TrajectoriesWithin is Trajectories for a caller that may give up. A portrait searches the mean field.
func TrajectoriesWithin(ctx context.Context, t *sweep.Trajectories, o Options) (*Figure, error) {
	if o.Figure == portraitKind {
		return trajectoryPortrait(ctx, t)
	}
	return Trajectories(t, o)
}
