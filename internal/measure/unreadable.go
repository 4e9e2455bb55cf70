package measure

import "errors"

// Unreadable reports whether an error is that of a stored tally or histogram in no format that this version knows.
func Unreadable(err error) bool { return errors.Is(err, errCorrupt) }
