name: stabilitylib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1.2
  - joblib>=1.4
  - jupyterlab>=4.2
  - lxml>=5.2
  - matplotlib>=3.9
  - nbformat>=5.10
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - papermill>=2.6
  - pydantic>=2.7
  - rich>=13.7
  - scipy>=1.13
  - statsmodels>=0.14.2
  - threadpoolctl>=3.5
  - tinycss2>=1.3
  - typer>=0.16
  - xlrd>=2.0.1
  - pip
  - pip:
      - pypandoc-binary>=1.17
      - typst>=0.15.2
      - --editable .
