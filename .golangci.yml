version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - unconvert
  settings:
    depguard:
      rules:
        panics:
          files: ["!**/internal/crash/**"]
          deny:
            - pkg: golang.org/x/sync/errgroup
              desc: a panic in its tasks ends the process; use crash.Group
formatters:
  enable:
    - gofmt
