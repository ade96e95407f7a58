"""Step-by-step creation of a hydroscheme and of its structures."""
