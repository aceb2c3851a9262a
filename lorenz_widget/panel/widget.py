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
from ..allocations.lognormal import LARGEST_SIGMA
from ..errors import InputError
from ..measures import LorenzMap
from . import traits
from .fields import Json
from .messages import Buffers, Responder
from .page import BUNDLE, page_html
from .settings import FORMAT, from_settings, to_settings
from .stage import changes, presets
from .stage.scenes import Scene
from .stage.sources import Source, allocation_source, dataset_source, group_source
from .stage.stage import Stage
from .tables import loading
from .tables.datasets import Dataset
from .traits import Checked, Number

# Given a path, anywidget reloads the front end when it changes, but keeps every panel alive.
_RELOADING = os.environ.get("ANYWIDGET_HMR") == "1"
_SHARED: Json = {"sync": True, "page": True}
_SETTINGS = (
    *("people", "rho", "sigma1", "sigma2", "delta1", "delta2"),
    *("alphas", "rank", "exact", "plots", "controls"),
)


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

    rho = Number(0.6, min=-1, max=1).tag(**_SHARED)
    sigma1 = Number(1.0, min=0).tag(**_SHARED)
    sigma2 = Number(1.0, min=0).tag(**_SHARED)
    delta1 = Number(2.0, min=1, max=traits.LARGEST_DELTA).tag(**_SHARED)
    delta2 = Number(2.0, min=1, max=traits.LARGEST_DELTA).tag(**_SHARED)
    alphas = Checked(traits.alphas, presets.ALPHAS).tag(**_SHARED)
    rank = Checked(traits.rank, (0.5, 0.5)).tag(**_SHARED)
    people = Checked(traits.people, presets.CLASS).tag(**_SHARED)
    exact = Checked(traits.flag, False).tag(**_SHARED)
    plots = Checked(traits.some_of(traits.PLOTS), traits.PLOTS[:3]).tag(**_SHARED)
    controls = Checked(traits.some_of(traits.CONTROLS), traits.CONTROLS).tag(**_SHARED)

    _esm = BUNDLE if _RELOADING else traitlets.Unicode(BUNDLE.read_text("utf-8")).tag(sync=True)
    _format = traitlets.Int(FORMAT).tag(**_SHARED)
    _source = traitlets.Unicode("lognormal").tag(**_SHARED)
    _sources = traitlets.Dict().tag(**_SHARED)
    _pins = traitlets.List[Json]().tag(**_SHARED)
    _preset = traitlets.Unicode().tag(**_SHARED)
    _presets = traitlets.Dict(presets.PRESETS).tag(**_SHARED)
    # What Reset returns to, and what is left when a preset goes.
    _start = traitlets.Dict({"people": presets.CLASS, "alphas": presets.ALPHAS}).tag(**_SHARED)
    # The browser changes this when its controls come to rest. As a trait, it cannot overtake them.
    _rested = traitlets.Unicode().tag(sync=True)
    # Sent with each move of ρ or σ: the source that the browser showed, and a unique mark.
    _moved_on = traitlets.List[str]().tag(sync=True)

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
            if not self.has_trait(name):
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
            for name, value in own.items():
                setattr(self, name, value)
        except BaseException:
            self.close()
            raise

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
        self._become(changes.reset(self._state()))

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
        refused = sync_data.keys() & {"rho", "sigma1", "sigma2", "exact"} if late else set()
        super().set_state({name: sync_data[name] for name in sync_data if name not in refused})
        if refused:
            self.send_state(refused)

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

    @traitlets.observe("_rested", "_pins", *_SETTINGS)
    def _on_change(self, change: Json) -> None:
        from_browser = change["name"] in self._property_lock
        by_caller = not (from_browser or self._batches)
        if change["name"] == "people" and self._source == "class" and by_caller:
            self._apply({"source": "class"})
        elif change["name"] == "_rested" or not from_browser:
            self._rest()

    @traitlets.validate("sigma1", "sigma2")
    def _check_sigma(self, proposal: Json) -> float:
        name, sigma = proposal["trait"].name, proposal["value"]
        j, source = int(name[-1]) - 1, self._stage.source(self._source)
        if source.kind == "lognormal" and sigma > LARGEST_SIGMA:
            raise traits.SettingError(f"{name} must be at most {LARGEST_SIGMA:g} for a lognormal.")
        if sigma and source.kind == "data" and source.allocation.sigma[j] == 0:
            raise traits.SettingError(
                f"{name} must stay 0: the positive values of {source.allocation.names[j]!r} are "
                "all equal, so no power spreads them."
            )
        return sigma

    def _answer(self, _panel: object, request: object, buffers: Buffers) -> None:
        self.send(*self._responder.reply(request, buffers))


def dataset_on_show(panel: LorenzPanel) -> Dataset | None:
    """The table behind a panel, for the figures that draw its groups."""
    return panel._stage.source(panel._source).dataset
