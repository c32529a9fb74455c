"""What to expect before anything is bought: pulses, frame rate, memory and power."""

from .power import Wiring
from .project import Plan, StripPlan, make_plan

__all__ = ["Plan", "StripPlan", "Wiring", "make_plan"]
