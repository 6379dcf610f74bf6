import json
import os
import signal
import subprocess
import sys

import pytest

import edt_engine as edt
from edt_engine.shipped import resource

SAMPLES = [path.read_text(encoding="utf-8") for path in sorted(resource("samples").glob("*.txt"))]


def corpus(count):
    return [edt.Document(f"d{n}", f"第{n}篇。" + SAMPLES[n % len(SAMPLES)], "zh") for n in range(count)]


def stopping_after(documents, count):
    yield from documents[:count]
    raise KeyboardInterrupt


@pytest.fixture(scope="module")
def expected():
    return [edt.load_model(language="zh").annotate(document) for document in corpus(60)]


def test_any_number_of_jobs_writes_the_same_bytes_in_order(tmp_path, expected):
    edt.write(expected, tmp_path / "expected.jsonl")
    for jobs in (1, 2):
        assert edt.tag(corpus(60), tmp_path / "out.jsonl", jobs=jobs).tagged == 60
        assert (tmp_path / "out.jsonl").read_bytes() == (tmp_path / "expected.jsonl").read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["expected.jsonl", "out.jsonl"]


@pytest.mark.skipif(sys.platform == "win32", reason="kills a worker with a signal")
def test_a_cluster_writes_the_same_bytes_though_a_worker_is_killed(tmp_path, monkeypatch, expected):
    distributed = pytest.importorskip("distributed")
    from edt_engine.bulk import run

    small_batches = run._batches
    monkeypatch.setattr(run, "_batches", lambda documents, size: small_batches(documents, 2000))
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        victims = [cluster.workers[0].pid]

        def kill_one(report):
            if report.tagged >= 10 and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        edt.tag(corpus(60), tmp_path / "out.jsonl", cluster=cluster.scheduler_address, on_progress=kill_one)
    edt.write(expected, tmp_path / "expected.jsonl")
    assert not victims
    assert (tmp_path / "out.jsonl").read_bytes() == (tmp_path / "expected.jsonl").read_bytes()


@pytest.mark.parametrize("format", ["jsonl", "conllu"])
def test_an_interrupted_run_goes_on_where_it_stopped(tmp_path, expected, format):
    out = tmp_path / "out"
    with pytest.raises(KeyboardInterrupt):
        edt.tag(stopping_after(corpus(10), 6), out, format=format)
    assert not out.exists()
    [lines] = tmp_path.glob(".*/lines")
    lines.write_bytes(lines.read_bytes()[:-9])  # as a power cut leaves it
    assert edt.tag(corpus(10), out, format=format).resumed == 5
    edt.write(expected[:10], tmp_path / "expected", format)
    assert out.read_bytes() == (tmp_path / "expected").read_bytes()


def test_nothing_is_resumed_from_another_input_or_model(tmp_path):
    out = tmp_path / "out.jsonl"
    documents = corpus(6)
    changed = [*documents[:2], edt.Document("d2", "改过了。", "zh"), *documents[3:]]
    for again, options, resumed in (
        (changed, {}, 2),
        (documents[:3], {}, 3),
        (documents, {"model": edt.train([])}, 0),
    ):
        with pytest.raises(KeyboardInterrupt):
            edt.tag(stopping_after(documents, 5), out)
        assert edt.tag(again, out, **options).resumed == resumed
        assert [document.text for document in edt.read(out)] == [document.text for document in again]


def test_a_bad_document_is_reported_and_skipped(tmp_path):
    lines = [
        '{"id": "a", "text": "她来了。"}',
        '{"id": "b", "te',
        '{"id": "c", "text": "Hej", "language": "sv"}',
    ]
    (tmp_path / "in.jsonl").write_text(
        "\n".join([*lines, '{"id": "d", "text": "他走了。"}']), encoding="utf-8"
    )
    command = [sys.executable, "-m", "edt_gui", "tag", "in.jsonl"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    assert [json.loads(line)["id"] for line in done.stdout.splitlines()] == ["a", "d"]
    assert "line 2" in done.stderr
    assert "skipped c: There is no starter" in done.stderr


def test_a_run_in_which_nothing_can_be_tagged_fails_and_leaves_nothing(tmp_path):
    with pytest.raises(edt.EdtError, match="no mentions to keep"):
        edt.tag(corpus(2), tmp_path / "out.jsonl", keep="mentions")
    assert list(tmp_path.iterdir()) == []
