"""The regional part between files and the package."""
