"""Handing marks to learning platforms: `course export` in `export`, `course gradescope` in
`gradescope`.

`export` pairs the marks of a graded folder (`totals`) with the rows of a platform's table
(`canvas`, `moodle`). The zip for Gradescope runs `autograder`, which confines student code with
`confinement`.
"""
