"""What is printed: a file becomes lines and cells, then pages, outline, tables and prose."""
