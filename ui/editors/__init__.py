"""Pages that edit a document, generated from the declarations of its inputs."""
