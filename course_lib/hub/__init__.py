"""The course on a JupyterHub: each student's server, and collecting their sheets."""

FOLDER = "my-course"  # In each student's home.
