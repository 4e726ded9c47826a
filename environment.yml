# conda env create -f environment.yml, then conda activate bcnotebooks, then dotnet run notebooks/start.cs
name: bcnotebooks
channels:
  - conda-forge
dependencies:
  - dotnet=10 # the SDK with the ASP.NET Core runtime, which the kernel needs
  - dotnet-sdk=10
  - jupyterlab
  - nbconvert
  - numpy # the tests exchange survey files with it
