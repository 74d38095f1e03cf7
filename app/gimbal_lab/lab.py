"""The whole state of the program, and the commands that change it. No clock and no graphics."""

import math

from gimbal_lab.errors import LabError
from gimbal_lab.fields import Fields, Json
from gimbal_lab.input.command import Command, single_turn
from gimbal_lab.input.held import SPEED
from gimbal_lab.input.script import Stroke, parse_script
from gimbal_lab.page import Page
from gimbal_lab.rotations.order import ORDERS, Order
from gimbal_lab.scene.camera import Camera
from gimbal_lab.views import all_views
from gimbal_lab.views.base import View
from gimbal_lab.views.settings import Settings, following

_EVERYWHERE = frozenset({"reset", "screenshot", "help", "escape", "view", "next view"})


class Lab:
    def __init__(self, settings: Settings | None = None, view: str = "compare") -> None:
        self.settings = settings or Settings()
        self.page = Page()
        self._views: dict[str, View] = {}
        self._glide: tuple[float, float] | None = None  # to lock: seconds gone, and in all
        self.view = self.open(view)

    def open(self, name: str) -> View:
        """The view of that name, which keeps its state while another is shown."""
        if name not in self._views:
            self._views[name] = all_views()[name](self.settings)
        return self._views[name]

    def show(self, name: str) -> None:
        shown, self.view, self._glide = self.view, self.open(name), None
        if shown is not self.view:
            self.view.enter(shown)

    @property
    def actions(self) -> frozenset[str]:
        return self.view.actions | _EVERYWHERE

    def works(self, command: Command) -> bool:
        """Whether a command from the bindings table does anything in this view."""
        return command.action in self.actions and (
            command.action != "turn" or command.item in self.view.working_pairs
        )

    def act(self, command: Command) -> str | None:
        """Obey a command. May return a message for the user."""
        settings, order = self.settings, self.view.order
        match command.action:
            case "view":
                self.show(list(all_views())[command.item])
            case "next view":
                self.show(following(self.view.name, list(all_views()), command.item))
            case "rings" | "model" | "up":
                self.view.look = self.view.look.switched(command.action)
            case "lock":
                return self._start_glide()
            case "reset":
                self.stop_glide()
                self.view.reset()
                settings.camera = Camera()
            case "frame":
                settings.frame = "world" if settings.frame == "body" else "body"
                return f"Increments now turn about the {settings.frame}'s axes."
            case "order":
                self.set_order(Order(following(order.letters, ORDERS), order.extrinsic))
            case "extrinsic":
                self.set_order(Order(order.letters, not order.extrinsic))
            case _:
                self.stop_glide()
                return self.view.act(command)
        return None

    def set_order(self, order: Order) -> None:
        self.stop_glide()
        self.settings.order, self.settings.order_chosen = order, True
        for view in self._views.values():
            view.reorder()
        self.view.take_order(order)

    def script(self, text: str) -> list[Stroke]:
        """The steps of a key script for the view that is shown."""
        if text.strip() and "turn" not in self.view.actions:
            raise LabError(f"The keys turn nothing in {self.view.title}. Leave out --keys.")
        strokes = parse_script(text, self.view.working_pairs)
        most = self.view.longest_script * SPEED
        if sum(abs(stroke.angle) for stroke in strokes) > most:
            raise LabError(
                f"A key script in {self.view.title} turns at most {math.degrees(most):,.0f}°."
            )
        return strokes

    def strike(self, stroke: Stroke) -> None:
        """One step of a key script. It turns exactly as far as it says, and rests at no lock."""
        self.view.strike(single_turn(stroke.pair, stroke.angle, self.view.pairs))

    @property
    def moving(self) -> bool:
        return self._glide is not None or self.view.playing

    def advance(self, seconds: float) -> None:
        if self._glide is not None:
            self._advance_glide(seconds, *self._glide)
        self.view.advance(seconds)

    def stop_glide(self) -> None:
        self._glide = None

    def _start_glide(self) -> str | None:
        turn = self.view.lock_turn()
        if turn is None:
            return "Nothing here can lock: it takes a chain of three or more angles."
        if not any(turn):
            return "This is the lock already."
        self._glide = (0.0, 0.25 + 0.75 * math.hypot(*turn) / SPEED)
        return None

    def _advance_glide(self, seconds: float, gone: float, total: float) -> None:
        def left(time: float) -> float:
            return 0.5 + 0.5 * math.cos(math.pi * time / total) if time < total - 1e-4 else 0.0

        # A share of what is still to go, so that the last step lands exactly.
        turn, share = self.view.lock_turn(), 1 - left(gone + seconds) / left(gone)
        if turn is not None:
            self.view.turn(tuple(share * angle for angle in turn))
        self._glide = (gone + seconds, total) if turn is not None and share < 1 else None

    def inherit(self, earlier: "Lab") -> None:
        """Keep the user's own controllers when an opened file replaces the state."""
        for name, view in earlier._views.items():
            if name in self._views or name == "compare":
                self.open(name).inherit(view)

    def save(self) -> Json:
        return {
            "view": self.view.name,
            "page": self.page.save(),
            "settings": self.settings.save(),
            "views": {name: view.save() for name, view in self._views.items()},
        }

    @classmethod
    def load(cls, fields: Fields) -> "Lab":
        lab = cls(Settings.load(fields.child("settings")), fields.choice("view", all_views()))
        lab.page = Page.load(fields.child("page"))
        views = fields.child("views")
        for name in dict.fromkeys([lab.view.name, *views.names()]):
            if name not in all_views():
                views.refuse(name, "a view that this version has")
            lab.open(name).load(views.child(name))
        return lab
