package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// rlimitLeft is how much more the process may map, or 0 for no limit. Go maps over a gigabyte at its start.
func rlimitLeft() (left int64) {
	var mapped, data, other int64 // in pages, and 0 without /proc
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &mapped, &other, &other, &other, &other, &data)
	}
	for resource, pages := range map[int]int64{unix.RLIMIT_AS: mapped, unix.RLIMIT_DATA: data} {
		var limit unix.Rlimit
		err := unix.Getrlimit(resource, &limit)
		if bytes := orNone(limit.Cur, err); bytes > 0 {
			if rest := max(MiB, bytes-pages*int64(os.Getpagesize())); left == 0 || rest < left {
				left = rest
			}
		}
	}
	return left
}
