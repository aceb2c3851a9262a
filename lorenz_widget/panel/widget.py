"""LorenzPanel: the traits that the browser shares, and what Python callers can do with them."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import anywidget
import traitlets
from numpy.typing import ArrayLike

from ..allocations import Allocation
from ..errors import InputError
from ..measures import LorenzMap
from . import traits
from .fields import Json
from .messages import Buffers, Responder
from .page import BUNDLE, page_html
from .settings import FORMAT, from_settings, to_settings
from .stage import changes, presets
from .stage.scenes import SHAPE, Scene
from .stage.sources import Source, allocation_source, dataset_source, group_source
from .stage.stage import Stage
from .tables import loading
from .tables.datasets import Dataset
from .tour.route import at_step
from .tour.steps import checked_tour, naming_step
from .traits import Checked, Number

# Given a path, anywidget reloads the front end when it changes, but keeps every panel alive.
_RELOADING = os.environ.get("ANYWIDGET_HMR") == "1"
_SHARED: Json = {"sync": True, "page": True}
# The traits that a step of a tour may set, in the order in which the constructor sets them.
_STEP_SETTINGS = (
    *("people", "labels", "rho", "sigma1", "sigma2", "tax1", "tax2", "delta1", "delta2"),
    *("alphas", "rank", "share", "tool", "exact", "sample", "plots", "controls"),
)
_SETTINGS = (*_STEP_SETTINGS, "names", "tour", "step")


def _tour(name: str, value: Any) -> tuple[Json, ...]:
    own = LorenzPanel.class_traits()
    return checked_tour(value, {name: traits.check_of(own[name]) for name in _STEP_SETTINGS})


class LorenzPanel(anywidget.AnyWidget):
    """Sliders for ρ, σ and δ over an allocation's cells, α-Lorenz curves and S-Gini.

    Parameters
    ----------
    data : Allocation, table or path, optional
        A lognormal by default. See `load` for `columns` and the arguments that follow it.
    preset : str, optional
        See `show_preset`.
    **settings
        Any of the two-way traits `rho`, `sigma1`, `sigma2`, `delta1`, `delta2`, `alphas`,
        `rank`, `people`, `exact`, `plots` and `controls`.

    Examples
    --------
    >>> round(LorenzPanel(rho=0.3).gini, 3)
    0.558
    """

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
    _sources = traitlets.Dict(help="Each source's description, by id.").tag(**_SHARED)
    _names = traitlets.Dict(help="The names given to resources, by family.").tag(**_SHARED)
    _pins: Any = traitlets.List(help="The pinned scenes.").tag(**_SHARED)
    _preset = traitlets.Unicode(help="The preset that was chosen last.").tag(**_SHARED)
    _presets = traitlets.Dict(presets.PRESETS, help="The presets, by name.").tag(**_SHARED)
    _start = traitlets.Dict(
        {
            "people": presets.CLASS,
            "alphas": presets.ALPHAS,
            "plots": traits.DEFAULT_PLOTS,
            "controls": traits.DEFAULT_CONTROLS,
        },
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

    def __init__(
        self,
        data: Any = None,
        columns: Sequence[str] | None = None,
        weights: str | ArrayLike | None = None,
        implicate: str | ArrayLike | None = None,
        *,
        group: str | ArrayLike | None = None,
        negative: Literal["keep", "zero", "drop"] = "keep",
        totals: Literal["keep", "drop"] = "keep",
        preset: str | None = None,
        **settings: Any,
    ) -> None:
        self._stage = Stage(presets.built_in_sources())
        self._responder = Responder(self._stage, self._state, self._show)
        self._followers: list[Callable[[], None]] = []
        self._batches = 0
        for name in settings:
            if name not in _SETTINGS and not self.has_trait(name):
                raise InputError(f"Unknown argument {name!r}. Settings: {', '.join(_SETTINGS)}.")
        own = {name: settings.pop(name) for name in _SETTINGS if name in settings}
        super().__init__(_sources=self._stage.descriptions(), **settings)
        self.on_msg(self._answer)
        try:
            if data is not None or any(v is not None for v in (columns, weights, implicate, group)):
                self.load(
                    data, columns, weights, implicate, group=group, negative=negative, totals=totals
                )
            if preset is not None or ("people" in own and data is None):
                self.show_preset("class" if preset is None else preset)
            self._start = self._start | {
                name: traits.check_of(self.traits()[name])(name, own[name])
                for name in own.keys() & {"people", "plots", "controls"}
            }
            if own.get("tour"):
                own.setdefault("step", 1)
            for name, value in own.items():
                setattr(self, name, value)
        except BaseException:
            self.close()
            raise

    @property
    def names(self) -> tuple[str, ...]:
        """What the two resources on show are called. Assign a pair to rename them."""
        source = self._stage.source(self._source)
        return tuple(self._names.get(source.family, source.allocation.names))

    @names.setter
    def names(self, names: Sequence[str]) -> None:
        self._apply({"names": traits.names("names", names)})

    @property
    def allocation(self) -> Allocation:
        """The allocation on show, reshaped by the sliders."""
        return self._stage.allocation(self._scene)

    @property
    def lorenz_map(self) -> LorenzMap:
        """The final result for the current values, solved on demand."""
        return self._stage.lorenz_map(self._scene)

    @property
    def gini(self) -> float:
        """The final S-Gini at the current δ."""
        return self.lorenz_map.gini((self.delta1, self.delta2))

    @property
    def pinned(self) -> dict[str, LorenzMap]:
        """The final result for each pin, by name."""
        return {pin["name"]: self._stage.lorenz_map(Scene.from_json(pin)) for pin in self._pins}

    def load(
        self,
        data: Any,
        columns: Sequence[str] | None = None,
        weights: str | ArrayLike | None = None,
        implicate: str | ArrayLike | None = None,
        *,
        group: str | ArrayLike | None = None,
        negative: Literal["keep", "zero", "drop"] = "keep",
        totals: Literal["keep", "drop"] = "keep",
    ) -> None:
        """Show an Allocation, a table or a file, with ρ and σ at their observed values.

        The arguments are those of `Allocation.from_frame`, and `group` names a column to select
        rows by. Without `columns` they are guessed. Rows with a missing value are left out, and
        counted in the panel.
        """
        roles = {"weights": weights, "implicate": implicate, "group": group}
        if data is None or isinstance(data, Allocation):
            if data is None or any(value is not None for value in (columns, *roles.values())):
                raise InputError(
                    "columns, weights, implicate and group name columns of a table, so data must "
                    "be a table or a path."
                )
            self._show(allocation_source(self._stage.new_family(), data))
        else:
            dataset = loading.table_dataset(data, columns, roles, negative, totals)
            self._show(dataset_source(self._stage.new_family(), dataset))

    def select_group(self, label: object) -> None:
        """Show the rows with this value in the group column, or all rows for None."""
        family = self._stage.source(self._source).family
        self._show(group_source(self._stage.source(family), label))

    def show_preset(self, name: str) -> None:
        """Show one of the ready-made scenes. The paper's figures replace the pins with their own.

        They are "equality", "independence", "comonotone", "countermonotone", "paper-dependence",
        "paper-dispersion", "paper-trade-off", "class" and "survey".
        """
        traits.some_of(list(presets.PRESETS))("preset", [name])
        self._apply({"preset": name})

    def reset(self) -> None:
        """Return ρ and σ to the data's or the preset's own, and δ to 2."""
        state = self._state()
        self._become(at_step(state, self.step) if self.step else changes.reset(state))

    def pin(self, name: str | None = None) -> None:
        """Keep the current allocation's curves on show. Up to six can be pinned."""
        names = [pin["name"] for pin in self._pins]
        if name is None:
            name = next(f"Pin {k}" for k in itertools.count(1) if f"Pin {k}" not in names)
        if str(name) in names:
            raise InputError(f"A pin is already named {name!r}. Choose another name.")
        self._stage.allocation(self._scene)  # refuses a what-if that has no result
        self._become(changes.pinned(self._state(), str(name)))

    def unpin(self, name: str | None = None) -> None:
        """Remove the pin of this name, or all pins."""
        names = [pin["name"] for pin in self._pins]
        name = None if name is None else str(name)
        if name is not None and name not in names:
            raise InputError(f"No pin is named {name!r}. The pins are: {names}.")
        self._pins = [pin for pin in self._pins if name not in (None, pin["name"])]

    def follow(self, callback: Callable[[], None]) -> Callable[[], None]:
        """Call `callback()` whenever the settings come to rest. Returns a function that stops it.

        Unlike `observe`, it waits out a drag, so it suits work that needs `lorenz_map`.
        """
        self._followers.append(callback)

        def unfollow() -> None:
            if callback in self._followers:
                self._followers.remove(callback)

        return unfollow

    def to_html(self, path: str | os.PathLike[str]) -> None:
        """Write a page that works with no Python and no network.

        It carries about 400 points for the data on show and for each pin. For data of up to 400
        rows, those are the rows themselves.
        """
        Path(path).write_text(page_html(self._state()), encoding="utf-8")

    def settings(self) -> Json:
        """The current settings as JSON-ready data, for `from_settings`."""
        return to_settings(self._state(), self._stage)

    @classmethod
    def from_settings(cls, settings: Json, *data: Any) -> LorenzPanel:
        """Rebuild a panel. `data` gives each of `settings["tables"]` again, in order."""
        panel = cls()
        try:
            panel._become(from_settings(settings, data, panel._stage))
        except BaseException:
            panel.close()
            raise
        return panel

    def close(self) -> None:
        """Close the panel's views, and free its solved maps and unfinished uploads."""
        if hasattr(self, "_followers"):
            self._responder.close()
            self._stage.clear()
            self._followers.clear()
        super().close()

    def set_state(self, sync_data: Json) -> None:
        """Take the browser's changes, except moves made on data that have since been replaced."""
        showing = sync_data.get("_source", self._source)
        late = sync_data.get("_moved_on", [showing])[0] != showing
        refused = sync_data.keys() & {*SHAPE, "tax1", "tax2", "exact"} if late else set()
        super().set_state({name: sync_data[name] for name in sync_data if name not in refused})
        if refused:
            self.send_state(refused)
        self._follow_step()

    def __repr__(self) -> str:
        return (
            f"<LorenzPanel: {self._stage.source(self._source).label}, ρ = {self.rho:.2f}, "
            f"σ = ({self.sigma1:.2f}, {self.sigma2:.2f}), δ = ({self.delta1:g}, {self.delta2:g})>"
        )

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
            self._stage.add(source, {pin["source"] for pin in self._pins})
            self._sources = self._stage.descriptions()
            self._apply(
                {"source": source.id, "exact": exact} | ({} if same_table else {"preset": ""})
            )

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

    @traitlets.observe("_rested", "_pins", "_names", "tour", "step", *_STEP_SETTINGS)
    def _on_change(self, change: Json) -> None:
        from_browser = change["name"] in self._property_lock
        by_caller = not (from_browser or self._batches)
        if change["name"] == "people" and self._source == "class" and by_caller:
            self._start = self._start | {"people": self.people}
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
        for number in range(1, len(state["tour"]) + 1):
            with naming_step(number):
                for revealed in (False, True):
                    shown = at_step(state, number, revealed=revealed)
                    for scene in (Scene.of_state(shown), *map(Scene.from_json, shown["_pins"])):
                        self._stage.check(scene)
        return proposal["value"]

    def _answer(self, _panel: object, request: object, buffers: Buffers) -> None:
        self.send(*self._responder.reply(request, buffers))


def dataset_on_show(panel: LorenzPanel) -> Dataset | None:
    """The table behind a panel, for the figures that draw its groups."""
    return panel._stage.source(panel._source).dataset
