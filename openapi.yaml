openapi: 3.1.0
info:
  title: Waggle
  version: "1"
  license: {name: MIT, identifier: MIT}
  description: >-
    Parameter sweeps of collective decision-making models. Submit a spec, wait, and fetch a table.
    A number that does not exist is `null`. Errors are RFC 9457 problem documents.
    An unknown query parameter is ignored, unless it is a near miss of a known one.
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
      description: The body is read as JSON whatever its Content-Type, in UTF-8 or UTF-16, up to 1 MiB, or 128 MiB with `points` and with the `links` and `agents` of a graph. It may have comments and trailing commas.
      parameters:
        - {name: dry_run, in: query, schema: {type: boolean}, description: "Check the spec, expand its transitions and estimate its cost. Nothing is stored."}
        - {name: source, in: query, schema: {type: string, maxLength: 200}, description: "The name of the spec's file, for the `title`."}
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
        - {name: search, in: query, schema: {type: string}, description: "Only sweeps with each of these words in their id, source or spec, in any case."}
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
        - $ref: "#/components/parameters/settling"
        - name: ratio
          in: query
          schema: {type: string}
          description: >-
            A measure, such as `t_quorum`. It adds the columns `ratio` and `ratio_sem`: that measure over the first variant's at the same
            point, or with no variants over the linear response's. A figure then shows the ratio.
        - {name: figure, in: query, schema: {type: string}, description: "`curves`, `map` or `scatter`. The default is a scatter for `points`, and a map if two axes have many values."}
        - {name: x, in: query, schema: {type: string}, description: The column along a figure. The default is the axis with the most values.}
        - {name: "y", in: query, schema: {type: string}, description: "The column up a figure: a measure, by default `chi`, or the second parameter of a map or a scatter."}
        - {name: z, in: query, schema: {type: string}, description: The column that colours a map or a scatter.}
        - {name: by, in: query, schema: {type: string}, description: "The axis that gives the curves, or `response` or `variant`. The default is the variants, or else the responses."}
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/xscale"
        - $ref: "#/components/parameters/yscale"
        - $ref: "#/components/parameters/xlim"
        - $ref: "#/components/parameters/ylim"
        - $ref: "#/components/parameters/zlim"
        - $ref: "#/components/parameters/zlabel"
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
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
  /v1/sweeps/{id}/export:
    get:
      operationId: exportSweep
      summary: Get a sweep as one archive
      description: >-
        A zip file with the spec, complete with its seed and any graph or points, the versions, the tables of results, and how to run it again.
        `cautions` in its `sweep.json`, and the top of its `README.txt`, say if the sweep is unfinished or of an earlier engine version.
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: The archive, sent as its tables are read.
          content:
            application/zip: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/trajectories:
    get:
      operationId: getTrajectories
      summary: Get the paths of realizations of a cell, and its mean-field solution
      description: They are recomputed from the seed, so they are the ones that the results count. An exact sweep has none.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/first"
        - {name: count, in: query, schema: {type: integer, minimum: 1, default: 5}, description: "How many, as far as the cell has them."}
        - {name: figure, in: query, schema: {type: string}, description: "`portrait` draws two options against each other, over the flow."}
        - $ref: "#/components/parameters/populations"
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/xscale"
        - $ref: "#/components/parameters/yscale"
        - $ref: "#/components/parameters/xlim"
        - $ref: "#/components/parameters/ylim"
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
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
  /v1/sweeps/{id}/cells/{cell}/realizations:
    get:
      operationId: getRealizations
      summary: Get the measures of each realization of a cell
      description: They are recomputed from the seed, and average to the cell's row of the results. The figure is a histogram. An exact sweep has none.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/first"
        - $ref: "#/components/parameters/count"
        - $ref: "#/components/parameters/settling"
        - {name: x, in: query, schema: {type: string}, description: "The column of the histogram. The default is `t_quorum`, or `t_ss` with no quorum."}
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/xscale"
        - $ref: "#/components/parameters/yscale"
        - $ref: "#/components/parameters/xlim"
        - $ref: "#/components/parameters/ylim"
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
      responses:
        "200":
          description: A row per realization.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Realizations"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/time-course:
    get:
      operationId: getTimeCourse
      summary: Get the mean and the spread of a cell's realizations through time
      description: It is of the realizations that the results count, each run to `t_max`, or else exact, in an exact sweep.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/count"
        - $ref: "#/components/parameters/populations"
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/xscale"
        - $ref: "#/components/parameters/yscale"
        - $ref: "#/components/parameters/xlim"
        - $ref: "#/components/parameters/ylim"
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
      responses:
        "200":
          description: A row per bin edge and population.
          content:
            application/json: {schema: {$ref: "#/components/schemas/TimeCourse"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/distribution:
    get:
      operationId: getDistribution
      summary: Get the distribution of each population of a cell
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/populations"
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/xscale"
        - $ref: "#/components/parameters/yscale"
        - $ref: "#/components/parameters/xlim"
        - $ref: "#/components/parameters/ylim"
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
      responses:
        "200":
          description: The state at the ends of the plateau's bins, over the finished realizations. Of an exact sweep, the stationary state.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Distribution"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/snapshot:
    get:
      operationId: getSnapshot
      summary: Get each agent's state and place, or the links, in one realization of a cell in space
      description: It is recomputed from the seed, so it is one that the results count. The figure has a panel for each time.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/realization"
        - {name: times, in: query, schema: {type: string}, description: "Times up to `t_max`, such as `0,10,100`. The default is 0, and a hundredth, a tenth and all of `t_max`."}
        - {name: links, in: query, schema: {type: boolean, default: false}, description: Gives the links in place of the agents.}
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
      responses:
        "200":
          description: A row per time and agent, or per time and link.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Snapshot"}}
            text/csv: {}
            text/plain: {}
            image/svg+xml: {}
            image/png: {}
            application/pdf: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/sweeps/{id}/cells/{cell}/animation:
    get:
      operationId: getAnimation
      summary: Get one realization of a cell in space as a GIF
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/cell"
        - $ref: "#/components/parameters/realization"
        - {name: start, in: query, schema: {type: number, format: double, minimum: 0, default: 0}, description: The time of the first frame.}
        - {name: end, in: query, schema: {type: number, format: double}, description: "The time of the last. The default is `t_max`."}
        - {name: frames, in: query, schema: {type: integer, minimum: 2, maximum: 251}, description: "How many, evenly spaced in time. The default is 101, or as many as fit."}
        - {name: fps, in: query, schema: {type: number, format: double, minimum: 0.1, maximum: 50, default: 10}, description: The frames shown in a second.}
        - {name: format, in: query, schema: {type: string}, description: "Only `gif`, the default."}
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
      responses:
        "200":
          description: An endless loop, with the time above each frame.
          content:
            image/gif: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/graphs/{digest}:
    get:
      operationId: getGraph
      summary: Get a large graph that a stored spec names by its digest
      description: It is kept while any sweep uses it. A small graph stands in the spec itself.
      parameters:
        - {name: digest, in: path, required: true, schema: {type: string}, description: "The `digest` in a sweep's `space`."}
        - {name: format, in: query, schema: {type: string}, description: "`json`, the default, or `csv` with the columns `Source`, `Target` and `Type`."}
      responses:
        "200":
          description: The graph. As JSON it can be a spec's `space`. In CSV an agent with no link has a row with no target.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Graph"}}
            text/csv: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/points/{digest}:
    get:
      operationId: getPoints
      summary: Get a long list of points that a stored spec names by its digest
      description: It is kept while any sweep uses it. A short list stands in the spec itself.
      parameters:
        - {name: digest, in: path, required: true, schema: {type: string}, description: "The `digest` in a sweep's `points`."}
        - {name: format, in: query, schema: {type: string}, description: "`json`, the default, or `csv`."}
      responses:
        "200":
          description: The points. As JSON they can be a spec's `points`, and as CSV the file of `waggle run --points`.
          content:
            application/json: {schema: {$ref: "#/components/schemas/PointColumns"}}
            text/csv: {}
        default: {$ref: "#/components/responses/Problem"}
  /v1/fixed-points:
    post:
      operationId: findFixedPoints
      summary: Find the mean-field fixed points of a spec
      description: Answers at once and stores nothing. With one axis it also locates the bifurcations, and with two it names the regions.
      parameters:
        - $ref: "#/components/parameters/format"
        - {name: figure, in: query, schema: {type: string}, description: "`branches`, `phases` or `portrait`. The default follows from the axes."}
        - {name: x, in: query, schema: {type: string}, description: The axis along a figure. The default is the one with the most values.}
        - {name: "y", in: query, schema: {type: string}, description: "The fraction up a figure, by default the best option's, or the second axis of `phases`."}
        - {name: cell, in: query, schema: {type: integer, minimum: 0, default: 0}, description: The cell that a `portrait` shows.}
        - $ref: "#/components/parameters/scale"
        - $ref: "#/components/parameters/xscale"
        - $ref: "#/components/parameters/yscale"
        - $ref: "#/components/parameters/xlim"
        - $ref: "#/components/parameters/ylim"
        - $ref: "#/components/parameters/xlabel"
        - $ref: "#/components/parameters/ylabel"
        - $ref: "#/components/parameters/title"
        - $ref: "#/components/parameters/width"
        - $ref: "#/components/parameters/height"
        - $ref: "#/components/parameters/fontsize"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/strict"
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
  /v1/models:
    get:
      operationId: listModels
      summary: List the built-in models, with their parameters in words
      responses:
        "200":
          description: The models. The first is the default.
          content:
            application/json: {schema: {$ref: "#/components/schemas/ModelList"}}
        default: {$ref: "#/components/responses/Problem"}
  /v1/models/{name}:
    get:
      operationId: getModel
      summary: Get a built-in model as a typed one, to start from
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}, description: "The model's `name`, such as `les`."}
      responses:
        "200":
          description: A whole spec, which can be submitted as it is.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Spec"}}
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
      summary: Check that the database can be used
      description: A 503 names the cause, such as a full disk.
      security: []
      responses:
        "200": {description: It can., content: {text/plain: {}}}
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
    id: {name: id, in: path, required: true, schema: {type: string}, description: "The sweep's `id`, or its first four or more characters if no other starts so."}
    cell: {name: cell, in: path, required: true, schema: {type: integer, minimum: 0}, description: The `cell` of a result row.}
    format:
      name: format
      in: query
      schema: {$ref: "#/components/schemas/Format"}
      description: "`csv` has the columns of `json`, `table` is text for people, and the rest are figures."
    settling: {name: settling, in: query, schema: {$ref: "#/components/schemas/Settling"}, description: "The rule for `t_ss`, and so for `psi` and `chi`."}
    first: {name: first, in: query, schema: {type: integer, minimum: 0, default: 0}, description: The index of the first realization.}
    realization: {name: realization, in: query, schema: {type: integer, minimum: 0, default: 0}, description: The index of the realization.}
    count: {name: count, in: query, schema: {type: integer, minimum: 1}, description: How many realizations. The default is all that the results count.}
    populations: {name: "y", in: query, schema: {type: string}, description: "The populations or states in a figure, such as `f_1,U`."}
    scale: {name: scale, in: query, schema: {type: string}, description: "`linear` or `log`, for a figure's values. The default follows from their range."}
    xscale: {name: xscale, in: query, schema: {type: string}, description: "`linear` or `log`, for a figure's x axis."}
    yscale: {name: yscale, in: query, schema: {type: string}, description: "`linear` or `log`, for a figure's y axis."}
    xlim: {name: xlim, in: query, schema: {type: string}, description: "The ends of a figure's x axis, such as `0,100`. Either may be left out. What lies beyond them is clipped."}
    ylim: {name: ylim, in: query, schema: {type: string}, description: "The ends of a figure's y axis."}
    zlim: {name: zlim, in: query, schema: {type: string}, description: "The ends of a figure's colour bar."}
    xlabel: {name: xlabel, in: query, schema: {type: string, maxLength: 200}, description: "The label of a figure's x axis. An empty one leaves it out."}
    ylabel: {name: ylabel, in: query, schema: {type: string, maxLength: 200}, description: "The label of a figure's y axis."}
    zlabel: {name: zlabel, in: query, schema: {type: string, maxLength: 200}, description: "The label of a figure's colour bar."}
    title: {name: title, in: query, schema: {type: string, maxLength: 200}, description: "A figure's title."}
    width: {name: width, in: query, schema: {type: number, format: double, minimum: 30, maximum: 500}, description: "A figure's width in millimetres. The default for a PDF is 85, a journal's column."}
    height: {name: height, in: query, schema: {type: number, format: double, minimum: 20, maximum: 500}, description: "A figure's height in millimetres. The default follows from its panels."}
    fontsize: {name: fontsize, in: query, schema: {type: number, format: double, minimum: 4, maximum: 36}, description: "The size of a figure's ticks, legend and note, in points. The default is from 7 to 9."}
    layout: {name: layout, in: query, schema: {$ref: "#/components/schemas/Layout"}, description: "`narrow` puts a figure's panels in one column, for a phone."}
    strict: {name: strict, in: query, schema: {type: boolean, default: false}, description: "Refuses every unknown parameter with a 422, and not only one that is near a known one."}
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
    Settling:
      type: string
      enum: [fluctuation, band, quorum]
      default: fluctuation
      description: "`quorum` needs one in the spec, and gives `psi` = `f_best` · `p_correct` / `t_quorum`."
    Layout: {type: string, enum: [wide, narrow], default: wide}
    State: {type: string, enum: [queued, running, succeeded, failed, cancelled]}
    Spec:
      type: object
      x-go-type: json.RawMessage
      description: A sweep. A cell is one combination of a variant, a point, the axes' values and a response.
      additionalProperties: false
      properties:
        name: {type: string, maxLength: 200, description: For people.}
        model:
          description: The name of a built-in model, or a model of your own.
          oneOf: [{$ref: "#/components/schemas/ModelName"}, {$ref: "#/components/schemas/TypedModel"}]
        parameters:
          type: object
          description: >-
            The model's parameters. `quality` is a list, and its length is the number of options. Or `options` gives that
            number, from 2 to 16, and `quality` is one number or one expression in `i`.
            A typed model may leave `quality` out: its options are then equally good, and with no `committed` it has none.
            Other per-option parameters take a list or one number, and `quality_1` names one option's value.
            A value may be an expression of other parameters. Every model takes `swarm_size`, `quorum` (per option,
            the fraction at which a realization decides) and `quorum_after` (the time before which it does not).
          additionalProperties:
            oneOf: [{$ref: "#/components/schemas/Expression"}, {type: array, items: {$ref: "#/components/schemas/Expression"}}]
        vary:
          type: object
          description: An axis for each parameter to vary, or for `threshold` or `steepness`. An axis is a list or a range. Axes multiply.
          additionalProperties:
            oneOf: [{type: array, items: {type: number}}, {$ref: "#/components/schemas/Range"}]
        points:
          description: Up to 100,000 points that each give the same parameters. They are one axis, and multiply with `vary`.
          anyOf:
            - {type: array, items: {type: object, additionalProperties: {$ref: "#/components/schemas/PointValue"}}}
            - $ref: "#/components/schemas/PointColumns"
            - type: object
              description: A long list that this server stores. See `/v1/points/{digest}`.
              required: [digest]
              additionalProperties: false
              properties: {digest: {type: string}}
        variants:
          type: array
          maxItems: 32
          items: {$ref: "#/components/schemas/Variant"}
          description: Models, spaces or methods side by side. A shared parameter or axis must be used by at least one, and the others ignore it.
        responses:
          type: array
          items: {$ref: "#/components/schemas/Response"}
          description: The default is the paper's four curves. The linear response is always there, once, and first. A typed model must call `sigma` to have them.
        space: {$ref: "#/components/schemas/Space"}
        realizations: {type: integer, minimum: 1, maximum: 1000000000, default: 1000, description: "Of each cell, or the most under `precision`."}
        t_max: {type: [number, string], default: 500, description: "The duration of a realization: a number, an expression of parameters, or `auto` for pilot runs to choose. Unless it and `bin_width` are numbers, both are columns of the results."}
        bin_width: {type: [number, string], default: 1, description: "The widest that a bin may be: a number, an expression of parameters, or `auto`, which is the default if `t_max` is."}
        plateau: {type: number, maximum: 1, default: 0.2, description: "The share of the bins, at the end, over which the final state is measured."}
        band: {type: number, maximum: 1, default: 0.1, description: The tolerance of the `band` settling rule.}
        seed: {type: integer, minimum: 0, description: "Below 2⁶⁴. If it is left out, one is drawn and reported."}
        precision:
          type: object
          description: >-
            `{"chi": 0.01}` runs each point until every χ in it has that relative standard error.
            It also takes `psi`, `p_best`, `t_ss`, `p_correct`, `t_quorum`, `degree_mean`, `isolated_share`, `largest_component`,
            `active_links`, observed names, and `p_NAME` and `t_NAME` of a condition.
          minProperties: 1
          additionalProperties: {type: number, maximum: 1}
        observe:
          type: object
          description: Names for expressions of the state. Each gives the columns `NAME`, `NAME_sem` and `NAME_sd`, over the plateau.
          additionalProperties: {$ref: "#/components/schemas/Expression"}
        start:
          type: string
          enum: [fixed, random]
          default: fixed
          description: With `random` the starting counts are expected values, and each agent draws its state independently.
        reach:
          type: object
          description: >-
            Names for conditions on the counts, judged at the start and after every event. Each gives the columns `p_NAME`,
            `t_NAME`, their errors, and `t_NAME_sd`.
          additionalProperties: {$ref: "#/components/schemas/Expression"}
        until:
          type: [string, array]
          items: {type: string}
          default: t_max
          description: >-
            When a realization may stop, if before `t_max`. `quorum` stops it when it decides, and leaves the plateau's columns null.
            `settled` stops it on a state that it will not leave, and estimates the same columns as `t_max`.
            A name under `reach`, or a list of such names and `quorum`, stops it at the first of them, and `observe` is then of the stop.
        method:
          type: string
          enum: [simulation, exact]
          default: simulation
          description: "`exact` solves the master equation. It has no `t_max`, seed or realizations, and its standard errors are 0."
    Variant:
      type: object
      description: What replaces the spec's own. `null` does without what is shared. Its cells are those of the same spec sent alone.
      required: [label]
      additionalProperties: false
      properties:
        label: {type: string, description: Its name in tables and figures.}
        model: {anyOf: [{$ref: "#/components/schemas/ModelName"}, {$ref: "#/components/schemas/TypedModel"}, {type: "null"}]}
        space: {anyOf: [{$ref: "#/components/schemas/Space"}, {type: "null"}]}
        method: {type: [string, "null"], description: "`simulation` or `exact`."}
        responses: {type: [array, "null"], items: {$ref: "#/components/schemas/Response"}}
        parameters:
          type: object
          description: Each replaces the shared parameter or axis of its name.
          additionalProperties: {type: [number, string, array, "null"], items: {$ref: "#/components/schemas/Expression"}}
    PointColumns:
      type: object
      description: For each parameter, its value at each point.
      additionalProperties: {type: array, items: {$ref: "#/components/schemas/PointValue"}}
    PointValue:
      type: [number, array]
      items: {type: number}
      description: A number, or a list with one for each option.
    Graph:
      type: object
      description: A user's own graph, of at most 5,000,000 links and 2,000,000 agents.
      required: [type, directed, agents, links]
      properties:
        type: {type: string, enum: [graph]}
        directed: {type: boolean, description: "If so, the link [a, b] means that b hears a."}
        agents: {type: array, items: {type: [integer, string]}, description: "Every agent's name, also of those with no link."}
        links: {type: array, items: {type: array, items: {type: [integer, string]}, minItems: 2, maxItems: 2}}
    ModelName: {type: string, enum: [les, quality_weighted, value_sensitive, best_of_n, generic], default: les}
    Space:
      type: object
      description: >-
        Puts the model on a graph or in an arena, where each agent applies the rates to the swarm as it sees it in its
        neighbours. Without it the swarm is well mixed. Every number may be an expression of parameters, and so be varied.
      required: [type]
      additionalProperties: false
      properties:
        type: {type: string, enum: [complete, ring, lattice, random, regular, small_world, scale_free, graph, arena]}
        degree: {$ref: "#/components/schemas/Expression", description: "The number of neighbours, or its mean, in a generated graph."}
        rewiring: {$ref: "#/components/schemas/Expression", description: The probability that a link of a `small_world` is moved.}
        links:
          type: array
          description: The pairs of agents of a `graph`, by number or name. A third element, such as a weight, is not used.
          items: {type: array, items: {}, minItems: 2, maxItems: 3}
        agents:
          description: All the agents of a `graph`, or their number if they count from 0. The default is those that have a link.
          oneOf: [{type: array, items: {type: [number, string]}}, {type: integer}]
        directed: {type: boolean, default: false, description: "In a `graph`, [a, b] then means that b hears a."}
        digest: {type: string, description: "In place of `links` and `agents`, a large graph that this server stores. See `/v1/graphs/{digest}`."}
        shape: {type: string, enum: [torus, square, disc], description: Of an `arena`.}
        size: {$ref: "#/components/schemas/Expression", description: "The arena's side, or its diameter."}
        range: {$ref: "#/components/schemas/Expression", description: Agents at this distance or less are neighbours.}
        spacing: {$ref: "#/components/schemas/Expression", description: The least distance between agents at the start. The default is 0.}
        speed: {$ref: "#/components/schemas/Expression", description: Of every agent. The default is 0.}
        turning: {$ref: "#/components/schemas/Expression", description: The rate at which an agent takes a new heading. The default is 0.}
        redraw: {type: boolean, default: true, description: "With false, all realizations share one random graph or placing."}
        place:
          type: object
          description: For a state, the agents that start in it, or a rule to choose them. Everyone else is placed at random.
          additionalProperties:
            oneOf: [{type: array, items: {type: [number, string]}}, {type: string, enum: [hubs, leaves, cluster]}]
    TypedModel:
      type: object
      description: A closed swarm, as states and transitions. Its parameters are whatever else its expressions name.
      required: [states, transitions]
      additionalProperties: false
      properties:
        states:
          type: object
          description: Each state with its count at t = 0. `A[i]` is one for each option. Exactly one is `rest`, what is left of N. A list gives each option's count.
          additionalProperties:
            anyOf:
              - {$ref: "#/components/schemas/Expression"}
              - {type: array, items: {$ref: "#/components/schemas/Expression"}}
        define:
          type: object
          description: Names for expressions, in any order. A name is plain, has `[i]`, or is a function such as `hill(x, n)`.
          additionalProperties: {$ref: "#/components/schemas/Expression"}
        transitions:
          type: array
          items: {type: string}
          description: >-
            Each is `left -> right @ rate`, such as `U + A[i] -> 2 A[i] @ U * A[i] / N`. The rate is the events per unit of time
            in the whole swarm. With `i` it stands for each option, and with `i` and `j` for each pair of different ones.
        committed:
          description: The agents on option `i`, as a sum of states, or a list with one for each option. With `quality`, the default is all states indexed by `i`.
          oneOf: [{type: string}, {type: array, items: {type: string}}]
    Expression:
      type: [number, string]
      description: >-
        A number, or a text of numbers, names, `N`, `t`, arithmetic, comparisons, `and`, `or`, `not`, `if`, `sum`, `min`, `max`,
        `abs`, `sqrt`, `exp`, `log`, `sin`, `cos`, `tanh`, `floor`, `mod` and `sigma`. A rate may also use `near(S)` and `degree`, and in
        an arena `x`, `y` and `distance(a, b)`.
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
      required: [id, name, title, source, state, spec, cells, progress, waiting, error, created_at, started_at, finished_at, engine_version]
      properties:
        id: {type: string}
        name: {type: string}
        title: {type: string, description: "The name, or else the source, the model and the axes."}
        source: {type: string, description: "The name of the spec's file, if it was given."}
        state: {$ref: "#/components/schemas/State"}
        spec: {$ref: "#/components/schemas/Spec"}
        cells: {type: integer}
        progress: {$ref: "#/components/schemas/Progress"}
        waiting: {anyOf: [{$ref: "#/components/schemas/Waiting"}, {type: "null"}]}
        error: {type: [string, "null"], description: Why it failed.}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        engine_version: {type: integer, description: A seed gives the same numbers under the same version.}
        notes: {type: array, items: {type: string}, x-go-type-skip-optional-pointer: true, description: "Only in the answer to a submission: the `notes` of its dry run."}
    Waiting:
      type: object
      description: What holds a sweep up, such as a full disk. The sweep goes on by itself once that is mended.
      required: [cause, since]
      properties:
        cause: {type: string}
        since: {type: string, format: date-time}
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
      description: The cost with nothing reused, and no point or realization stopping early.
      required: [cells, realizations_total, events, core_seconds, states, transitions, spec]
      properties:
        cells: {type: integer}
        realizations_total: {type: integer, format: int64}
        events: {type: number, format: double, description: From the mean-field paths of up to 32 cells.}
        core_seconds: {type: number, format: double, description: "A rough time on one core, with this server's kernel."}
        states: {type: array, items: {type: string}, description: "The model's states, as tables name them: `U`, `A_1`."}
        transitions: {type: array, items: {type: string}, description: "Each transition with its rate, and every index, sum and definition written out."}
        notes: {type: array, items: {type: string}, x-go-type-skip-optional-pointer: true, description: "What the user should know of how the spec was read, such as that a graph's weights are not used. Absent if there is nothing."}
        spec: {$ref: "#/components/schemas/Spec"}
    ModelList:
      type: object
      required: [models, quorum_parameters]
      properties:
        models: {type: array, items: {$ref: "#/components/schemas/Model"}}
        quorum_parameters: {type: array, items: {$ref: "#/components/schemas/Parameter"}, description: "Those that a spec may add to any model, built-in or typed."}
    Model:
      type: object
      required: [name, summary, source, parameters]
      properties:
        name: {type: string}
        summary: {type: string}
        source: {type: string, description: "Who proposed it, or empty."}
        parameters: {type: array, items: {$ref: "#/components/schemas/Parameter"}}
    Parameter:
      type: object
      required: [name, symbol, meaning, per_option, default, min, max, integer]
      properties:
        name: {type: string}
        symbol: {type: string, description: As the literature writes it.}
        meaning: {type: string}
        per_option: {type: boolean, description: "It takes a list, and has a column for each option."}
        default: {type: [number, "null"], format: double, description: Null if it has none.}
        min: {type: number, format: double}
        max: {type: number, format: double}
        integer: {type: boolean}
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
      description: >-
        Also has a column for each parameter, such as `quality_1`, and `p_lead_1` and so on, the share of the plateau that each option leads.
        A quorum adds the columns from `p_decided` on, and `p_quorum_1` and so on, the share that decides for each option.
        With `variants` there are the columns of all, null where one has none. A spec's own `variant` or `ratio` keeps its
        column, and these are then `variant_label`, and `psi_ratio` or the like.
        An observed name adds its mean, `_sem` and `_sd`. Under `"method": "exact"` the plateau is the state as t → ∞, and a quorum has unlimited time.
        The columns from `f_best` to `late_share` are in every row, unless the model has no options. With no `observe`, such a model
        observes the fraction in each state, under the state's name.
      required: [cell, response, response_type, threshold, steepness, realizations, warnings]
      additionalProperties: {type: [number, "null"]}
      properties:
        cell: {type: integer, description: "From 0. The response changes fastest, then the last axis, and the variant slowest."}
        variant: {type: [string, number], description: "Only with `variants`: the label."}
        response: {type: string, description: "The label, or a name such as `sigmoid(0.3,500)`."}
        response_type: {type: string}
        threshold: {type: [number, "null"], description: "If it is varied, every response's row has the point's value."}
        steepness: {type: [number, "null"], description: Like `threshold`.}
        realizations: {type: [integer, "null"], description: Finished so far. Null only in an exact sweep.}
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
        ratio: {type: [number, "null"], description: Only if `ratio` is asked for.}
        ratio_sem: {type: [number, "null"], description: It allows for random numbers that the two cells share.}
        switching_share: {type: [number, "null"], description: The share of realizations whose lead changes hands on the plateau.}
        late_share: {type: [number, "null"], description: The share that settle only on the plateau.}
        warnings:
          type: array
          description: Why a number is missing or cannot be trusted. CSV joins them with `;`. Later versions may add codes.
          items:
            type: string
            enum: [switching, t_max_too_short, no_best_fixed_point, zero_settling_time, no_baseline, baseline_t_max_too_short,
              fixed_points_incomplete, best_never_leads, single_realization, precision_not_reached, not_run,
              bins_too_wide, changes_mind, swarm_empty, baseline_bins_too_wide, baseline_changes_mind, baseline_swarm_empty,
              undecided, baseline_undecided, never_reached, zero_quorum_time, single_decision, no_spread, several_best_fixed_points,
              rates_depend_on_time, start_rounds_to_nobody, observed_not_finite, bad_rate, no_room, no_plateau, beyond_float64, too_large,
              far_from_fixed_point, baseline_far_from_fixed_point, deadlock, baseline_deadlock,
              no_reference, ratio_error_is_bound, reference_t_max_too_short, reference_changes_mind, reference_switching,
              reference_bins_too_wide, reference_swarm_empty, reference_deadlock, reference_far_from_fixed_point,
              reference_fixed_points_incomplete, reference_several_best_fixed_points, reference_undecided, reference_no_spread,
              reference_baseline_t_max_too_short, reference_baseline_bins_too_wide, reference_baseline_changes_mind,
              reference_baseline_swarm_empty, reference_baseline_deadlock, reference_baseline_far_from_fixed_point,
              reference_baseline_undecided, reference_start_rounds_to_nobody]
        degree_mean: {type: [number, "null"], description: "Only in space, like the next three, and at the end of a realization. The mean number of neighbours."}
        degree_mean_sem: {type: [number, "null"]}
        isolated_share: {type: [number, "null"], description: "The share of agents with no neighbour."}
        isolated_share_sem: {type: [number, "null"]}
        largest_component: {type: [number, "null"], description: "The share of agents in the largest component."}
        largest_component_sem: {type: [number, "null"]}
        active_links: {type: [number, "null"], description: "The share of links whose ends are in different populations."}
        active_links_sem: {type: [number, "null"]}
        warning_detail: {type: [string, "null"], description: "Only for a typed model or in space, and null in a variant that is neither. With `bad_rate`, the transition and the counts. With `far_from_fixed_point`, the two fractions and the mean field's time scale. Else empty."}
        p_decided: {type: [number, "null"], description: The share of realizations that reach a quorum by `t_max`.}
        p_decided_sem: {type: [number, "null"]}
        p_correct: {type: [number, "null"], description: "Of those, the share for a best option."}
        p_correct_sem: {type: [number, "null"]}
        t_quorum: {type: [number, "null"], description: "Of those, the mean time since `quorum_after`."}
        t_quorum_sem: {type: [number, "null"]}
        t_quorum_sd: {type: [number, "null"], description: The spread of that time.}
    Trajectories:
      type: object
      required: [columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        mean_field_stopped: {type: string, description: "Why the mean field ends before `t_max`, if it does."}
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/TrajectoryRow"}}
    TrajectoryRow:
      type: object
      description: Also has `f_1` and so on, the fraction on each option, and for a typed model the fraction in each state.
      required: [source, realization, t]
      additionalProperties: {type: [number, "null"], minimum: 0, maximum: 1}
      properties:
        source: {type: string, enum: [simulation, mean_field]}
        realization: {type: [integer, "null"]}
        t: {type: number}
        f_0: {type: [number, "null"], minimum: 0, maximum: 1, description: The uncommitted fraction.}
    Realizations:
      type: object
      required: [state, settling, columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        settling: {$ref: "#/components/schemas/Settling"}
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/RealizationRow"}}
    RealizationRow:
      type: object
      description: Also has a column for each observed name, its mean over the plateau.
      required: [realization]
      additionalProperties: {type: [number, "null"]}
      properties:
        realization: {type: integer}
        p_best: {type: [number, "null"], description: The share of the plateau that a best option leads.}
        t_ss: {type: [number, "null"]}
        decision: {type: [integer, "null"], description: "The option that reached its quorum, from 1."}
        t_quorum: {type: [number, "null"]}
    TimeCourse:
      type: object
      required: [state, realizations, quantile_error, columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        exact: {type: boolean, description: "It comes from the master equation, and so has 0 `realizations`."}
        realizations: {type: integer, description: How many it is made of.}
        mean_field_stopped: {type: string, description: "Why the mean field ends before `t_max`, if it does."}
        quantile_error: {type: number, description: "The most that a quantile is off by, as a fraction of N. 0 is exact."}
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {$ref: "#/components/schemas/TimeCourseRow"}}
    TimeCourseRow:
      type: object
      description: All but `t` are fractions of N.
      required: [t, population, mean, sd, q10, q50, q90, mean_field]
      properties:
        t: {type: number}
        population: {type: string, description: "`f_0`, `f_1` and so on, or a state of a typed model."}
        mean: {type: number}
        sd: {type: [number, "null"]}
        q10: {type: number, description: "With `q50` and `q90`, the quantiles over the realizations."}
        q50: {type: number}
        q90: {type: number}
        mean_field: {type: [number, "null"]}
    Snapshot:
      type: object
      required: [state, realization, times, directed, columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        realization: {type: integer}
        times: {type: array, items: {type: number}}
        directed: {type: boolean, description: Whether a link is heard by its target only.}
        columns: {type: array, items: {type: string}}
        rows: {type: array, items: {oneOf: [{$ref: "#/components/schemas/AgentRow"}, {$ref: "#/components/schemas/LinkRow"}]}}
    AgentRow:
      type: object
      required: [t, agent, state, x, "y"]
      properties:
        t: {type: number}
        agent: {type: [integer, string], description: "Its number, or its name in the user's graph."}
        state: {type: string}
        population: {type: integer, description: "0 is the uncommitted, and 1 the first option. Left out if the model has no options."}
        x: {type: number, description: "With `y`, the position from an arena's centre, the column and row of a lattice, or the place in the figure of any other graph."}
        "y": {type: number}
    LinkRow:
      type: object
      required: [t, source, target]
      properties:
        t: {type: number}
        source: {type: [integer, string]}
        target: {type: [integer, string]}
    Distribution:
      type: object
      required: [state, columns, rows]
      properties:
        state: {$ref: "#/components/schemas/State"}
        columns: {type: array, items: {type: string}}
        kind: {type: string, enum: [plateau, stationary], description: Only an exact sweep has the stationary one.}
        rows: {type: array, items: {$ref: "#/components/schemas/DistributionRow"}}
    DistributionRow:
      type: object
      description: One for each count up to 200 agents. Larger swarms get at most 201 classes of equal width, the last perhaps narrower. An exact sweep has ten times as many.
      required: [population, f, probability]
      properties:
        population: {type: [integer, string], description: "0 is the uncommitted, and 1 the first option. With no options, the name of a state."}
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
        bifurcations: {type: array, items: {$ref: "#/components/schemas/Bifurcation"}, description: "Only with exactly one axis, unless that is `points` or `options`."}
        regions:
          type: array
          description: Only with exactly two axes, or with `points` or `options` as the only one. What the stable points of each cell amount to.
          items:
            type: string
            enum: [deadlock, best_wins, other_wins, bistable, multistable, deadlock_or_winner, empty, monostable, dies_out, no_stable_point, unknown]
        rows: {type: array, items: {$ref: "#/components/schemas/FixedPointRow"}}
    FixedPointRow:
      type: object
      description: Also has a column for each parameter, `f_1` and so on, and for a typed model the fraction in each state.
      required: [cell, response, response_type, threshold, steepness, stable, unstable_directions, max_real_eigenvalue, complete]
      additionalProperties: {type: [number, "null"]}
      properties:
        cell: {type: integer}
        variant: {type: [string, number], description: "Only with `variants`: the label. A column that a variant lacks is null."}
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
        variant: {type: string, description: "Only with `variants`: the label."}
        parameter: {type: string}
        value: {type: number}
        kind: {type: string, enum: [fold, pitchfork, transcritical, hopf]}
    Problem:
      type: object
      description: >-
        400 is for a body that is not JSON or a query that cannot be read, 401 and 403 for access, 404 for an unknown sweep, cell or model,
        409 for a conflict, an `id` that several sweeps start with, or a sweep of a later release that this server is too old to read,
        413 for too large a body, 422 for a spec or request that is wrong or past a limit, and 503 for a passing outage,
        a busy server, or a schema that this server is too old for.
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
        column: {type: integer, description: "The character at fault in an expression or a transition, from 1.", x-go-type-skip-optional-pointer: true}
        detail: {type: string}
