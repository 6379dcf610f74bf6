"""Statistical learners and decoders. They work on arrays and know nothing of language."""
