"""LorenzPanel: what Python callers can do with a panel. Its traits are in `synced.py`."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from numpy.typing import ArrayLike

from .. import arguments
from ..allocations import Allocation
from ..data.labels import group_label
from ..drawing.display import HasStill
from ..drawing.still import Still
from ..errors import InputError, warn
from ..measures import LorenzMap
from ..parameters import NO_POLICY
from . import traits
from .datasets.dataset import allocation_dataset, table_dataset
from .fields import Json
from .messages import Responder
from .page import page_of
from .scenes import changes
from .scenes.presets import PRESETS
from .scenes.scene import Scene
from .settings import from_settings, to_settings
from .still import still_of
from .synced import STEP_SETTINGS, SyncedState
from .tables import loading
from .tables.chosen_table import ROLES, ChosenTable
from .tour.route import answers_table, at_step

_SETTINGS = (*STEP_SETTINGS, "names", "tour", "step")


class LorenzPanel(HasStill, SyncedState):
    """Sliders for ρ, σ and δ over an allocation's cells, α-Lorenz curves and S-Gini.

    `data` is an Allocation, a table or a path, and by default a lognormal. As for `load`, a table
    takes `columns`, `weights`, `implicate`, `group`, `size`, `equivalence`, `brackets`, `negative`,
    `totals`, `na_values` and `negative_weights`, and a file also takes `sheet`, `member`,
    `decimal`, `encoding` and `header`.

    `preset` is as for `show_preset`. Given data too, "tax" taxes those data.

    The `settings` are any of the two-way traits `rho`, `sigma1`, `sigma2`, `tax1`, `tax2`,
    `threshold1`, `threshold2`, `delta1`, `delta2`, `alphas`, `rank`, `share`, `tool`, `people`,
    `labels`, `exact`, `sample`, `plots`, `controls`, `tour` and `step`, and the resources' `names`.

    >>> round(LorenzPanel(rho=0.3).gini, 3)
    0.558
    """

    def __init__(
        self,
        data: Any = None,
        columns: Sequence[str] | None = None,
        weights: str | ArrayLike | None = None,
        implicate: str | ArrayLike | None = None,
        *,
        group: str | ArrayLike | None = None,
        size: str | ArrayLike | None = None,
        equivalence: str | ArrayLike = 1,
        brackets: Literal["keep", "midpoints"] = "keep",
        negative: Literal["keep", "zero", "drop"] = "keep",
        totals: Literal["keep", "drop"] = "keep",
        na_values: Any = None,
        negative_weights: Literal["raise", "drop"] = "raise",
        sheet: str | int | None = None,
        member: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        header: str | int | None = None,
        preset: str | None = None,
        **settings: Any,
    ) -> None:
        options = loading.given_options(locals())
        for name in settings:
            if name not in _SETTINGS and not self.has_trait(name):
                raise InputError(f"Unknown argument {name!r}. Settings: {', '.join(_SETTINGS)}.")
        own = {name: settings.pop(name) for name in _SETTINGS if name in settings}
        super().__init__(**settings)
        show = partial(self._show, taxed=True)
        self._responder = Responder(self._catalog, self._state, show, self._hold)
        self.on_msg(lambda _, request, buffers: self.send(*self._responder.reply(request, buffers)))
        if data is not None or options:
            self._load(data, options)
        if data is not None and preset is not None:
            self._show_preset_beside_data(preset)
        elif preset is not None or ("people" in own and data is None):
            self.show_preset("class" if preset is None else preset)
        self._start = self._start | {
            k: own[k] for k in own.keys() & {"people", "plots", "controls"}
        }
        if own.get("tour"):
            own.setdefault("step", 1)
        for name, value in own.items():
            setattr(self, name, value)

    @property
    def names(self) -> tuple[str, ...]:
        """What the resources on show are called. Assign as many names to rename them."""
        return self._scene.names or ()

    @names.setter
    def names(self, names: Sequence[str]) -> None:
        self._apply({"names": traits.names("names", names, len(self.names))})

    @property
    def allocation(self) -> Allocation:
        """The allocation on show, reshaped by the sliders."""
        return self._catalog.allocation(self._scene)

    @property
    def lorenz_map(self) -> LorenzMap:
        """The final result for the current values, solved on demand."""
        return self._catalog.lorenz_map(self._scene)

    @property
    def gini(self) -> float:
        """The final S-Gini at the current δ."""
        return self.lorenz_map.gini((self.delta1, self.delta2)[: len(self.names)])

    @property
    def pinned(self) -> dict[str, LorenzMap]:
        """The final result for each pin, by name."""
        return {pin["name"]: self._catalog.lorenz_map(Scene.from_json(pin)) for pin in self._pins}

    @property
    def answers(self) -> pd.DataFrame:
        """The reader's first answer to each question of the tour that they have answered.

        The right answers are in the page, so these are for practice and not for exams.
        """
        return answers_table(self._state())

    def load(
        self,
        data: Any,
        columns: Sequence[str] | None = None,
        weights: str | ArrayLike | None = None,
        implicate: str | ArrayLike | None = None,
        *,
        group: str | ArrayLike | None = None,
        size: str | ArrayLike | None = None,
        equivalence: str | ArrayLike = 1,
        brackets: Literal["keep", "midpoints"] = "keep",
        negative: Literal["keep", "zero", "drop"] = "keep",
        totals: Literal["keep", "drop"] = "keep",
        na_values: Any = None,
        negative_weights: Literal["raise", "drop"] = "raise",
        sheet: str | int | None = None,
        member: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        header: str | int | None = None,
    ) -> None:
        """Show an Allocation, a table or a file, with ρ and σ at their observed values.

        If `data` is a table or a path, `columns` names one or two resources. Without them, columns,
        weights and implicate are guessed. `group` is the column, such as a year or a region, by
        which `select_group` picks rows. Rows with a missing value are left out, and counted in the
        panel.

        `weights`, `implicate`, `size`, `equivalence`, `brackets`, `negative`, `totals`, `na_values`
        and `negative_weights` are as for `Allocation.from_frame`. `sheet`, `member`, `decimal`,
        `encoding` and `header` say how to read a file, as for `read_table`.

        >>> panel = LorenzPanel()
        >>> panel.load({"pay": [1, 2, 9], "savings": [0, 5, 30]}, ["pay", "savings"])
        >>> panel.names
        ('pay', 'savings')
        """
        self._load(data, loading.given_options(locals()))

    def _load(self, data: Any, options: Json) -> None:
        if data is not None and not isinstance(data, Allocation):
            self._show(table_dataset(self._catalog.new_id(), loading.choose_table(data, options)))
            return
        if options.keys() & {"columns", *ROLES} or (data is None and not options):
            raise InputError(
                "Pass a table or a path as data: only these have the columns that columns=, "
                "weights=, size=, implicate= and group= refer to."
            )
        if options:
            warn(
                f"{', '.join(options)} had no effect: only a table or a path takes that, and "
                + ("none was given." if data is None else "an Allocation's rows are settled.")
                + " Pass the table itself, or give the option to Allocation.from_frame."
            )
        if data is not None:
            self._show(allocation_dataset(self._catalog.new_id(), data))

    def select_group(self, label: object) -> None:
        """Show the group of the table with this label, such as a year, or all rows for None."""
        self._show(self._catalog[self._dataset], None if label is None else group_label(label))

    def show_preset(self, name: str) -> None:
        """Show one of the ready-made scenes. The paper's figures replace the pins with their own.

        A name is one of "equality", "independence", "comonotone", "countermonotone",
        "paper-dependence", "paper-dispersion", "paper-trade-off", "tax", "class", "world", "us"
        and "survey".
        """
        self._apply({"preset": traits.one_of("preset", name, PRESETS)})

    def _show_preset_beside_data(self, name: str) -> None:
        preset, dataset = PRESETS[traits.one_of("preset", name, PRESETS)], self._dataset
        if preset.get("anyData"):
            policy = {k: value for k, value in preset["settings"].items() if k in NO_POLICY}
            self._apply({"preset": name, "source": dataset, **policy})
        else:
            self.show_preset(name)
            warn(
                f"The preset {name!r} brings its own data, so yours are in the panel's menu but "
                "not on show. Leave out preset= to show them."
            )

    def reset(self) -> None:
        """Return ρ, σ and the taxes to the data's or the preset's own, and δ to 2.

        The class returns to the `people` that it was given, and a tour to its step.
        """
        state = self._state()
        self._become(at_step(state, self.step) if self.step else changes.reset(state))

    def pin(self, name: str | None = None) -> None:
        """Keep the current allocation's curves on show, under a name such as "Pin 1".

        Up to six can be pinned.

        >>> panel = LorenzPanel(preset="class")
        >>> panel.pin("before")
        >>> panel.tax1 = panel.tax2 = 0.5
        >>> round(panel.gini / panel.pinned["before"].gini(), 3)
        0.5
        """
        names = [pin["name"] for pin in self._pins]
        if name is None:
            name = next(f"Pin {k}" for k in itertools.count(1) if f"Pin {k}" not in names)
        if str(name) in names:
            raise InputError(f"A pin is already named {name!r}. Choose another name.")
        self._catalog.allocation(self._scene)  # refuses a what-if that has no result
        self._become(changes.pinned(self._state(), str(name)))

    def unpin(self, name: str | None = None) -> None:
        """Remove the pin of this name, or by default all of them."""
        names = [pin["name"] for pin in self._pins]
        name = None if name is None else str(name)
        if name is not None and name not in names:
            raise InputError(f"No pin is named {name!r}. The pins are: {names}.")
        self._pins = [pin for pin in self._pins if name not in (None, pin["name"])]

    def follow(self, callback: Callable[[], None]) -> Callable[[], None]:
        """Call `callback` whenever the settings rest, until the returned function is called.

        Unlike `observe`, it waits out a drag, so it suits work that needs `lorenz_map`.

        >>> panel = LorenzPanel()
        >>> stop = panel.follow(lambda: print(panel.rho))
        >>> panel.rho = 0.25
        0.25
        >>> stop()
        """
        self._followers.append(callback)

        def unfollow() -> None:
            if callback in self._followers:
                self._followers.remove(callback)

        return unfollow

    def to_html(
        self, path: str | os.PathLike[str], *, groups: bool = True, min_rows: int | None = None
    ) -> None:
        """Write a page to `path` that works with no Python and no network.

        It carries about 400 points for the data on show, for each pin and for each group. A point
        can be a single row, and a warning says how many rows can be read back from the page.

        With `groups`, it carries every group of the table on show, so that its reader can pick or
        play them. If they would take over 165 kB, they stay out with a warning.

        `min_rows` pools at least that many rows, of each implicate, into every point. Data that
        have too few are refused. With 1, nothing more is pooled and there is no warning.
        """
        least = 1 if min_rows is None else arguments.whole_number("min_rows", min_rows, low=1)
        page = page_of(self._state(), self._catalog, traits.flag("groups", groups), least)
        Path(path).write_text(page.html, encoding="utf-8")
        if page.note:
            warn(page.note)
        if page.readable_rows and min_rows is None:
            warn(f"{page.rows_note} Pass min_rows=5 to pool them, or min_rows=1 to accept this.")

    def settings(self) -> Json:
        """Plain data, fit for `json.dumps`, from which `from_settings` builds the panel again.

        They hold what was typed or pasted. Of a file they hold its name and those of the columns.
        """
        return to_settings(self._state(), self._catalog)

    @classmethod
    def from_settings(cls, settings: Json, *data: Any) -> LorenzPanel:
        """Build a panel from what `settings` returned, in this release or an earlier one.

        `data` gives each of ``settings["tables"]`` again, in order: an Allocation, table or path.
        """
        panel = cls()
        outside, tour, step, inside = from_settings(settings, data, panel._catalog)
        panel._become(outside)
        panel._become({"tour": tour})
        if step:
            panel.step = step
            panel._become(inside)
        return panel

    def close(self) -> None:
        """Close the panel's views, and free its solved maps and unfinished uploads."""
        if hasattr(self, "_responder"):
            self._responder.close()
            self._catalog.clear()
            self._followers.clear()
        super().close()

    def __repr__(self) -> str:
        sliders = self._scene.in_words((self.delta1, self.delta2))
        return f"<LorenzPanel: {self._catalog[self._dataset].label}, {sliders}>"

    def _still(self) -> Still:
        return still_of(self._state(), self._catalog)


def table_on_show(panel: LorenzPanel) -> ChosenTable | None:
    """The table behind a panel, for the figures that draw its groups."""
    return panel._catalog[panel._dataset].table
