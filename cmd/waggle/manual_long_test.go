//go:build unix && long

package main

import "testing"

func TestLongRecipes(t *testing.T) {
	t.Parallel()
	followPage(t, "recipes.md")
}
