"""Typical slips in lesson 17, as (task, right code, wrong code, words of the diagnosis)."""

SLIPS = [
    ("direction_votes", "weights=length", "weights=None", "with its length"),
    ("direction_votes", "np.hypot(fx, fy)", "fx**2 + fy**2", "squared length"),
    ("direction_votes", " % (2 * np.pi)", "", "negative angles"),
    ("direction_votes", "arctan2(fy, fx)", "arctan2(fx, fy)", "fy first"),
    ("direction_votes", "bins, span,", "bins,", "Give the range"),
    ("direction_votes", "sums[0]", "sums", "only the sums"),
    ("clear_matches", "axis=1)", "axis=1) ** 2", "squared distances"),
    ("clear_matches", "[:2]", "[[0, -1]]", "farthest"),
    ("clear_matches", "ratio * distance[k]", "distance[k] / ratio", "Every row"),
    ("clear_matches", "(i, j)", "(j, i)", "(j, i)"),
    ("solve_homography", "zip(p, q)", "zip(q, p)", "takes q to p"),
    ("solve_homography", "reshape(3, 3)", "reshape(3, 3).T", "transposed"),
    ("solve_homography", "lstsq(A, b)", "lstsq(A[:8], b[:8])", "on a line"),
    ("largest_consensus", "max(tries, key=np.sum)", "tries[-1]", "last draw"),
    ("largest_consensus", "max(tries, key=np.sum)", "max(tries, key=sum).nonzero()[0]", "indices"),
    ("largest_consensus", "max(", "min(", "fewest"),
    ("largest_consensus", "axis=1)", "axis=1) ** 2", "squared distance"),
]
