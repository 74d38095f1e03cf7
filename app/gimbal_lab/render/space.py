"""Draws a 3D scene: lit meshes and thick lines."""

from collections import OrderedDict

import moderngl
import numpy as np
from moderngl import VertexArray

from gimbal_lab.render.gl import QuadStream, Shader, by_columns, unpacked
from gimbal_lab.scene.camera import camera_matrices
from gimbal_lab.scene.frame import Scene, Solid, Wires
from gimbal_lab.scene.geometry import INK, LETTER, Mesh
from gimbal_lab.scene.ink import THEMES, Ink

_TOP_ROW_FIRST = np.diag([1.0, -1.0, 1.0, 1.0])
_MOST_MESHES = 64  # the busiest view uses about 15, each in two levels of detail
_LAYOUT = ("3f 3f 2f 3f 3f", "position", "normal", "uv", "marking", "colour")


def _detail(radius_in_pixels: float, smooth: bool) -> int:
    """Enough segments for curves to look round; still pictures can afford more."""
    level = 1 if radius_in_pixels < 330 else 2 if radius_in_pixels < 1200 else 3
    return level + 2 if smooth else level


class SpacePainter:
    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx
        self._lettered, self._plain = Shader(ctx, "solid"), Shader(ctx, "solid", "plain")
        self._wires = Shader(ctx, "wires")
        self._segments = QuadStream(ctx, self._wires, "4f 4f 3f", "start", "end", "colour")
        self._meshes: OrderedDict[tuple[Mesh, int, str], _Uploaded] = OrderedDict()

    def draw(
        self, scene: Scene, size: tuple[int, int], scale: float, theme: str, smooth: bool
    ) -> None:
        """Draw into the current viewport, which is `size` pixels and has a clear depth buffer.

        Items are drawn in turn, so a scene lists what is see-through last.
        """
        view, projection = camera_matrices(scene.camera, size[0] / size[1], scene.reach, scene.z_up)
        projection = _TOP_ROW_FIRST @ projection
        detail = _detail(min(size) / 2 * scene.camera.zoom, smooth)
        self._lettered.set(clip_from_eye=by_columns(projection), badge_ink=THEMES[theme][Ink.PAGE])
        self._plain.set(clip_from_eye=by_columns(projection))
        for item in scene.items:
            if isinstance(item, Solid):
                blend = moderngl.BLEND if item.opacity < 1 else 0
                self._ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE | blend)
                eye_from_mesh = by_columns(view @ unpacked(item.world_from_mesh, 4))
                for shader, array in self._uploaded(item.mesh, detail, theme).parts:
                    shader.set(eye_from_mesh=eye_from_mesh, opacity=item.opacity)
                    array.render()
            else:
                self._wires.set(
                    clip_from_world=by_columns(projection @ view),
                    half_viewport=(size[0] / 2, size[1] / 2),
                )
                self._draw_wires(item, scale, theme)

    def _draw_wires(self, wires: Wires, scale: float, theme: str) -> None:
        self._ctx.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        self._wires.set(
            world_from_wires=by_columns(unpacked(wires.world_from_wires, 4)),
            half_width=wires.width * scale / 2,
            w_perspective=wires.w_perspective,
            opacity=wires.opacity,
            backdrop=THEMES[theme][Ink.PANEL],
        )
        rows = unpacked(wires.segments, 9)
        colours = np.array(THEMES[theme], dtype=np.float32)[rows[:, 8].astype(int)]
        self._segments.draw(np.hstack([rows[:, :8], colours]))

    def _uploaded(self, mesh: Mesh, detail: int, theme: str) -> "_Uploaded":
        key = (mesh, detail, theme)
        if key not in self._meshes:
            if len(self._meshes) >= _MOST_MESHES:
                self._meshes.popitem(last=False)[1].release()
            self._meshes[key] = _Uploaded(self._ctx, self._lettered, self._plain, *key)
        self._meshes.move_to_end(key)
        return self._meshes[key]


class _Uploaded:
    """A mesh on the graphics card: its lettered triangles, then the others."""

    def __init__(
        self,
        ctx: moderngl.Context,
        lettered: Shader,
        plain: Shader,
        mesh: Mesh,
        detail: int,
        theme: str,
    ) -> None:
        vertices, corners = mesh.build(detail, *mesh.arguments)
        colours = np.array(THEMES[theme])[vertices[:, INK].astype(int)]
        rows, triangles = (
            np.hstack([vertices[:, :INK], colours]).astype("f4"),
            corners.reshape(-1, 3),
        )
        has_letter = rows[triangles[:, 0], LETTER] > 0
        self.parts: list[tuple[Shader, VertexArray]] = []
        self._buffers: list[moderngl.Buffer] = []
        for shader, which in ((lettered, has_letter), (plain, ~has_letter)):
            used, indices = np.unique(triangles[which], return_inverse=True)
            if len(used):
                data, order = (ctx.buffer(a.tobytes()) for a in (rows[used], indices.astype("u4")))
                array = ctx.vertex_array(shader.program, [(data, *_LAYOUT)], index_buffer=order)
                self.parts.append((shader, array))
                self._buffers += [data, order]

    def release(self) -> None:
        for _, array in self.parts:
            array.release()
        for buffer in self._buffers:
            buffer.release()
