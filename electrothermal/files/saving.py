"""The file that each kind of object is saved as."""

from electrothermal.errors import InputError
from electrothermal.files.capability import currents_csv
from electrothermal.files.designs import design_text
from electrothermal.files.exports import columns_csv, exploration_csv, samples_csv
from electrothermal.files.models import model_text
from electrothermal.model.capability import Capability
from electrothermal.model.design import Design
from electrothermal.model.electrical import ElectricalModel
from electrothermal.model.fit import Fit
from electrothermal.model.result import State
from electrothermal.model.survey import Distribution, Exploration


def text_of(item: object, folder: str) -> str:
    """`folder` is where it will be kept, which paths in a design start from."""
    match item:
        case Design():
            return design_text(item, folder)
        case Fit():
            return model_text(item.model, item.record())
        case ElectricalModel():
            return model_text(item)
        case State():
            return columns_csv(item.history)
        case Exploration():
            return exploration_csv(item)
        case Distribution():
            return samples_csv(item)
        case Capability():
            return currents_csv(item)
    raise InputError(f"a {type(item).__name__} has no file of its own; use its to_dict(), or write_report")
