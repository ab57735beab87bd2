"""The xarray engine. It wraps what `python/src/dataset` makes of a file in xarray's classes."""
