"""Offers the firmware images in the cache to `sk6812 emulate`, when it is given none."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..emulator.choice import board_class
from ..emulator.image import WHERE_TO_DOWNLOAD, Image, image_folder, load_image
from ..errors import InputError
from ..output.text import one_line, shell_words


def choose_image() -> Path:
    """Asks on a terminal. Elsewhere it prints a command for each image, and raises InputError."""
    images = _usable_images(image_folder())
    if not images:
        raise InputError(
            "give a firmware image, as in: sk6812 emulate IMAGE, "
            f"or put some in {image_folder()}. {WHERE_TO_DOWNLOAD}"
        )
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        for path, title in images.items():
            print(f"{title}:\n  sk6812 emulate {shell_words(path)}")
        raise InputError("give a firmware image, such as one of those above")
    print(f"Images in {one_line(str(image_folder()))}:")
    for number, (path, title) in enumerate(images.items(), 1):
        print(f"{number:3}. {title} ({one_line(path.name)})")
    choices = {str(number): path for number, path in enumerate(images, 1)}
    while True:
        try:
            answer = input("Which one? [1] ").strip() or "1"
        except EOFError:
            raise InputError("no image was chosen") from None
        if answer in choices:
            return choices[answer]
        print(f"Give a number from 1 to {len(choices)}.")


def _usable_images(folder: Path) -> dict[Path, str]:
    """A title for each image that can run here. For any other image, it prints why not."""
    titles = {}
    for path, image in _images_in(folder):
        try:
            board_class(image.model)
        except InputError as reason:
            print(f"Not offered: {one_line(path.name)}: {reason}")
        else:
            titles[path] = f"{image.implementation} {image.version} for the {image.model.title}"
    return titles


def _images_in(folder: Path) -> Iterator[tuple[Path, Image]]:
    """Other files, such as a ROM, are passed over."""
    for path in sorted(folder.glob("*"), key=lambda path: path.name.lower()):
        if path.suffix.lower() in (".uf2", ".bin"):
            with suppress(InputError, OSError):
                yield path, load_image(path)
