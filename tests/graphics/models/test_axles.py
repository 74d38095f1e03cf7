"""The marks that show two axles lining up."""

import numpy as np
import pytest

from gimbal_lab.graphics.models.axles import lock_marks
from gimbal_lab.graphics.scene.frame import unpacked
from gimbal_lab.graphics.scene.geometry import POSITION
from gimbal_lab.graphics.scene.ink import Ink


@pytest.mark.parametrize("sign", [1, -1])
def test_the_amber_wedge_spans_the_narrow_angle_whichever_way_the_inner_axle_points(sign):
    angle = np.radians(5)
    axles = np.array([(1, 0, 0), (sign * np.cos(angle), sign * np.sin(angle), 0)])
    *_, wedge = lock_marks(axles, (Ink.X, Ink.Z), angle, reach=1.0)
    corners = wedge.mesh.build(1).vertices[:, POSITION]
    corners = corners @ unpacked(wedge.world_from_mesh, 4)[:3, :3].T
    directions = corners / np.linalg.norm(corners, axis=1, keepdims=True)
    assert (directions @ directions.T).min() == pytest.approx(np.cos(angle))
