"""The traits that Python shares with the browser, and the rules that keep them consistent."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import anywidget
import traitlets

from . import traits
from .fields import Json
from .page import BUNDLE
from .settings import FORMAT
from .stage import changes, presets
from .stage.scenes import SHAPE, Scene, sources_in_use
from .stage.sources import Source
from .stage.stage import Stage
from .tour.route import at_step
from .tour.steps import checked_tour, naming_step
from .traits import Checked, Number

# Given a path, anywidget reloads the front end when it changes, but keeps every panel alive.
_RELOADING = os.environ.get("ANYWIDGET_HMR") == "1"
_SHARED: Json = {"sync": True, "page": True}
# The traits that a step of a tour may set, in the order in which the constructor sets them.
STEP_SETTINGS = (
    *("people", "labels", "rho", "sigma1", "sigma2", "tax1", "tax2", "delta1", "delta2"),
    *("alphas", "rank", "share", "tool", "exact", "sample", "plots", "controls"),
)


def _tour(name: str, value: Any) -> tuple[Json, ...]:
    own = SharedState.class_traits()
    return checked_tour(value, {name: traits.check_of(own[name]) for name in STEP_SETTINGS})


def _without_built_in(sources: Json, _widget: object) -> Json:
    return {key: sources[key] for key in sources if key not in presets.built_in_sources()}


class SharedState(anywidget.AnyWidget):
    """What `LorenzPanel` builds its methods on."""

    rho = Number(0.6, min=-1, max=1, help="The correlation ρ between the resources.").tag(**_SHARED)
    sigma1 = Number(1.0, min=0, help="The dispersion σ of the first resource.").tag(**_SHARED)
    sigma2 = Number(1.0, min=0, help="The dispersion σ of the second resource.").tag(**_SHARED)
    tax1 = Number(0.0, min=0, max=1, help="The flat tax on the first resource.").tag(**_SHARED)
    tax2 = Number(0.0, min=0, max=1, help="The flat tax on the second resource.").tag(**_SHARED)
    delta1 = Number(
        2.0,
        min=1,
        max=traits.LARGEST_DELTA,
        help="The inequality aversion δ for the first resource.",
    ).tag(**_SHARED)
    delta2 = Number(
        2.0,
        min=1,
        max=traits.LARGEST_DELTA,
        help="The inequality aversion δ for the second resource.",
    ).tag(**_SHARED)
    alphas = Checked(traits.alphas, presets.ALPHAS, help="The levels of the α-curves.").tag(
        **_SHARED
    )
    rank = Checked(traits.rank, (0.5, 0.5), help="The corner r whose shares are read.").tag(
        **_SHARED
    )
    share = Checked(traits.share, None, help="The shares z whose ILF is read, or None.").tag(
        **_SHARED
    )
    tool = Checked(
        traits.tool, None, help="'swap' to swap cells, 'trail' to hold the ILF as z moves, or None."
    ).tag(**_SHARED)
    people = Checked(traits.people, presets.CLASS, help="The holdings of the class.").tag(**_SHARED)
    labels = Checked(traits.texts, (), help="The names of the class's people.").tag(**_SHARED)
    exact = Checked(traits.flag, False, help="Whether large data are solved on every row.").tag(
        **_SHARED
    )
    sample = Checked(traits.flag, False, help="Whether the table on show is a sample.").tag(
        **_SHARED
    )
    plots = Checked(
        traits.some_of(traits.PLOTS), traits.DEFAULT_PLOTS, help="The plots on show."
    ).tag(**_SHARED)
    controls = Checked(
        traits.some_of(traits.CONTROLS), traits.DEFAULT_CONTROLS, help="The controls on show."
    ).tag(**_SHARED)
    tour = Checked(_tour, "intro", help="The tour's steps. Takes 'intro', a list or None.").tag(
        **_SHARED
    )
    step = Checked(traits.step, 0, help="The tour's step: 1 is the first, and 0 none.").tag(
        **_SHARED
    )

    _esm = (
        BUNDLE
        if _RELOADING
        else traitlets.Unicode(BUNDLE.read_text("utf-8"), help="The front end.").tag(sync=True)
    )
    _format = traitlets.Int(FORMAT, help="The version of this state.").tag(**_SHARED)
    _source = traitlets.Unicode("lognormal", help="The id of the source on show.").tag(**_SHARED)
    _sources = traitlets.Dict(help="Each source's description, by id.").tag(
        **_SHARED, to_json=_without_built_in
    )
    _built_in = traitlets.Dict(help="The sources that every panel has, sent only once.").tag(
        sync=True
    )
    _names = traitlets.Dict(help="The names given to resources, by family.").tag(**_SHARED)
    _pins: Any = traitlets.List(help="The pinned scenes.").tag(**_SHARED)
    _preset = traitlets.Unicode(help="The preset that was chosen last.").tag(**_SHARED)
    _presets = traitlets.Dict(presets.PRESETS, help="The presets, by name.").tag(**_SHARED)
    _start = traitlets.Dict(
        presets.START,
        help="What Reset returns to, and what is left when a preset goes.",
    ).tag(**_SHARED)
    _touring = traitlets.Dict(
        help="The step whose settings are on show, and the state before the tour."
    ).tag(**_SHARED)
    _rested = traitlets.Unicode(
        help="Changes when the browser's controls rest. As a trait, it cannot overtake them."
    ).tag(sync=True)
    _moved_on: Any = traitlets.List(
        help="Sent with each move of a scene: the source that was on show, and a unique mark."
    ).tag(sync=True)

    def __init__(self, **options: Any) -> None:
        self._stage = Stage(presets.built_in_sources())
        self._followers: list[Callable[[], None]] = []
        self._batches = 0
        built_in = self._stage.descriptions()
        super().__init__(_sources=built_in, _built_in=built_in, **options)

    def set_state(self, sync_data: Json) -> None:
        """Take the browser's changes, except moves made on data that have since been replaced."""
        showing = sync_data.get("_source", self._source)
        late = sync_data.get("_moved_on", [showing])[0] != showing
        refused = sync_data.keys() & {*SHAPE, "tax1", "tax2", "exact"} if late else set()
        super().set_state({name: sync_data[name] for name in sync_data if name not in refused})
        if refused:
            self.send_state(refused)
        self._follow_step()

    @property
    def _scene(self) -> Scene:
        return Scene.of_state(self._state())

    def _state(self) -> Json:
        return {name: getattr(self, name) for name in self.trait_names(page=True)}

    def _show(self, source: Source) -> None:
        """Show a source as observed. If it cannot be described, nothing changes."""
        same_table = source.description["family"] == self._stage.source(self._source).family
        exact = same_table and self.exact
        with self._batch():
            self._stage.add(source, sources_in_use(self._state()))
            self._sources = self._stage.descriptions()
            self._apply(
                {"source": source.id, "exact": exact} | ({} if same_table else {"preset": ""})
            )
            self._hold(self._state())

    def _hold(self, state: Json) -> Json:
        """Share the stage's sources, with the groups that the state's tour will ask for."""
        self._stage.add_groups(in_use := sources_in_use(state), in_use)
        self._sources = self._stage.descriptions()
        return self._sources

    def _apply(self, settings: Json) -> None:
        self._become(changes.applied(self._state(), settings))

    def _become(self, state: Json) -> None:
        """Take all of a state's values or, if one is refused, none."""
        with self._batch(), self.hold_trait_notifications():
            for name, value in state.items():
                if value is not getattr(self, name):
                    setattr(self, name, value)

    def _follow_step(self) -> None:
        """Show the step's settings, unless whoever changed the step has already done so."""
        if self.step != self._touring.get("step", 0):
            self._become(at_step(self._state(), self.step))

    @contextmanager
    def _batch(self) -> Iterator[None]:
        """Several changes as one, for the browser and for followers."""
        self._batches += 1
        try:
            with self.hold_sync():
                yield
        finally:
            self._batches -= 1
        self._rest()

    def _rest(self) -> None:
        if not self._batches:
            for callback in list(self._followers):
                callback()

    @traitlets.observe("_rested", "_pins", "_names", "tour", "step", *STEP_SETTINGS)
    def _on_change(self, change: Json) -> None:
        from_browser = change["name"] in self._property_lock
        by_caller = not (from_browser or self._batches)
        if change["name"] == "people" and by_caller:
            with self._batch():
                self._start = self._start | {"people": self.people}
                if len(self.labels) != len(self.people):
                    self.labels = ()
                if self._source == "class":
                    self._apply({"source": "class"})
        elif change["name"] == "tour" and by_caller:
            self._become(at_step(self._state(), min(1, len(self.tour))))
        elif change["name"] == "step" and by_caller:
            self._follow_step()
        elif change["name"] == "_rested" or not from_browser:
            self._rest()

    @traitlets.validate("sigma1", "sigma2")
    def _check_sigma(self, proposal: Json) -> float:
        name, sigma = proposal["trait"].name, proposal["value"]
        traits.checked(lambda: self._stage.source(self._source).check_sigma(name, sigma))
        return sigma

    @traitlets.validate("_start")
    def _check_start(self, proposal: Json) -> Json:
        own = self.traits()
        return {k: traits.check_of(own[k])(k, value) for k, value in proposal["value"].items()}

    @traitlets.validate("step")
    def _check_step(self, proposal: Json) -> int:
        if proposal["value"] > len(self.tour):
            raise traits.SettingError(
                f"step must be from 0 to {len(self.tour)}, the tour's last, "
                f"not {proposal['value']}."
            )
        return proposal["value"]

    @traitlets.validate("tour")
    def _check_tour(self, proposal: Json) -> tuple[Json, ...]:
        state = self._state() | {"tour": proposal["value"]}
        state["_sources"] = self._hold(state)
        for number in range(1, len(state["tour"]) + 1):
            with naming_step(number):
                for revealed in (False, True):
                    shown = at_step(state, number, revealed=revealed)
                    for scene in (Scene.of_state(shown), *map(Scene.from_json, shown["_pins"])):
                        self._stage.check(scene)
        return proposal["value"]
