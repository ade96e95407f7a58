"""Laws, their reduction to the service life, and dependence between them."""
