"""Writes results and inputs as a workbook or as CSV files, and the model as LP or MPS."""

from model.files.export.csv_files import export_csv, files_in_the_way
from model.files.export.model_file import export_model
from model.files.export.workbook import export_workbook

__all__ = ["export_csv", "export_model", "export_workbook", "files_in_the_way"]
