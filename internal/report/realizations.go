package report

import (
	"fmt"

	"waggle/internal/table"
)

// DescribeSample says in a sentence how many of a cell's realizations are shown.
func DescribeSample(size, counted int) string {
	if size == counted {
		return fmt.Sprintf("The %s that the results count.", table.Counted(counted, "realization"))
	}
	return fmt.Sprintf("%s of the %s that the results count.", table.Grouped(size), table.Counted(counted, "realization"))
}
