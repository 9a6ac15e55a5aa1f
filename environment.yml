# The same requirements as pyproject.toml; a test keeps the two in step.
name: spatialmw
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - make
  - pip:
      - click>=8.2.1
      - jinja2>=3.1
      - lazy-loader>=0.4
      - markupsafe>=2.1.3
      - matplotlib>=3.9
      - numba>=0.61
      - numpy>=2.0.2
      - pandas>=3.0
      - pillow>=10
      - py7zr>=1
      - pyarrow>=18
      - pydantic>=2.14
      - pyfixest>=0.60
      - pyogrio>=0.10
      - python-calamine>=0.3
      - pyyaml>=6.0.1
      - requests>=2.32.3
      - scipy>=1.13
      - shapely>=2.0.6
      - snakemake>=9
      - threadpoolctl>=3.5
      - tqdm>=4.66
      - -e .
