//go:build unix && long

package main

import "testing"

func TestLongTheReadmesFiveTasksAtFullSize(t *testing.T) {
	t.Parallel()
	checkFiveTasks(t)
}
