package spec

const MaxValues = maxValues
