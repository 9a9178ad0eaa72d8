- id: riglint
  name: riglint
  description: Find conflicts, redundant constraints and flexes in .rig files.
  entry: riglint check
  language: golang
  files: (?i)\.rig$
  require_serial: true
- id: riglint-fmt
  name: riglint fmt
  description: Format .rig files.
  entry: riglint fmt
  language: golang
  files: (?i)\.rig$
  require_serial: true
