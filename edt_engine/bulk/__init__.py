"""Annotating more documents than fit in memory: on several cores or a cluster, in order, and resumably."""

from edt_engine.bulk.run import TagReport, tag

__all__ = ["TagReport", "tag"]
