"""The hand-painted text with its words, mentions and chains."""
