"""From a project to checks, risks and studies."""
