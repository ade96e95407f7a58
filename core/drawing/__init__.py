"""Drawings as plain shapes, which the window and the workbook both paint."""
