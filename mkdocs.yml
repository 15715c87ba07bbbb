site_name: lmcore
site_description: Does this time series have long memory, how much, and is it real?
# Pages are plain files, so the built manual opens from a disk with no server.
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/
hooks:
  - docs/hooks.py
watch:
  - CHANGELOG.md

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.arithmatex:
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: ["docs/hooks.py:Examples"]
            docstring_section_style: list
            # One entry may describe several arguments, as in "start, end".
            docstring_options: { warn_unknown_params: false, warn_missing_types: false }
            heading_level: 3
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

nav:
  - Home: index.md
  - Start:
      - Install: install.md
      - Ten-minute tutorial: tutorial.md
  - How to:
      - Teach a class: teaching.md
      - Host it: hosting.md
      - Screen many series: screening.md
      - Report a result in a paper: reporting.md
  - Explanations:
      - What d means: reading-results.md
      - Why tests disagree: why-tests-disagree.md
      - What the verdict cannot know: cannot-know.md
  - Reference:
      - Using it:
          - The dashboard: dashboard.md
          - Python and the command line: reference.md
          - Functions and results: api.md
          - Input files: input-files.md
          - Markets: markets.md
          - Checks and steps: preparing.md
      - Methods:
          - The verdict: verdict.md
          - Tests and estimators: methods.md
          - Models and forecasts: models.md
          - Averages, trends and changes: so-what.md
          - Comparing series: compare.md
          - Hurst exponents and scaling: scaling.md
          - Simulation and studies: simulation.md
      - Formats:
          - Links and JSON: formats.md
          - Codes of notes: notes.md
      - Measured rates and speed:
          - Calibration: calibration.md
          - Replication and errata: replication.md
          - Performance: performance.md
      - The project:
          - Changelog: changelog.md
          - Architecture: architecture.md
