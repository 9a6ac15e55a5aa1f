# make docs
site_name: spatialmw
docs_dir: ../docs
site_dir: ../dist/site
strict: true
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}
markdown_extensions: [tables, pymdownx.superfences, {toc: {permalink: true}}]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../src]
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_if_no_docstring: true
            show_signature_annotations: true
            show_source: false
            show_bases: false
            inherited_members: false
            filters: ["!^_"]
nav:
  - index.md
  - Guides:
      - guides/tutorial.md
      - guides/track_record.md
      - guides/running.md
      - guides/policy.md
      - guides/own_flows.md
      - guides/many_cities.md
      - guides/developing.md
  - Parts:
      - parts/impact.md
      - parts/city.md
      - parts/national.md
      - parts/border.md
      - parts/border_panels.md
      - parts/audit.md
      - parts/commuting.md
      - parts/regional.md
      - parts/skills.md
      - parts/careers.md
  - Reference:
      - reference/config.md
      - reference/outputs.md
      - reference/reports.md
      - reference/api.md
      - reference/data.md
      - reference/agencies.md
      - reference/microdata.md
      - reference/sources.md
      - reference/validation.md
      - reference/exhibits.md
