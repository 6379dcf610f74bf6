"""A frozen pretrained encoder, and the cache of its vectors. Only `network.py` imports torch."""
