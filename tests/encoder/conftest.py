import pytest

from tests.encoder.setting import CORPUS, Mirror


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EDT_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("EDT_CACHE_MB", raising=False)
    return tmp_path / "cache"


@pytest.fixture(scope="session")
def extra():
    from edt_engine.encoder.storage import is_installed

    if not is_installed():
        pytest.skip("needs the extra `encoder`, which .ci/run installs")


@pytest.fixture(scope="session")
def real_encoder(extra):
    from edt_engine.encoder.storage import DEFAULT_ENCODER, is_downloaded

    if not is_downloaded(DEFAULT_ENCODER):
        pytest.skip("needs multilingual BERT: run `edt download-encoder`, as .ci/run does")


@pytest.fixture(scope="session")
def tiny_encoder(extra, tmp_path_factory):
    """The folder of a small BERT with random weights, which at least tells characters apart."""
    import torch
    from transformers import BertConfig, BertModel

    folder = tmp_path_factory.mktemp("编码器")
    vocabulary = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *sorted({*"".join(d.text for d in CORPUS)})]
    (folder / "vocab.txt").write_text("\n".join(vocabulary), encoding="utf-8")
    torch.manual_seed(0)
    sizes = {"hidden_size": 32, "num_hidden_layers": 2, "num_attention_heads": 2, "intermediate_size": 32}
    model = BertModel(BertConfig(vocab_size=len(vocabulary), max_position_embeddings=64, **sizes))
    model.embeddings.position_embeddings.weight.data *= 0.1
    model.save_pretrained(folder)
    return folder


@pytest.fixture
def mirror(tiny_encoder, tmp_path, monkeypatch):
    """Nothing is downloaded yet, and this local server stands in for Hugging Face."""
    from huggingface_hub import constants

    with Mirror(tiny_encoder) as server:
        monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path / "hub"))
        monkeypatch.setattr(constants, "ENDPOINT", server.address)
        template = server.address + "/{repo_id}/resolve/{revision}/{filename}"
        monkeypatch.setattr(constants, "HUGGINGFACE_CO_URL_TEMPLATE", template)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
