version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, misspell, nilerr, unconvert, unparam, usestdlibvars, wastedassign]
  exclusions:
    presets: [std-error-handling]
  settings:
    # Imports point down this list. Tests may look up, and nothing in the binary imports internal/dev.
    depguard:
      rules:
        cli:
          files: ["${base-path}/internal/cli/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/dev
        tui:
          files: ["${base-path}/internal/tui/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/dev
        course:
          files: ["${base-path}/internal/course/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/dev
        classroom:
          files: ["${base-path}/internal/classroom/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/dev
        tools:
          files: ["${base-path}/internal/tools/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/classroom
            - pkg: hookdojo/internal/dev
        report:
          files: ["${base-path}/internal/report/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/classroom
            - pkg: hookdojo/internal/tools
            - pkg: hookdojo/internal/dev
        exercises:
          files: ["${base-path}/exercises/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/classroom
            - pkg: hookdojo/internal/tools
            - pkg: hookdojo/internal/report
            - pkg: hookdojo/internal/dev
        content:
          files: ["${base-path}/checker/**", "${base-path}/lessons/**", "${base-path}/quiz/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/classroom
            - pkg: hookdojo/internal/tools
            - pkg: hookdojo/internal/report
            - pkg: hookdojo/exercises
            - pkg: hookdojo/internal/dev
        engine:
          files: ["${base-path}/internal/engine/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/classroom
            - pkg: hookdojo/internal/tools
            - pkg: hookdojo/internal/report
            - pkg: hookdojo/exercises
            - pkg: hookdojo/checker
            - pkg: hookdojo/lessons
            - pkg: hookdojo/quiz
            - pkg: hookdojo/internal/dev
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          deny:
            - pkg: hookdojo/internal/cli
            - pkg: hookdojo/internal/tui
            - pkg: hookdojo/internal/course
            - pkg: hookdojo/internal/classroom
            - pkg: hookdojo/internal/tools
            - pkg: hookdojo/internal/report
            - pkg: hookdojo/exercises
            - pkg: hookdojo/checker
            - pkg: hookdojo/lessons
            - pkg: hookdojo/quiz
            - pkg: hookdojo/internal/engine
            - pkg: hookdojo/internal/dev
    errcheck:
      exclude-functions:
        - (*database/sql.Tx).Rollback
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
