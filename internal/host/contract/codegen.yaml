package: contract
output: contract.gen.go
generate:
  models: true
  chi-server: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  # Specs have a reader of their own, and tables are streamed.
  exclude-schemas: [ModelName, TypedModel, Space, Expression, Range, Response, Results, ResultRow, Trajectories, TrajectoryRow,
    Realizations, RealizationRow, TimeCourse, TimeCourseRow, Distribution, DistributionRow,
    Snapshot, AgentRow, LinkRow,
    FixedPoints, FixedPointRow, Bifurcation, Graph, Variant, PointColumns, PointValue]
compatibility:
  always-prefix-enum-values: true
