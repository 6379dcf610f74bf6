"""Downloading encoders. Naming one on the command line, or a recipe that does, is consent."""

from collections.abc import Callable
from typing import Annotated

from typer import Argument, Option

from edt_engine.cli.console import progress_bar, say
from edt_engine.encoder.storage import DEFAULT_ENCODER, is_downloaded, is_hub_name, located, require_extra


def download_encoder(
    name: Annotated[str, Argument(metavar="[NAME]", help="A model on Hugging Face.")] = DEFAULT_ENCODER,
    mirror: Annotated[str, Option(metavar="ADDRESS", help="Such as https://hf-mirror.com, in China.")] = "",
) -> None:
    """Download a pretrained encoder. By default it is the one that the recipe `encoder` uses."""
    fetch(name, mirror)
    say(f"{name} is ready.")


def fetch(name: str = DEFAULT_ENCODER, mirror: str = "") -> None:
    from edt_engine.encoder.download import download

    require_extra()
    if not is_downloaded(name):
        say(
            f"Downloading {name}. To use a mirror, set HF_ENDPOINT." if not mirror else f"Downloading {name}."
        )
        with progress_bar() as progress:
            download(name, mirror, progress)


def fetch_for_recipe(recipe: str, language: str, *, has_base: bool) -> None:
    from edt_engine.languages import get_language
    from edt_engine.pipeline.recipe import load_recipe

    plan = load_recipe(recipe, get_language(language).code, has_base=has_base)
    for line in plan.lines:
        if line.stage.startswith("encoder-") and is_hub_name(located(line.options["model"], plan.folder)):
            fetch(line.options["model"])


COMMANDS: dict[str, Callable[..., None]] = {"download-encoder": download_encoder}
