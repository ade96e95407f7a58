"""Drawings in and out of CAD programs, through ezdxf, which is imported on first use."""
