# What tools/install-openfast installs, for the tests that exchange boxes with OpenFAST.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - openfast=5.0
