"""Stages that link mentions."""
