"""Stages that correct mentions by what the chains show."""
