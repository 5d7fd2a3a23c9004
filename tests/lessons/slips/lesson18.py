"""Typical slips in lesson 18, as (task, right code, wrong code, words of the diagnosis)."""

SLIPS = [
    ("small_shift", "-ft", "ft", "runs backwards"),
    ("small_shift", "(first + second) / 2", "first", "mean of the two"),
    ("small_shift", "cl.smooth(second - first, 1)", "second - first", "blur their difference"),
    ("small_shift", "fx, fy =", "fy, fx =", "first column"),
    ("large_shift", "2 * shift", "shift", "double the shift"),
    ("large_shift", "(b, 2 *", "(b, -2 *", "adds the motion again"),
    ("large_shift", "cl.warp_by_flow(b, 2 * shift)", "b", "Undo the shift"),
    ("large_shift", "[::-1]", "", "finest level"),
    ("large_shift", "2 * shift + ", "", "Add it to the shift"),
    ("round_trip", "cl.warp_by_flow(d, forward)", "d", "has landed"),
    ("round_trip", " + ", " - ", "add it"),
    ("descend", "h - rate", "h + rate", "uphill"),
    ("descend", "rate *", "2 * rate *", "twice too long"),
    ("descend", "rate *", "rate / len(b) *", "not a mean"),
]
