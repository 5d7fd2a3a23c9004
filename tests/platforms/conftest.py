"""These tests make their classes with the fixtures of grading."""

from tests.grading.conftest import grade, sheet, table, work, zipped

__all__ = ["grade", "sheet", "table", "work", "zipped"]
