"""What editors, mypy and `sk6812 deploy` know of the top level. No board gets this file."""

from .color import Palette as Palette
from .draw import Canvas as Canvas
from .font import Font as Font
from .layout import Joined as Joined
from .layout import Mapped as Mapped
from .layout import Matrix as Matrix
from .layout import Mirrored as Mirrored
from .layout import Points as Points
from .layout import Reversed as Reversed
from .layout import Ring as Ring
from .layout import Segment as Segment
from .layout import Tiled as Tiled
from .layout import open_layout as open_layout
from .parallel import Parallel as Parallel
from .parallel import Together as Together
from .player import Player as Player
from .player import Zones as Zones
from .player import open_player as open_player
from .power import Supply as Supply
from .profile import open_strip as open_strip
from .stream.receiver import Receiver as Receiver
from .stream.receiver import open_receiver as open_receiver
from .strip import Strip as Strip
from .variants import Variant as Variant

__all__ = ["Strip", "Variant"]
__version__: str

def guide(topic: str = "") -> None: ...
