// Package compute turns ranges of cells into pieces, and pieces into results, each cell by its own method. It reuses
// stored pieces, and adds what all methods share: the mean field's attractors, χ and the precision. Package method
// defines its words.
package compute
