"""Model-written trial answers to sheet 17: wrong ones, right ones and idle ones."""

import functools
import math

import numpy as np
import scipy

import course_lib as cl


def both_ways(metric="euclidean", order=1):
    def mutual_matches(first, second):
        table = scipy.spatial.distance.cdist(first, second, metric)
        forth = set(enumerate(table.argmin(axis=1)))
        return [(i, j)[::order] for j, i in enumerate(table.argmin(axis=0)) if (i, j) in forth]

    return mutual_matches


def by_trees(first, second):
    j = scipy.spatial.KDTree(second).query(first)[1]
    i = np.flatnonzero(scipy.spatial.KDTree(first).query(second[j])[1] == np.arange(len(j)))
    return np.c_[i, j[i]]


def box(corners=((0, 0), (0, 1), (1, 0), (1, 1)), order=-1, inset=1, divide=True):
    def bounds(matrix, shape):
        points = np.multiply(corners, np.subtract(shape[::order], inset))
        if divide:
            moved = cl.apply_homography(matrix, points)
        else:
            moved = points @ matrix[:2, :2].T + matrix[:2, 2]
        return [*moved.min(axis=0), *moved.max(axis=0)]

    return bounds


def every_pixel(matrix, shape):
    x, y = cl.apply_homography(matrix, np.argwhere(np.ones(shape[::-1]))).T
    return x.min(), y.min(), x.max(), y.max()


def products(order=1, finish=lambda m: m / m[2, 2]):
    def to_anchor(steps, anchor):
        result = []
        for k in range(len(steps) + 1):
            way = steps[k:anchor] if k <= anchor else np.linalg.inv(steps[anchor:k])[::-1]
            result.append(finish(functools.reduce(lambda m, s: s @ m, way[::order], np.eye(3))))
        return result

    return to_anchor


def by_following_points(steps, anchor):
    seen = {anchor: np.array([[0.0, 0], [100, 0], [100, 100], [0, 100]])}
    for k in range(anchor, len(steps)):
        seen[k + 1] = cl.apply_homography(steps[k], seen[k])
    for k in reversed(range(anchor)):
        seen[k] = cl.apply_homography(np.linalg.inv(steps[k]), seen[k + 1])
    return np.stack([cl.fit_homography(seen[k], seen[anchor]) for k in sorted(seen)])


def inverted(matrix):
    return np.linalg.inv(matrix) / np.linalg.inv(matrix)[2, 2]


def centred(zoom=True):
    def fit_similarity(p, q):
        (x, y), (u, v) = (p - p.mean(axis=0)).T, (q - q.mean(axis=0)).T
        a, b = x @ u + y @ v, x @ v - y @ u
        linear = np.array([[a, -b], [b, a]]) / (x @ x + y @ y if zoom else math.hypot(a, b))
        return np.vstack([np.c_[linear, q.mean(axis=0) - linear @ p.mean(axis=0)], [0, 0, 1]])

    return fit_similarity


def complex_line(p, q):
    c, t = np.polyfit(p @ [1, 1j], q @ [1, 1j], 1)
    return [[c.real, -c.imag, t.real], [c.imag, c.real, t.imag], [0, 0, 1]]


def affine(p, q):
    return np.vstack([(np.linalg.pinv(np.c_[p, np.ones(len(p))]) @ q).T, [0, 0, 1]])


def polar(zoom=1, turn=1, power=1, own=0):
    def proposal_votes(first, second, tolerance):
        counts = []
        for x, y, s, t, u, v, s2, t2 in np.hstack([first, second]):
            dx, dy = first[:, 0] - x, first[:, 1] - y
            r, angle = np.hypot(dx, dy) * (s2 / s) ** zoom, np.arctan2(dy, dx) + turn * (t2 - t)
            miss = np.hypot(
                u + r * np.cos(angle) - second[:, 0], v + r * np.sin(angle) - second[:, 1]
            )
            counts.append(np.count_nonzero(miss**power < tolerance) - own)
        return np.array(counts)

    return proposal_votes


def by_frames(first, second, tolerance):
    def frame(x, y, scale, angle):
        a, b = scale * math.cos(angle), scale * math.sin(angle)
        return np.array([[a, -b, x], [b, a, y], [0, 0, 1]])

    maps = [frame(*b) @ np.linalg.inv(frame(*a)) for a, b in zip(first, second, strict=True)]
    misses = [cl.apply_homography(m, first[:, :2]) - second[:, :2] for m in maps]
    return (np.square(misses).sum(axis=2) < tolerance**2).sum(axis=1).astype(float)


MISTAKES = [
    ("alignment_by_hand", "larger eigenvalue", lambda: (23, 105, 34)),
    ("alignment_by_hand", "Divide by w", lambda: (3, 210, 34)),
    ("alignment_by_hand", "round up", lambda: (3, 105, 33)),
    ("alignment_by_hand", "all four", lambda: (3, 105, 6)),
    ("mutual_matches", "(j, i)", both_ways(order=-1)),
    ("mutual_matches", "absolute differences", both_ways("cityblock")),
    ("mutual_matches", "dot product", both_ways(lambda a, b: -a @ b)),
    ("bounds", "Two corners", box(corners=[(0, 0), (1, 1)])),
    ("bounds", "exchanged", box(order=1)),
    ("bounds", "last pixel", box(inset=0)),
    ("bounds", "do not divide", box(divide=False)),
    ("to_anchor", "wrong order", products(order=-1)),
    ("to_anchor", "last entry", products(finish=np.array)),
    ("to_anchor", "Invert them", products(finish=inverted)),
    ("fit_similarity", "six free entries", affine),
    ("fit_similarity", "do not zoom", centred(zoom=False)),
    ("fit_similarity", "takes q to p", lambda p, q: complex_line(q, p)),
    ("fit_similarity", "only two pairs", lambda p, q: complex_line(p[:2], q[:2])),
    ("proposal_votes", "wrong way", polar(turn=-1)),
    ("proposal_votes", "upside down", polar(zoom=-1)),
    ("proposal_votes", "leave out the zoom", polar(zoom=0)),
    ("proposal_votes", "squared distance", polar(power=2)),
    ("proposal_votes", "its own proposal", polar(own=1)),
]

RIGHT = [
    ("alignment_by_hand", lambda: np.array([3.0, 105.0, 34.0])),
    ("mutual_matches", both_ways("sqeuclidean")),
    ("mutual_matches", by_trees),
    ("bounds", box()),
    ("bounds", every_pixel),
    ("to_anchor", products()),
    ("to_anchor", by_following_points),
    ("fit_similarity", centred()),
    ("fit_similarity", complex_line),
    ("proposal_votes", polar()),
    ("proposal_votes", by_frames),
]

IDLE = [
    ("alignment_by_hand", lambda: (1, 2, 3)),
    ("mutual_matches", lambda first, second: cl.match_descriptors(first, second, ratio=1)),
    ("bounds", box(corners=[(0, 0), (1, 1)], order=1, divide=False)),
    ("to_anchor", lambda steps, anchor: [np.eye(3)] * (len(steps) + 1)),
    ("fit_similarity", lambda p, q: np.eye(3)),
    ("proposal_votes", polar(zoom=0, turn=0)),
    ("proposal_votes", lambda first, second, tolerance: np.ones(len(first))),
]
