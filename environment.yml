# The same requirements as pyproject.toml; a test keeps the two in step.
name: spatialmw
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - make
  - pip:
      - click>=8.2
      - jinja2>=3.1
      - matplotlib>=3.9
      - numpy>=2.0
      - pandas>=3.0
      - pyarrow>=18
      - pydantic>=2.9
      - pyfixest>=0.60
      - python-calamine>=0.3
      - pyyaml>=6
      - scipy>=1.13
      - snakemake>=9
      - -e .
