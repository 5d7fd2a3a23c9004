"""The library of Derivatives and Scale: ``import course_lib as cl``.

Each subpackage lists its public names in ``__all__``, and they are all available here. Figures and
explorers are in `course_lib.viz`, which is imported separately because it loads Matplotlib.
"""

from . import derivatives, features, filtering, images, motion, pyramids, reconstruction, scalespace
from .derivatives import *  # noqa: F403
from .features import *  # noqa: F403
from .filtering import *  # noqa: F403
from .images import *  # noqa: F403
from .motion import *  # noqa: F403
from .pyramids import *  # noqa: F403
from .reconstruction import *  # noqa: F403
from .scalespace import *  # noqa: F403

__version__ = "0.2.0"

__all__: list[str] = []
__all__ += filtering.__all__
__all__ += derivatives.__all__
__all__ += reconstruction.__all__
__all__ += pyramids.__all__
__all__ += scalespace.__all__
__all__ += motion.__all__
__all__ += features.__all__
__all__ += images.__all__
