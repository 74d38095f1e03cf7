"""Copies the pose as text, and sets it from pasted text."""

import math

import numpy as np

from gimbal_lab.errors import LabError
from gimbal_lab.rotations.arrays import triple
from gimbal_lab.rotations.chain import Chain
from gimbal_lab.rotations.matrix import angle_between_matrices
from gimbal_lab.session.lab.lab import Lab
from gimbal_lab.ui.views.base.posed import ChainView
from gimbal_lab.ui.views.base.timed import TimedView


def copied(lab: Lab) -> str:
    """The first panel's angles, in ASCII. It pastes back here, and `convert` reads it too."""
    view, tool = lab.view, lab.view.look.tool
    if view.text_to_copy is not None:
        return view.text_to_copy
    chains = (
        view.chains() if isinstance(view, ChainView) and not isinstance(view, TimedView) else []
    )
    pose = np.array(view.report()[0]["matrix"])
    chain = next((one for one in chains if angle_between_matrices(one.matrix, pose) < 1e-9), None)
    chain = chain or Chain.from_matrix(view.order, pose).tidied()
    if tool and tool.listing and tool.listing.order.ring_axes == chain.order.ring_axes:
        numbers = view.look.listing(chain.order)[0].numbers(chain.angles)
        pairs = zip(tool.names, np.degrees(numbers), strict=True)
        return f"{tool.name}: {', '.join(f'{name}={value:z.10g} deg' for name, value in pairs)}"
    return f"{chain.order}: {', '.join(f'{math.degrees(a):z.10g} deg' for a in chain.angles)}"


def paste(lab: Lab, text: str) -> str:
    """Set the pose, and return what to tell the user. Bare angles are read as on screen."""
    # Late, to start quickly.
    from gimbal_lab.conventions.forms import converted
    from gimbal_lab.conventions.given import AmbiguousError, Hints
    from gimbal_lab.conventions.reader import read
    from gimbal_lab.conventions.text.pasted import find_rotation

    view, own = lab.posed, lab.view.look.tool
    if view is None or not text.strip():
        raise LabError(
            "There is no rotation to paste. Copy three angles, a quaternion or a matrix."
        )
    pasted, listing = find_rotation(text), view.look.listing(view.order)[0]
    if pasted.tool or pasted.order:  # the text speaks for itself
        hints = Hints()
    elif own and own.listing:
        hints = Hints(
            tool=own._replace(
                listing=listing, names=own.names if listing.axes == own.listing.axes else ()
            )
        )
    else:
        hints = Hints(tool=own, listing=None if pasted.labels[:1] == ("roll",) else listing)
    try:
        given = read(text, hints)
    except AmbiguousError as error:
        raise LabError(
            "This matrix is ambiguous. Write 'by rows' or 'by columns' before it."
            if error.given.reading.form == "matrix"
            else "Four bare numbers are ambiguous. Label them w, x, y and z, or pick your tool at "
            "the top right."
        ) from error
    moves = bool(given.tool and own and given.tool.name != own.name)
    result = converted(given, view.order, own if moves else None, None)
    chain, reading = result.chain, given.reading
    if (
        reading.form == "euler"
        and reading.listing.order.ring_axes == view.order.ring_axes
        and not moves
    ):
        angles = reading.listing.angles(given.numbers * reading.scale)  # keep their own split
        chain = Chain(
            view.order, triple(angles if reading.listing.order == view.order else angles[::-1])
        )
    view.set_pose(chain)
    whose = f"{given.tool.title}'s numbers: " if given.tool else ""
    # The reading already shows the unit and the tool.
    remarks = (one for one in result.assumed if one not in given.defaults)
    told = [f"{one[0].upper()}{one[1:]}." for one in remarks if not one.endswith("'s")]
    return " ".join([f"Pasted {whose}{reading}.", *told])
