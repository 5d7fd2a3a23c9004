"""Model-written trial answers to sheet 18: wrong ones, right ones and idle ones."""

import numpy as np
import scipy

import course_lib as cl


def scaled(factors):
    def enlarge_flow(dx, dy, shape):
        across, down = factors(*np.divide(shape, dx.shape))
        return [cl.resize(across * dx, shape=shape), cl.resize(down * dy, shape=shape)]

    return enlarge_flow


def as_channels(dx, dy, shape):
    flow = cl.resize(np.dstack([dx, dy]), shape=shape) * shape[::-1] / dx.shape[::-1]
    return np.moveaxis(flow, -1, 0)


def zoom(centre=lambda n: (n - 1) / 2, solve=lambda a, b: np.linalg.pinv(a) @ b):
    def fit_zoom(fx, fy, ft):
        rows, cols = map(centre, fx.shape)
        a = [
            [(j - cols) * fx[i, j] + (i - rows) * fy[i, j], fx[i, j], fy[i, j]]
            for i, j in np.ndindex(fx.shape)
        ]
        return tuple(solve(np.array(a), -ft.ravel()))

    return fit_zoom


def rated(choose, spectrum=lambda a: np.linalg.svd(a)[1] ** 2):
    def best_rate(A):
        mu = spectrum(A)
        return choose(mu), abs(1 - choose(mu) * mu).max()

    return best_rate


def balanced(mu):
    return 2 / (mu.min() + mu.max())


def searched(mu):
    rates = np.linspace(1, 2, 20001) / mu.max()
    return rates[abs(1 - np.outer(rates, mu)).max(axis=1).argmin()]


def read(image, dx, dy):
    y, x = np.indices(image.shape)
    return scipy.ndimage.map_coordinates(image, [y + dy, x + dx], order=1, mode="nearest")


def repeated(rounds=24, sign=1, share=1):
    def reverse_flow(dx, dy):
        b = -np.array([dx, dy])
        for _ in range(rounds):
            b -= share * (b + [read(dx, *sign * b), read(dy, *sign * b)])
        return b

    return reverse_flow


def through(reverse, weight=lambda t: t):
    def frame_between(first, second, dx, dy, t):
        bx, by = reverse(t * dx, t * dy)
        later = read(second, bx + read(dx, bx, by), by + read(dy, bx, by))
        return (1 - weight(t)) * read(first, bx, by) + weight(t) * later

    return frame_between


def flow_at_q(first, second, dx, dy, t):
    return (1 - t) * read(first, -t * dx, -t * dy) + t * read(second, (1 - t) * dx, (1 - t) * dy)


def warped_twice(first, second, dx, dy, t):
    return read((1 - t) * first + t * read(second, dx, dy), *repeated(12)(t * dx, t * dy))


MISTAKES = [
    ("motion_by_hand", "minus sign", lambda: (-0.16, 0.5, 6)),
    ("motion_by_hand", "halvings", lambda: (0.16, 0.5, 5)),
    ("enlarge_flow", "ratio of the widths", scaled(lambda down, across: (down, down))),
    ("enlarge_flow", "swapped", scaled(lambda down, across: (down, across))),
    ("enlarge_flow", "multiply", scaled(lambda down, across: (1 / across, 1 / down))),
    ("fit_zoom", "from the corner", zoom(lambda n: 0)),
    ("fit_zoom", "(n - 1)/2", zoom(lambda n: n / 2)),
    ("best_rate", "squares", rated(balanced, lambda a: np.linalg.svd(a)[1])),
    ("best_rate", "longer step", rated(lambda mu: 1 / mu.max())),
    ("best_rate", "to and fro", rated(lambda mu: 2 / mu.max())),
    ("reverse_flow", "Repeat it", repeated(1)),
    ("reverse_flow", "wrong side", repeated(sign=-1)),
    ("frame_between", "flow of its start", flow_at_q),
    ("reverse_flow", "still changing", repeated(2)),
    ("frame_between", "read it once", warped_twice),
    ("frame_between", "first guess", through(repeated(0))),
    ("frame_between", "weights are swapped", through(repeated(), lambda t: 1 - t)),
]

RIGHT = [
    ("motion_by_hand", lambda: [4 / 25, 1 / 2, np.ceil(np.log2(25)) + 1]),
    ("enlarge_flow", scaled(lambda down, across: (across, down))),
    ("enlarge_flow", as_channels),
    ("fit_zoom", zoom()),
    ("fit_zoom", zoom(solve=lambda a, b: np.linalg.pinv(a.T @ a, 1e-12) @ a.T @ b)),
    ("best_rate", rated(balanced)),
    ("best_rate", rated(searched)),
    ("reverse_flow", repeated(10)),
    ("reverse_flow", repeated(share=0.5)),
    ("frame_between", through(repeated(12))),
    ("frame_between", through(repeated(share=0.7))),
]

IDLE = [
    ("enlarge_flow", scaled(lambda down, across: (1, 1))),
    ("enlarge_flow", scaled(lambda down, across: (1 / down, 1 / down))),
    ("reverse_flow", lambda dx, dy: (-dx, -dy)),
    ("frame_between", lambda first, second, dx, dy, t: (1 - t) * first + t * second),
    ("frame_between", lambda first, second, dx, dy, t: first),
]
