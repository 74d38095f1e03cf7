"""The whole state of the program, and the commands that change it. No clock and no graphics."""

import math
from typing import TYPE_CHECKING

from gimbal_lab.errors import LabError
from gimbal_lab.fields import Fields, Json
from gimbal_lab.input.command import Command, single_turn
from gimbal_lab.input.held import SPEED
from gimbal_lab.input.script import Stroke, parse_script
from gimbal_lab.page import Page
from gimbal_lab.rotations.order import ORDERS, Order
from gimbal_lab.scene.camera import Camera
from gimbal_lab.scene.ink import THEMES
from gimbal_lab.views import all_views, tabs
from gimbal_lab.views.base import View
from gimbal_lab.views.settings import Settings, following

if TYPE_CHECKING:
    from gimbal_lab.tour.guide import Guide

_EVERYWHERE = frozenset(
    {"reset", "screenshot", "help", "escape", "view", "next view", "theme", "lessons"}
)


class Lab:
    def __init__(self, settings: Settings | None = None, view: str = "compare") -> None:
        self.settings = settings or Settings()
        self.page, self.theme = Page(), "dark"
        self.guide: Guide | None = None
        self._before_tour: tuple[Settings, dict[str, View], View] | None = None
        self._views: dict[str, View] = {}
        self._glide: tuple[float, float] | None = None  # to lock: seconds gone, and in all
        self.view = self.open(view)

    def open(self, name: str) -> View:
        """The view of that name, which keeps its state while another is shown."""
        if name not in self._views:
            self._views[name] = all_views()[name](self.settings)
        return self._views[name]

    def show(self, name: str) -> None:
        self.take_over()
        shown, self.view = self.view, self.open(name)
        if shown is not self.view:
            self.view.enter(shown)

    def follow(self, guide: "Guide") -> None:
        """Take up the first state of a lesson's step. The user's own is kept for afterwards."""
        self.take_over()
        self._before_tour = self._before_tour or (self.settings, self._views, self.view)
        start, self.guide = guide.start, guide
        self.settings, self._views, self.view = start.settings, start._views, start.view

    def leave_tour(self) -> None:
        self.take_over()
        if self._before_tour is not None:
            self.settings, self._views, self.view = self._before_tour
        self.guide = self._before_tour = None

    def watch(self) -> None:
        """Let a lesson see whether its task has been done."""
        if self.guide is not None:
            self.guide.watch(self)

    @property
    def actions(self) -> frozenset[str]:
        actions = self.view.actions | _EVERYWHERE
        if self.guide is None:
            return actions
        return actions - {"type"} | {"lesson step", *["show me"] * self.guide.can_show}

    def works(self, command: Command) -> bool:
        """Whether a command from the bindings table does anything in this view."""
        return command.action in self.actions and (
            command.action != "turn" or command.item in self.view.working_pairs
        )

    def act(self, command: Command) -> str | None:
        """Obey a command. May return a message for the user."""
        settings, order = self.settings, self.view.order
        match command.action:
            case "lesson step" | "show me" | "reset" if self.guide is not None:
                self.guide.act(self, command)
            case "leave":
                self.leave_tour()
            case "theme":
                self.theme = following(self.theme, list(THEMES))
            case "view":
                self.show(tabs(self.view)[command.item])
            case "next view":
                self.show(following(self.view.name, tabs(self.view), command.item))
            case "rings" | "model" | "up":
                self.view.look = self.view.look.switched(command.action)
            case "lock":
                return self._start_glide()
            case "reset":
                self.take_over()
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
                self.take_over()
                return self.view.act(command)
        return None

    def set_order(self, order: Order) -> None:
        self.take_over()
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
        return (
            self._glide is not None or self.view.playing or bool(self.guide and self.guide.playing)
        )

    @property
    def held(self) -> frozenset[Command]:
        """The keys that a lesson's motion is pressing."""
        return self.guide.held if self.guide else frozenset()

    def advance(self, seconds: float) -> None:
        if self._glide is not None:
            self._advance_glide(seconds, *self._glide)
        if self.guide is not None:
            self.guide.advance(self, seconds)
        self.view.advance(seconds)

    def take_over(self) -> None:
        """Stop whatever turns the body in the user's place."""
        self._glide = None
        if self.guide is not None:
            self.guide.stop()

    def _start_glide(self) -> str | None:
        self.take_over()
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
        own = earlier._before_tour or (earlier.settings, earlier._views, earlier.view)
        if self.guide is not None:  # a lesson is a visit, and leaving it goes back
            self._before_tour = own
        for name, view in own[1].items():
            if name in self._views or name == "compare":
                self.open(name).inherit(view)

    def save(self) -> Json:
        return {
            "view": self.view.name,
            "page": self.page.save(),
            "theme": self.theme,
            "settings": self.settings.save(),
            "views": {name: view.save() for name, view in sorted(self._views.items())},
        } | ({"lesson": self.guide.save()} if self.guide else {})

    @classmethod
    def load(cls, fields: Fields) -> "Lab":
        lab = cls(Settings.load(fields.child("settings")), fields.choice("view", all_views()))
        lab.page = Page.load(fields.child("page"))
        views = fields.child("views")
        for name in dict.fromkeys([lab.view.name, *views.names()]):
            if name not in all_views():
                views.refuse(name, "a view that this version has")
            lab.open(name).load(views.child(name))
        lab.theme = fields.choice("theme", THEMES) if "theme" in fields else lab.theme
        if "lesson" in fields:
            from gimbal_lab.tour.guide import Guide  # it sets labs up, so it imports this module

            lab.guide = Guide.load(fields.child("lesson"))
        return lab
