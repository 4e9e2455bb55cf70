// Package plot turns Waggle's tables into figures, which package chart then draws. It neither simulates nor solves:
// each function takes what has been computed and the user's Options, and returns a chart.Figure or a refusal.
//
// In a sweep's grid, a "point" is one value of every axis, and has a cell for each response. A "place" is an index
// into the values of an axis. Where a figure has no room for all places, a "rank" counts among those that it shows.
package plot
