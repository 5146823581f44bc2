"""The functions and classes that `grd_asp` offers. The command line calls the same ones."""
