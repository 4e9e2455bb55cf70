package waggle

// Version is that of the release. The Python module, CITATION.cff and the changelog have the same, as a test checks.
const Version = "0.3.0"
