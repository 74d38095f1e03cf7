"""Meshes on the graphics card. Each is built and uploaded when it is first drawn."""

from collections import OrderedDict

import moderngl
import numpy as np

from gimbal_lab.graphics.render.gl import Shader
from gimbal_lab.graphics.scene.geometry import INK, KIND, OPACITY, Kind, Mesh
from gimbal_lab.graphics.scene.ink import THEMES

_MOST_MESHES = 96  # the busiest view uses about 40
_INPUTS = {"position": 3, "normal": 3, "offset": 3, "kind": 1, "colour": 4}  # floats of a vertex


class UploadedMesh:
    def __init__(
        self, ctx: moderngl.Context, mesh: Mesh, detail: int, theme: str, mirrored: bool
    ) -> None:
        vertices, corners = mesh.build(detail, *mesh.arguments)
        if mirrored:  # a left-handed world reverses the winding of all but billboards
            faces_camera = vertices[corners[:, :1], KIND] >= Kind.BADGE
            corners = np.where(faces_camera, corners, corners[:, ::-1])
        colours = np.array(THEMES[theme])[vertices[:, INK].astype(int)]
        rows = np.column_stack([vertices[:, :OPACITY], colours, vertices[:, OPACITY]])
        self.see_through = bool(vertices[:, OPACITY].min() < 1)
        self._ctx = ctx
        self._vertices = ctx.buffer(rows.astype("f4").tobytes())
        self._corners = ctx.buffer(corners.astype("u4").tobytes())
        self._arrays: dict[Shader, moderngl.VertexArray] = {}

    def draw(self, shader: Shader) -> None:
        if shader not in self._arrays:
            used = [name for name in _INPUTS if shader.uses(name)]
            layout = " ".join(f"{n}f" if name in used else f"{n}x4" for name, n in _INPUTS.items())
            self._arrays[shader] = self._ctx.vertex_array(
                shader.program, [(self._vertices, layout, *used)], index_buffer=self._corners
            )
        self._arrays[shader].render()

    def release(self) -> None:
        for array in self._arrays.values():
            array.release()
        self._vertices.release()
        self._corners.release()


class MeshCache:
    """Keeps the meshes that were used most recently."""

    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx
        self._meshes: OrderedDict[tuple[Mesh, int, str, bool], UploadedMesh] = OrderedDict()

    def get(self, mesh: Mesh, detail: int, theme: str, mirrored: bool) -> UploadedMesh:
        key = (mesh, detail, theme, mirrored)
        if key not in self._meshes:
            if len(self._meshes) >= _MOST_MESHES:
                self._meshes.popitem(last=False)[1].release()
            self._meshes[key] = UploadedMesh(self._ctx, *key)
        self._meshes.move_to_end(key)
        return self._meshes[key]
