"""Differencing as a matrix, and the pseudoinverse that undoes it."""

import numpy as np

from ..filtering.arguments import Array, as_integer, check_size


def difference_matrix(n: int, *, square: bool = False) -> Array:
    """Return the (n - 1, n) matrix D with ``(D @ f)[i] = f[i + 1] - f[i]``. Lesson 07.

    Parameters
    ----------
    n : int
        The number of samples.
    square : bool
        Add a first row that subtracts a zero beyond the border. That matrix has an inverse, the
        running sum.

    Returns
    -------
    ndarray
        Of shape (n - 1, n), or (n, n) if `square`.

    See Also
    --------
    gradient_matrix : The same for an image.

    Examples
    --------
    >>> difference_matrix(5) @ [1, 1, 2, 2, 0]
    array([ 0.,  1.,  0., -2.])
    >>> difference_matrix(5, square=True) @ [1, 1, 2, 2, 0]
    array([ 1.,  0.,  1.,  0., -2.])
    """
    n = as_integer(n, "n", 1)
    check_size((n, n), f"n={n}")
    matrix = np.eye(n)
    np.fill_diagonal(matrix[1:], -1)
    return matrix if square else matrix[1:]


def difference_pseudoinverse(n: int) -> Array:
    """Return the (n, n - 1) pseudoinverse of `difference_matrix`, in closed form. Lesson 07.

    Column j is a unit step between samples j and j + 1, less its mean: the entry in row i is
    ``(j + 1) / n``, less 1 where ``i <= j``.

    Parameters
    ----------
    n : int
        The number of samples.

    Returns
    -------
    ndarray
        The matrix that takes n - 1 differences to the signal of zero mean that has them.

    References
    ----------
    Penrose, *A Generalized Inverse for Matrices* (1955).

    Examples
    --------
    >>> 5 * difference_pseudoinverse(5)
    array([[-4., -3., -2., -1.],
           [ 1., -3., -2., -1.],
           [ 1.,  2., -2., -1.],
           [ 1.,  2.,  3., -1.],
           [ 1.,  2.,  3.,  4.]])
    >>> difference_pseudoinverse(5) @ [0, 1, 0, -2]
    array([-0.2, -0.2,  0.8,  0.8, -1.2])
    """
    n = as_integer(n, "n", 1)
    check_size((n, n - 1), f"n={n}")
    before = np.arange(1, n)  # How many samples come before each step.
    return np.where(np.arange(n)[:, None] < before, (before - n) / n, before / n)


def gradient_matrix(rows: int, cols: int) -> Array:
    """Stack Dx on Dy, as a dense matrix for a small image. Lesson 07b.

    Its product with ``image.ravel()`` lists ``dx.ravel()`` and then ``dy.ravel()`` of
    `differences`. The size grows as the square of the number of pixels.

    Parameters
    ----------
    rows, cols : int
        The shape of the image.

    Returns
    -------
    ndarray
        A row for each difference and a column for each pixel.

    Examples
    --------
    >>> gradient_matrix(2, 2) @ np.ravel([[0, 1], [5, 7]])
    array([1., 2., 5., 6.])
    """
    rows, cols = as_integer(rows, "rows", 1), as_integer(cols, "cols", 1)
    check_size((2 * rows * cols - rows - cols, rows * cols), f"rows={rows}, cols={cols}")
    pixel = np.arange(rows * cols).reshape(rows, cols)
    tails = np.concatenate([pixel[:, :-1].ravel(), pixel[:-1].ravel()])
    heads = np.concatenate([pixel[:, 1:].ravel(), pixel[1:].ravel()])
    matrix = np.zeros((len(heads), pixel.size))
    matrix[np.arange(len(heads)), heads] = 1
    matrix[np.arange(len(tails)), tails] = -1
    return matrix
