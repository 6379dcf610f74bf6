import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

from edt_engine.encoder.cache import Pieces, VectorCache, in_bytes, user_cache
from edt_engine.errors import EdtError


def vectors(seed):
    return np.random.default_rng(seed).normal(size=(10, 100)).astype(np.float32)


def pieces(seed):
    return Pieces(np.arange(20, dtype=np.int32).reshape(10, 2), *in_bytes(vectors(seed)))


def size(folder):
    return sum(path.stat().st_size for path in folder.iterdir())


def test_vectors_come_back_within_half_a_step(tmp_path):
    VectorCache(tmp_path, 10**6).put("北京", pieces(1))
    cache = VectorCache(tmp_path, 10**6)
    assert np.abs(cache.get("北京").vectors - vectors(1)).max() <= np.abs(vectors(1)).max() / 254 + 1e-6
    assert cache.get("北京").spans.tolist() == pieces(1).spans.tolist()
    assert cache.get("南京") is None


def test_the_least_recently_used_go_first_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine", encoding="utf-8")
    cache = VectorCache(tmp_path, 4000)
    for key in "abc":
        cache.put(key, pieces(0))
        for path in tmp_path.iterdir():
            os.utime(path, (path.stat().st_mtime - 10,) * 2)
    cache.get("a")
    cache.put("d", pieces(0))
    assert [key for key in "abcd" if cache.get(key)] == ["a", "c", "d"]
    assert (tmp_path / "notes.txt").exists()


def test_the_folder_never_outgrows_its_limit(tmp_path):
    cache = VectorCache(tmp_path, 60_000)
    for number in range(120):
        cache.put(str(number), pieces(number))
        assert size(tmp_path) <= 60_000
    assert size(tmp_path) > 50_000


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-1], lambda data: data[:-1] + b"?"])
def test_a_damaged_file_counts_as_missing(tmp_path, damage):
    cache = VectorCache(tmp_path, 10**6)
    cache.put("a", pieces(0))
    [path] = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert cache.get("a") is None


def test_a_folder_that_cannot_be_made_is_no_error(tmp_path):
    (tmp_path / "file").touch()
    cache = VectorCache(tmp_path / "file" / "vectors", 10**6)
    cache.put("a", pieces(0))
    assert cache.get("a") is None


def churn(folder):
    cache, hits = VectorCache(folder, 20_000), 0
    for seed in np.random.default_rng(os.getpid()).integers(30, size=1500).tolist():
        if (stored := cache.get(str(seed))) is None:
            cache.put(str(seed), pieces(seed))
        else:
            assert (stored.steps == pieces(seed).steps).all()
            hits += 1
    return hits


def test_two_processes_share_a_full_folder(tmp_path):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert all(pool.map(churn, [tmp_path] * 2))
    assert size(tmp_path) <= 20_000


def test_the_environment_moves_and_limits_the_cache(extra, cache_folder, monkeypatch):
    monkeypatch.setenv("EDT_CACHE_MB", "7")
    assert (user_cache().folder, user_cache().limit) == (cache_folder / "vectors", 7_000_000)
    monkeypatch.setenv("EDT_CACHE_MB", "2GB")
    with pytest.raises(EdtError, match="EDT_CACHE_MB must be a whole number"):
        user_cache()
