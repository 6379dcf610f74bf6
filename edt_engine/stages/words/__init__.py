"""Stages that cut words and tag their parts of speech."""
