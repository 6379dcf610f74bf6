"""What an annotator can do. Give any of these to `Project.apply`."""

from edt_engine.project.edits.chains import (
    DeleteEntities,
    DescribeEntity,
    LinkMention,
    MergeEntities,
    MoveMentions,
    RefuseLink,
    RetypeEntity,
    SplitEntity,
    UnlinkMentions,
    brings_its_chain,
)
from edt_engine.project.edits.documents import RemoveDocuments, RenameDocument, SetSource
from edt_engine.project.edits.edit import Batch, Edit, SheetEdit
from edt_engine.project.edits.engine import ChooseBase, ChooseRecipe, RestoreModel, ShowSuggestions
from edt_engine.project.edits.mentions import (
    AcceptMentions,
    AddMention,
    DeleteMentions,
    DescribeMention,
    ResizeMention,
    RetypeMentions,
    SetLevel,
)
from edt_engine.project.edits.review import (
    MENTION_LAYERS,
    WORD_LAYERS,
    AcceptSentence,
    FinishDocument,
    ReopenDocument,
    ReopenSentence,
)
from edt_engine.project.edits.scheme import ChangeScheme
from edt_engine.project.edits.text import MendText
from edt_engine.project.edits.words import (
    CutSentence,
    CutWord,
    JoinSentences,
    JoinWords,
    SetWord,
    SlideBoundary,
    TagWord,
)

__all__ = [
    "MENTION_LAYERS",
    "WORD_LAYERS",
    "AcceptMentions",
    "AcceptSentence",
    "AddMention",
    "Batch",
    "ChangeScheme",
    "ChooseBase",
    "ChooseRecipe",
    "CutSentence",
    "CutWord",
    "DeleteEntities",
    "DeleteMentions",
    "DescribeEntity",
    "DescribeMention",
    "Edit",
    "FinishDocument",
    "JoinSentences",
    "JoinWords",
    "LinkMention",
    "MendText",
    "MergeEntities",
    "MoveMentions",
    "RefuseLink",
    "RemoveDocuments",
    "RenameDocument",
    "ReopenDocument",
    "ReopenSentence",
    "ResizeMention",
    "RestoreModel",
    "RetypeEntity",
    "RetypeMentions",
    "SetLevel",
    "SetSource",
    "SetWord",
    "SheetEdit",
    "ShowSuggestions",
    "SlideBoundary",
    "SplitEntity",
    "TagWord",
    "UnlinkMentions",
    "brings_its_chain",
]
