package sweep

import (
	"errors"

	"waggle/internal/measure"
)

// Unreadable reports whether an error is that of a stored piece in no format that this version knows.
func Unreadable(err error) bool {
	return errors.Is(err, errCorruptSolution) || measure.Unreadable(err)
}
