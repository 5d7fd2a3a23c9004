# For conda and Binder: conda env create -f environment.yml
name: derivatives-and-scale
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15
  - anywidget>=0.9.21
  - contourpy>=1.3
  - imagecodecs>=2025.8.2
  - ipykernel>=6.17
  - ipython>=7.34
  - ipywidgets>=7.7
  - jupyter_client>=7.4
  - jupyterlab>=4.4
  - matplotlib>=3.10
  - mistune>=3
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.1
  - packaging>=24
  - pillow>=11.3
  - psutil>=5.9
  - pyamg>=5.3
  - pyyaml>=6
  - pyzmq>=26.0
  - scikit-image>=0.25
  - scipy>=1.16
  - tifffile>=2025.9.9
  - traitlets>=5.7
  - pip
  - pip:
      - pi-heif>=1.4
      - .
