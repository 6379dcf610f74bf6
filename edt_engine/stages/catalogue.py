"""The stages that a recipe or a model file can name. Nothing outside this table is ever imported."""

from importlib import import_module

from edt_engine.stages.stage import Stage

STAGES = {
    "word-rules": "words.adaptation:WordRules",
    "mention-rules": "mentions.rules:MentionRules",
    "spans": "mentions.spans:SpanTagger",
    "memory": "mentions.memory:Memory",
    "string-rules": "mentions.string_rules:StringRules",
    "antecedents": "chains.antecedents:AntecedentRanker",
    "link-rules": "chains.rules:LinkRules",
    "feedback-rules": "feedback.rules:FeedbackRules",
    "crf-words": "words.crf:CrfSegmenter",
    "word-consistency": "words.consistency:WordConsistency",
    "boundary-rules": "words.boundary_rules:BoundaryRules",
    "crf-pos": "words.crf:CrfPosTagger",
    "word-repair": "words.repair:WordRepair",
    "pos-repair": "words.pos_repair:PosRepair",
    "grammar": "mentions.grammar:GrammarStage",
    "match-rules": "mentions.grammar:MatchRules",
    "crf": "mentions.crf:CrfTagger",
    "rrm": "mentions.classifier:RrmTagger",
    "maxent": "mentions.classifier:MaxentTagger",
    "arabic-pronouns": "mentions.arabic_pronouns:ArabicPronouns",
    "encoder-spans": "mentions.encoded_spans:EncodedSpanTagger",
    "encoder-antecedents": "chains.encoded_antecedents:EncodedRanker",
    "hmm": "mentions.hmm_names:HmmNameTagger",
    "name-resolver": "chains.name_resolver:NameResolver",
    "name-corrections": "feedback.name_corrections:NameCorrections",
    "voted-cache": "feedback.name_corrections:VotedCache",
    "bell-tree": "chains.bell_tree:BellTreeLinker",
}


def stage_class(name: str) -> type[Stage]:
    module, attribute = STAGES[name].split(":")
    found: type[Stage] = getattr(import_module(f"edt_engine.stages.{module}"), attribute)
    return found
