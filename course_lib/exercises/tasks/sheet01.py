"""Tasks for lesson 01, convolution."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...filtering import convolution_matrix, convolve
from ...filtering.arguments import Array
from ..definition import specification, task
from ..routines import CONVOLUTION
from . import cases01


@task(
    points=1,
    lesson="01 Weighted sums of neighbours",
    lesson_for={"reflect repeats": "01 The border"},
    hints=[
        "The taps are h[-1] = 1, h[0] = 0 and h[1] = -2. Write out the sum for a general n.",
        "The result is f[n+1] - 2 f[n-1], and the padded signal is 3 | 3 1 4 1 | 1.",
    ],
    mistakes={
        "The kernel is not flipped: h[1] multiplies f[n-1].": lambda: np.array([1, -5, -1, 2]),
        "You padded with zeros; reflect repeats the end sample.": lambda: np.array([1, -2, -1, -8]),
        "That is mirror; reflect repeats the end sample.": lambda: np.array([-1, -2, -1, -4]),
        "That is wrap; reflect repeats the end sample.": lambda: np.array([-1, -2, -1, -5]),
    },
)
def four_by_hand() -> Array:
    return np.array([-5, -2, -1, -7])


@task(
    points=1,
    lesson="01 An image is a function",
    cases=cases01.dull_images,
    rtol=1e-4,
    idle={
        "You clip, but low and high still have to move to 0 and 1.": np.clip,
        "You clip to 0 and 1, but do not use low and high.": lambda image, *_: image.clip(0, 1),
    },
    hints=[
        "Shift so that low becomes 0, then choose the gain that takes high to 1.",
        "Convert to float before you subtract, and use np.clip last.",
    ],
    mistakes={
        "You stretch from the darkest pixel to the brightest, not from low to high.": (
            lambda image, low, high: np.interp(image, [image.min(), image.max()], [0, 1])
        ),
        "You divide the image by 255, but low and high are in the same units as it is.": (
            lambda image, low, high: np.interp(image / 255, [low, high], [0, 1])
        ),
        "Values above high should become 1.": (
            lambda image, low, high: np.maximum((image.astype(float) - low) / (high - low), 0)
        ),
        "After the shift, high has become high - low: divide by that.": (
            lambda image, low, high: np.clip((image.astype(float) - low) / high, 0, 1)
        ),
        "The clipping is missing: some values lie outside 0 to 1.": (
            lambda image, low, high: (image.astype(float) - low) / (high - low)
        ),
    },
)
def stretch(image: Array, low: float, high: float) -> Array:
    return np.interp(image, [low, high], [0, 1])


def _rolled(signal: Array, kernel: Array, direction: int = -1, even: int = 0) -> Array:
    origin = (len(kernel) - even) // 2
    return np.sum([w * np.roll(signal, direction * (i - origin)) for i, w in enumerate(kernel)], 0)


@task(
    points=2,
    lesson="01 Weighted sums of neighbours",
    cases=cases01.signals_and_kernels,
    forbid=CONVOLUTION,
    starter=_rolled,
    hints=[
        "Give it an impulse and the kernel [1, 2, 3]. What should come back?",
        "np.roll(f, k)[n] is f[n - k].",
        "Now try the kernel [1, 2]. Its first tap should land on the impulse.",
    ],
    mistakes={
        "The origin of an even kernel is one tap too far right: it is at (len - 1) // 2.": (
            lambda signal, kernel: _rolled(signal, kernel, direction=1)
        ),
        "The kernel is not flipped: the tap h[k] multiplies f[n - k].": (
            lambda signal, kernel: _rolled(signal, kernel, even=1)
        ),
        "You lose taps of a kernel that is longer than the signal. They wrap round too.": (
            lambda signal, kernel: convolve(
                signal, kernel * (np.arange(len(kernel)) < len(signal)), mode="wrap"
            )
        ),
    },
)
def circular(signal: Array, kernel: Array) -> Array:
    return convolve(signal, kernel, mode="wrap")


@specification(
    points=3,
    lesson="01 Weighted sums of neighbours",
    cases=cases01.distances,
    hints=[
        "Which kernel moves a signal by exactly 2? By exactly 3? Mix the two.",
        "On the ramp f[n] = n, taps that add up to 1 give n - sum(k * h[k]).",
        "With k = floor(distance), put distance - k on the tap k + 1 and the rest on the tap k.",
    ],
)
def shifter(kernel: Array, distance: float) -> Iterator[tuple[object, str]]:
    if np.ndim(kernel) != 1:
        yield False, "The kernel should be a 1-D array."
        return
    k = np.arange(len(kernel)) - (len(kernel) - 1) // 2
    moved, used = k @ kernel, k[abs(kernel) > 1e-9]
    yield abs(kernel.sum() - 1) < 1e-6, f"The taps add up to {kernel.sum():.4g}, not to 1."
    tolerance = 1e-6 * (1 + abs(distance))
    if abs(moved + distance) < tolerance <= abs(moved - distance):
        yield False, "The ramp moves the wrong way. The tap h[k] moves a signal k to the right."
    else:
        complaint = f"The ramp moves by {moved:.6g}, not {distance:.6g}."
        yield abs(moved - distance) < tolerance, complaint
    yield kernel.min() >= -1e-9, "No tap may be negative."
    yield len(used) < 2 or np.ptp(used) <= 1, "Only two neighbouring taps may differ from zero."


def _stamps(signal: Array, output: Array) -> Array:
    taps = len(output) - len(signal) + 1
    return np.column_stack([np.convolve(signal, impulse) for impulse in np.eye(taps)])


def _fitted(signal: Array, output: Array, rows: slice) -> Array:
    return np.linalg.lstsq(_stamps(signal, output)[rows], output[rows])[0]


def _from_spectra(signal: Array, output: Array) -> Array:
    ratio = np.fft.fft(output) / np.fft.fft(signal, len(output))
    return np.fft.ifft(ratio).real[: len(output) - len(signal) + 1]


@task(
    points=3,
    lesson="01 The border",
    cases=cases01.recordings,
    rtol=1e-4,
    hints=[
        "Convolution is commutative: let the signal be the stamp, and the taps the unknowns.",
        "Build a matrix with one column for each tap. Column i is the signal, moved down i places.",
        "It has len(output) - len(signal) + 1 columns. Give it to np.linalg.lstsq.",
    ],
    mistakes={
        "You use only the first few outputs. With noise, the best fit needs all of them.": (
            lambda signal, output: _fitted(signal, output, slice(len(output) - len(signal) + 1))
        ),
        "You leave out the end of the output. The fit needs every sample of it.": (
            lambda signal, output: _fitted(signal, output, slice(len(signal)))
        ),
        "Dividing the spectra is not the best fit if there is noise, or a zero in the signal's.": (
            _from_spectra
        ),
        "One tap is missing: there are len(output) - len(signal) + 1 taps.": (
            lambda signal, output: np.linalg.lstsq(_stamps(signal, output)[:, :-1], output)[0]
        ),
    },
)
def find_kernel(signal: Array, output: Array) -> Array:
    return _fitted(signal, output, slice(None))


def _transposed(values: Array, kernel: Array, stride: int, length: int, mode: str) -> Array:
    return values @ convolution_matrix(kernel, length, mode=mode, stride=stride)


def _filtered_again(values: Array, kernel: Array, stride: int, length: int) -> Array:
    spread = np.zeros(length)
    spread[::stride] = values
    return convolve(spread, np.pad(kernel[::-1], (1 - len(kernel) % 2, 0)))


def _added_at_once(values: Array, kernel: Array, stride: int, length: int) -> Array:
    source, out = np.pad(np.arange(length), length, "symmetric"), np.zeros(length)
    for i, value in enumerate(values):
        places = length + i * stride + (len(kernel) - 1) // 2 - np.arange(len(kernel))
        out[source[places]] += value * kernel
    return out


@task(
    points=4,
    lesson="01 The border",
    cases=cases01.strided,
    forbid=[*CONVOLUTION, "course_lib.convolution_matrix"],
    hints=[
        "Output i of the forward filter reads f[i * stride - k] with the weight h[k].",
        "The transpose sends each value back to where it was read: add values[i] * h[k] there.",
        "A position p < 0 was read from sample -1 - p, and p >= length from 2 * length - 1 - p.",
    ],
    mistakes={
        "You drop what falls outside. It was read from a reflected sample, so add it there.": (
            partial(_transposed, mode="constant")
        ),
        "You fold the border as mirror does. In reflect, position -1 is sample 0.": (
            partial(_transposed, mode="mirror")
        ),
        "You clamp positions, as nearest does. In reflect, position -2 is sample 1.": (
            partial(_transposed, mode="nearest")
        ),
        "Your positions wrap round. In reflect, position -1 is sample 0.": (
            partial(_transposed, mode="wrap")
        ),
        "Filtering with a reflected border again is not the transpose: fold the result's ends.": (
            _filtered_again
        ),
        "out[places] += ... adds only once to a place that is listed twice. Use np.add.at.": (
            _added_at_once
        ),
        "The origin of an even kernel is one tap too far right: it is at (len - 1) // 2.": (
            lambda values, kernel, stride, length: _transposed(
                values, np.pad(kernel, (0, 1 - len(kernel) % 2)), stride, length, "reflect"
            )
        ),
    },
)
def send_back(values: Array, kernel: Array, stride: int, length: int) -> Array:
    return _transposed(values, kernel, stride, length, "reflect")
