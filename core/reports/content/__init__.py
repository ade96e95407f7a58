"""What a result says, built once as the plain data of `core.reports.document`."""
