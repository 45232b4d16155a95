"""The frames of a run, kept in a temporary file so that memory does not grow with its length."""

import tempfile
from functools import lru_cache

import numpy as np
import pyarrow as pa

from evacsim.simulation.observer import Frame

KEY_EVERY = 30
FRAMES_IN_MEMORY = 16
_CODEC = pa.Codec("lz4")


class FrameStore:
    """Keeps frames, each as its difference from the last key frame, which is mostly zeros."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._ends = [0]
        self._read = lru_cache(FRAMES_IN_MEMORY)(self._decode)

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __getitem__(self, index: int) -> Frame:
        return self._read(range(len(self))[index]).view(self._type).reshape(())

    def append(self, frame: Frame) -> None:
        self._type = frame.dtype
        packed = _CODEC.compress(self._against_key(len(self), frame.reshape(1).view("u1")))
        self._file.seek(self._ends[-1])
        self._file.write(packed)
        self._ends.append(self._file.tell())

    def cut(self, length: int) -> None:
        del self._ends[length + 1 :]
        self._read.cache_clear()

    def close(self) -> None:
        self._file.close()

    def _decode(self, index: int) -> np.ndarray:
        self._file.seek(self._ends[index])
        packed = self._file.read(self._ends[index + 1] - self._ends[index])
        return self._against_key(index, np.frombuffer(_CODEC.decompress(packed, self._type.itemsize), "u1"))

    def _against_key(self, index: int, data: np.ndarray) -> np.ndarray:
        return data ^ self._read(index - index % KEY_EVERY) if index % KEY_EVERY else data
