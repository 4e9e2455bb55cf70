openapi: 3.1.0
info:
  title: Waggle
  version: "1"
  license: {name: MIT, identifier: MIT}
  description: >-
    Parameter sweeps of collective decision-making models. Submit a spec, wait, and fetch a table.
    A number that does not exist is `null`. Errors are RFC 9457 problem documents.
    If the server has a token, send `Authorization: Bearer TOKEN` to every route but `/healthz` and `/readyz`.
servers:
  - url: /
security:
  - token: []
  - {}
paths:
  /v1/sweeps:
    post:
      operationId: submitSweep
      summary: Submit a sweep
      description: The body is read as JSON whatever its Content-Type, in UTF-8 or UTF-16, up to 1 MiB.
      parameters:
        - {name: dry_run, in: query, schema: {type: boolean}, description: Check the spec and estimate its cost. Nothing is stored.}
        - name: Idempotency-Key
          in: header
          schema: {type: string, maxLength: 255}
          description: A repeated request with this key gets the first one's sweep, or 409 if its spec differs.
      requestBody: {$ref: "#/components/requestBodies/Spec"}
      responses:
        "202":
          description: The sweep is stored and will run.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Sweep"}}
        "200":
          description: The estimate of a dry run.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Estimate"}}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listSweeps
      summary: List sweeps, newest first
      parameters:
        - {name: cursor, in: query, schema: {type: string}, description: The `next` of the page before.}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, default: 50}, description: Sweeps on a page. More than 200 gives 200.}
        - {name: active, in: query, schema: {type: boolean}, description: Only sweeps that are queued or running.}
      responses:
        "200":
          description: A page of sweeps.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SweepList"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}:
    get:
      operationId: getSweep
      summary: Get a sweep's state and progress
      parameters:
        - $ref: "#/components/parameters/id"
        - name: wait
          in: query
          schema: {type: number, format: double, minimum: 0}
          description: Hold the answer until the sweep ends, for at most this many seconds, and never more than 600.
      responses:
        "200": {$ref: "#/components/responses/Sweep"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteSweep
      summary: Delete a sweep, its results and its jobs
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: It is deleted.}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cancel:
    post:
      operationId: cancelSweep
      summary: Cancel a sweep
      description: What is finished stays readable. A sweep that has ended keeps its state.
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200": {$ref: "#/components/responses/Sweep"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/results:
    get:
      operationId: getResults
      summary: Get the results, a row per cell
      description: Works while the sweep runs too. The rows are final if `state` is.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/format"
        - {name: settling, in: query, schema: {$ref: "#/components/schemas/Settling"}, description: "The rule for `t_ss`, and so for `psi` and `chi`."}
        - {name: x, in: query, schema: {type: string}, description: The column along a figure. The default is the axis with the most values.}
        - {name: "y", in: query, schema: {type: string, default: chi}, description: The column up a figure.}
      responses:
        "200":
          description: The table.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Results"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/trajectories:
    get:
      operationId: getTrajectories
      summary: Get realizations of a cell, and its mean-field solution
      description: They are recomputed from the seed, so they are the ones that the table counts. A sweep of a later `engine_version` than this server's gives 409.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
        - {name: first, in: query, schema: {type: integer, minimum: 0, default: 0}, description: The index of the first realization.}
        - {name: count, in: query, schema: {type: integer, minimum: 1, default: 5}, description: "How many, as far as the cell has them."}
      responses:
        "200":
          description: The state at each bin edge, from 0 to `t_max`.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Trajectories"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/distribution:
    get:
      operationId: getDistribution
      summary: Get the distribution of each population of a cell on the plateau
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: The state at the ends of the plateau's bins, over the finished realizations.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Distribution"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/fixed-points:
    post:
      operationId: findFixedPoints
      summary: Find the mean-field fixed points of a spec
      description: Answers at once and stores nothing. With exactly one axis it also locates the bifurcations.
      parameters:
        - $ref: "#/components/parameters/format"
        - {name: x, in: query, schema: {type: string}, description: The axis along a figure. The default is the one with the most values.}
        - {name: "y", in: query, schema: {type: string}, description: "The fraction up a figure, such as `f_1`. The default is the best option's."}
      requestBody: {$ref: "#/components/requestBodies/Spec"}
      responses:
        "200":
          description: A row per fixed point.
          content:
            application/json: {schema: {$ref: "#/components/schemas/FixedPoints"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /healthz:
    get:
      operationId: getHealth
      summary: Check that the process lives
      security: []
      responses:
        "200": {description: It does., content: {text/plain: {}}}
  /readyz:
    get:
      operationId: getReadiness
      summary: Check that the database answers
      security: []
      responses:
        "200": {description: It does., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      operationId: getMetrics
      summary: Get metrics for Prometheus
      responses:
        "200": {description: The metrics., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.yaml:
    get:
      operationId: getContract
      summary: Get this contract
      responses:
        "200": {description: The contract., content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}, description: The sweep's `id`.}
    cell: {name: cell, in: path, required: true, schema: {type: integer, minimum: 0}, description: The `cell` of a result row.}
    format:
      name: format
      in: query
      schema: {$ref: "#/components/schemas/Format"}
      description: "`csv` has the columns of `json`, `table` is text for people, and the rest are figures."
  requestBodies:
    Spec:
      required: true
      content:
        application/json: {schema: {$ref: "#/components/schemas/Spec"}}
  responses:
    Sweep:
      description: The sweep.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Sweep"}}
    Problem:
      description: An error.
      content:
        application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
  schemas:
    Format: {type: string, enum: [json, csv, table, svg, png, pdf], default: json}
    Settling: {type: string, enum: [fluctuation, band], default: fluctuation}
    State: {type: string, enum: [queued, running, succeeded, failed, cancelled]}
    Spec:
      type: object
      x-go-type: json.RawMessage
      description: A sweep. A cell is one combination of the axes' values with one response.
      required: [parameters]
      additionalProperties: false
      properties:
        name: {type: string, maxLength: 200, description: For people.}
        model: {type: string, enum: [les, quality_weighted, value_sensitive, best_of_n, generic], default: les}
        parameters:
          type: object
          description: >-
            The model's parameters. `quality` is a list, and its length is the number of options.
            Other per-option parameters take a list or one number, and `quality_1` names one option's value.
          additionalProperties:
            oneOf: [{type: number}, {type: array, items: {type: number}}]
        vary:
          type: object
          description: An axis for each parameter to vary, or for `threshold` or `steepness`. An axis is a list or a range. Axes multiply.
          additionalProperties:
            oneOf: [{type: array, items: {type: number}}, {$ref: "#/components/schemas/Range"}]
        responses:
          type: array
          items: {$ref: "#/components/schemas/Response"}
          description: The default is the paper's four curves. The linear response is always there, once, and first.
        realizations: {type: integer, minimum: 1, maximum: 1000000000, default: 1000, description: "Of each cell, or the most under `precision`."}
        t_max: {type: number, default: 500, description: The duration of a realization.}
        bin_width: {type: number, default: 1, description: The widest that a bin may be.}
        plateau: {type: number, maximum: 1, default: 0.2, description: "The share of the bins, at the end, over which the final state is measured."}
        band: {type: number, maximum: 1, default: 0.1, description: The tolerance of the `band` settling rule.}
        seed: {type: integer, minimum: 0, description: "Below 2⁶⁴. If it is left out, one is drawn and reported."}
        precision:
          type: object
          description: '`{"chi": 0.01}` runs each point until every χ in it has that relative standard error.'
          required: [chi]
          properties:
            chi: {type: number, maximum: 1}
    Range:
      type: object
      description: An axis with either `step` or `count`. Both ends are included, unless the steps miss `to`.
      required: [from, to]
      additionalProperties: false
      properties:
        from: {type: number}
        to: {type: number}
        step: {type: number}
        count: {type: integer, minimum: 1}
        scale: {type: string, enum: [linear, log], default: linear, description: Goes with `count`.}
    Response:
      type: object
      description: The strength σ(f) of the stop signal that a fraction f sends.
      required: [type]
      additionalProperties: false
      properties:
        type: {type: string, enum: [linear, sigmoid, bounded_sigmoid, piecewise]}
        threshold: {type: number, minimum: 0, maximum: 1, description: x₀ of a sigmoid.}
        steepness: {type: number, minimum: 0, maximum: 1000000, description: a of a sigmoid.}
        points:
          type: array
          description: "The pairs [f, σ] of a piecewise response, from f = 0 to f = 1."
          items: {type: array, items: {type: number}, minItems: 2, maxItems: 2}
        label: {type: string, maxLength: 80, description: Its name in tables and figures.}
    Sweep:
      type: object
      required: [id, name, state, spec, cells, progress, error, created_at, started_at, finished_at, engine_version]
      properties:
        id: {type: string}
        name: {type: string}
        state: {$ref: "#/components/schemas/State"}
        spec: {$ref: "#/components/schemas/Spec"}
        cells: {type: integer}
        progress: {$ref: "#/components/schemas/Progress"}
        error: {type: [string, "null"], description: Why it failed.}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        engine_version: {type: integer, description: A seed gives the same numbers under the same version.}
    Progress:
      type: object
      required: [realizations_done, realizations_total, realizations_reused, fraction, eta_seconds]
      properties:
        realizations_done: {type: integer, format: int64}
        realizations_total: {type: integer, format: int64, description: Under `precision` it falls as points stop.}
        realizations_reused: {type: integer, format: int64, description: Those of the done that were already stored.}
        fraction: {type: number, format: double, minimum: 0, maximum: 1}
        eta_seconds: {type: [number, "null"], format: double, description: At the recent pace. Under `precision` it assumes that no more points stop early.}
    SweepList:
      type: object
      required: [sweeps, next]
      properties:
        sweeps: {type: array, items: {$ref: "#/components/schemas/Sweep"}}
        next: {type: [string, "null"], description: The `cursor` of the next page.}
    Estimate:
      type: object
      description: The cost with nothing reused and no point stopping early.
      required: [cells, realizations_total, events, core_seconds, spec]
      properties:
        cells: {type: integer}
        realizations_total: {type: integer, format: int64}
        events: {type: number, format: double, description: From the mean-field paths of up to 32 cells.}
        core_seconds: {type: number, format: double, description: "A rough time on one core, with this server's kernel."}
        spec: {$ref: "#/components/schemas/Spec"}
    Results:
      type: object
      required: [state, settling, columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        settling: {$ref: "#/components/schemas/Settling"}
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/ResultRow"}}
    ResultRow:
      type: object
      description: Also has a column for each parameter, such as `quality_1`, and `p_lead_1` and so on, the share of the plateau that each option leads.
      required: [cell, response, response_type, threshold, steepness, realizations, f_best, f_best_sim, p_best, p_best_sem,
        t_ss, t_ss_sem, psi, psi_sem, chi, chi_sem, switching_share, late_share, warnings]
      additionalProperties: {type: [number, "null"]}
      properties:
        cell: {type: integer, description: "From 0. The response changes fastest, then the last axis."}
        response: {type: string, description: "The label, or a name such as `sigmoid(0.3,500)`."}
        response_type: {type: string}
        threshold: {type: [number, "null"], description: "If it is varied, every response's row has the point's value."}
        steepness: {type: [number, "null"], description: Like `threshold`.}
        realizations: {type: integer, description: Finished so far.}
        f_best: {type: [number, "null"], description: The leading fraction at the stable fixed point where a best option leads.}
        f_best_sim: {type: [number, "null"], description: The same from the simulation.}
        p_best: {type: [number, "null"], description: The share of the plateau that a best option leads.}
        p_best_sem: {type: [number, "null"], description: "Each `_sem` is a standard error, over realizations."}
        t_ss: {type: [number, "null"], description: The settling time.}
        t_ss_sem: {type: [number, "null"]}
        psi: {type: [number, "null"], description: "The performance, `f_best` · `p_best` / `t_ss`."}
        psi_sem: {type: [number, "null"]}
        chi: {type: [number, "null"], description: "`psi` over that of the linear response at the same point."}
        chi_sem: {type: [number, "null"]}
        switching_share: {type: [number, "null"], description: The share of realizations whose lead changes hands on the plateau.}
        late_share: {type: [number, "null"], description: The share that settle only on the plateau.}
        warnings:
          type: array
          description: Why a number is missing or cannot be trusted. CSV joins them with `;`. Later versions may add codes.
          items:
            type: string
            enum: [switching, t_max_too_short, no_best_fixed_point, zero_settling_time, no_baseline, baseline_t_max_too_short,
              fixed_points_incomplete, best_never_leads, single_realization, precision_not_reached, not_run]
    Trajectories:
      type: object
      required: [columns, rows]
      properties:
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/TrajectoryRow"}}
    TrajectoryRow:
      type: object
      description: Also has `f_1` and so on, the fraction on each option.
      required: [source, realization, t, f_0]
      additionalProperties: {type: number, minimum: 0, maximum: 1}
      properties:
        source: {type: string, enum: [simulation, mean_field]}
        realization: {type: [integer, "null"]}
        t: {type: number}
        f_0: {type: number, minimum: 0, maximum: 1, description: The uncommitted fraction.}
    Distribution:
      type: object
      required: [state, columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/DistributionRow"}}
    DistributionRow:
      type: object
      description: One for each count up to 200 agents. Larger swarms get at most 201 classes of equal width, the last perhaps narrower.
      required: [population, f, probability]
      properties:
        population: {type: integer, description: "0 is the uncommitted, and 1 the first option."}
        f: {type: number, description: The middle of the class.}
        probability: {type: number, minimum: 0, maximum: 1}
    FixedPoints:
      type: object
      required: [columns, complete, warnings, rows]
      properties:
        columns: {type: array, items: {type: string}}
        complete: {type: boolean, description: False if points or bifurcations may be missing.}
        warnings:
          type: array
          description: Why it is not complete.
          items: {type: string, enum: [search_limit, continuum, bifurcations_skipped]}
        bifurcations: {type: array, items: {$ref: "#/components/schemas/Bifurcation"}, description: Only with exactly one axis.}
        rows: {type: array, items: {$ref: "#/components/schemas/FixedPointRow"}}
    FixedPointRow:
      type: object
      description: Also has a column for each parameter, and `f_1` and so on.
      required: [cell, response, response_type, threshold, steepness, f_0, stable, unstable_directions, max_real_eigenvalue, complete]
      additionalProperties: {type: number}
      properties:
        cell: {type: integer}
        response: {type: string}
        response_type: {type: string}
        threshold: {type: [number, "null"]}
        steepness: {type: [number, "null"]}
        f_0: {type: number, description: The uncommitted fraction.}
        stable: {type: boolean, description: Every eigenvalue has a negative real part.}
        unstable_directions: {type: integer}
        max_real_eigenvalue: {type: [number, "null"]}
        complete: {type: boolean, description: The cell has no fixed points but those listed.}
    Bifurcation:
      type: object
      required: [response, parameter, value, kind]
      properties:
        response: {type: string}
        parameter: {type: string}
        value: {type: number}
        kind: {type: string, enum: [fold, pitchfork, transcritical, hopf]}
    Problem:
      type: object
      description: >-
        400 is for a body that is not JSON or a query that cannot be read, 401 and 403 for access, 404 for an unknown sweep or cell,
        409 for a conflict, 413 for too large a body, 422 for a spec or request that is wrong or past a limit, and 503 for a passing outage.
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        line: {type: integer, description: Where the body stops being JSON., x-go-type-skip-optional-pointer: true}
        column: {type: integer, x-go-type-skip-optional-pointer: true}
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}, description: Every fault of a 422., x-go-type-skip-optional-pointer: true}
    Fault:
      type: object
      required: [pointer, detail]
      properties:
        pointer: {type: string, description: A JSON pointer into the spec. It is empty for the request as a whole.}
        detail: {type: string}
