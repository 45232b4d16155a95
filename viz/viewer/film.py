"""Pictures and films of a review, made without a display."""

import math
from collections.abc import Callable, Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path

import pygame
from PIL import GifImagePlugin, Image

from evacsim.files.atomic import replacing
from evacsim.files.errors import Place
from evacsim.viz.viewer.review import Review
from evacsim.viz.viewer.screen import Screen

FRAMES_A_SECOND = {".gif": 10, ".mp4": 25}
USUAL_LENGTH_S = 20
MOST_FRAMES = 100_000
Size = tuple[int, int]


def require_film_type(path: Path) -> None:
    if path.suffix.lower() not in FRAMES_A_SECOND:
        raise Place(path).error("the type of film is not known", "Use .gif or .mp4.")
    if path.suffix.lower() == ".mp4" and not find_spec("imageio_ffmpeg"):
        raise Place(path).error(
            "MP4 needs the package imageio-ffmpeg", "Run `pip install imageio-ffmpeg`, or record a .gif."
        )


def picture_at(review: Review, screen: Screen, time_s: float, size: Size) -> Image.Image:
    review.playback.seek(time_s)
    review.update(0)
    surface = pygame.Surface(size, 0, 32)
    screen.draw(surface, has_controls=False)
    return Image.frombytes("RGB", size, pygame.image.tobytes(surface, "RGB"))


def write_snapshot(review: Review, screen: Screen, path: Path, time_s: float, size: Size) -> None:
    with replacing(path) as partial:
        picture_at(review, screen, time_s, size).save(partial, "PNG")


def write_film(
    review: Review,
    screen: Screen,
    path: Path,
    span_s: tuple[float, float],
    speed: float | None,
    size: Size,
    progress: Callable[[int, int], None],
) -> None:
    """Frames are written as they are drawn. Without a speed, the film lasts at most USUAL_LENGTH_S."""
    rate, recording = FRAMES_A_SECOND[path.suffix.lower()], review.subject.recording
    recording.extend(span_s[1])
    start_s, end_s = (min(time_s, recording.recorded_s) for time_s in span_s)
    review.playback.speed = speed = speed or max(1, math.ceil((end_s - start_s) / USUAL_LENGTH_S))
    count = math.ceil((end_s - start_s) / speed * rate) + 1
    if count > MOST_FRAMES:
        raise Place(path).error(
            f"the film would have {count:,} frames, over the limit of {MOST_FRAMES:,}",
            "Raise --speed, or choose a part with --at and --until.",
        )

    def pictures() -> Iterator[Image.Image]:
        review.playback.is_playing = True
        for number in range(count):
            yield picture_at(review, screen, min(start_s + number * speed / rate, end_s), size)
            progress(number + 1, count)

    with replacing(path) as partial:
        (_write_gif if path.suffix.lower() == ".gif" else _write_mp4)(partial, pictures(), size, rate)


def _write_gif(path: Path, pictures: Iterable[Image.Image], size: Size, rate: int) -> None:
    """Pillow's own `save_all` would hold every frame in memory."""
    with path.open("wb") as stream:
        for number, picture in enumerate(pictures):
            paletted = picture.quantize(method=Image.Quantize.FASTOCTREE)
            if not number:
                stream.writelines(GifImagePlugin.getheader(paletted, info={"loop": 0})[0])
            stream.writelines(
                GifImagePlugin.getdata(paletted, duration=1000 / rate, include_color_table=True)
            )
        stream.write(b";")


def _write_mp4(path: Path, pictures: Iterable[Image.Image], size: Size, rate: int) -> None:
    import imageio_ffmpeg

    options = ["-f", "mp4", "-preset", "veryfast"]
    writer = imageio_ffmpeg.write_frames(
        str(path.absolute()), size, fps=rate, quality=7, macro_block_size=2, output_params=options
    )
    try:
        writer.send(None)
        for picture in pictures:
            writer.send(picture.tobytes())
    finally:
        writer.close()
