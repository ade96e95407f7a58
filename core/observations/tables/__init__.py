"""From a file or a paste to named columns of observations, whatever the layout."""
