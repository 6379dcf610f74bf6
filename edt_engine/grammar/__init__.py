"""Grammars that linguists write, and the finite-state cascade that matches them (Abney, 1996)."""

from edt_engine.grammar.matching import Match, Matcher
from edt_engine.grammar.patterns import Fault
from edt_engine.grammar.reading import Grammar, GrammarRule, grammar_names, grammar_text, parse_grammar

__all__ = [
    "Fault",
    "Grammar",
    "GrammarRule",
    "Match",
    "Matcher",
    "grammar_names",
    "grammar_text",
    "parse_grammar",
]
