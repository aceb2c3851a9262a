"""The traits that Python shares with the browser, and the rules that keep them consistent."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import ipywidgets
import traitlets

from ..arguments import whole_number
from ..errors import InputError, warn
from ..parameters import CONTROLS, NO_POLICY, OF_SECOND, PARAMETERS, PLOTS, RESHAPING
from . import traits
from .assets import CODE, RELOADING, sharing, unless_shared
from .catalog import Catalog
from .datasets.built_in import CLASS, built_in_datasets
from .datasets.dataset import Dataset, typed_dataset
from .fields import Json
from .lifetime import FreedWhenUnshown
from .page import BUNDLE
from .scenes import changes, presets
from .scenes.scene import Scene, data_in_use, scenes_of
from .tour.files import BUILT_IN
from .tour.route import at_step, unanswered
from .tour.steps import IN_STEP, checked_tour
from .traits import SYNCED, Checked, Number, SettingError

_FORMAT = 3
# The traits that a step of a tour may set, in the order in which the constructor sets them.
STEP_SETTINGS = (
    *("people", "labels", *PARAMETERS, "alphas", "rank", "share", "tool"),
    *("exact", "sample", "plots", "controls"),
)


def _tour(name: str, value: Any) -> tuple[Json, ...]:
    own = SyncedState.class_traits()
    return checked_tour(value, {name: traits.check_of(own[name]) for name in STEP_SETTINGS})


@cache
def _built_in_tours() -> Json:
    return {name: _tour("tour", name) for name in BUILT_IN}


def _without_built_in(datasets: Json, _widget: object) -> Json:
    sent = {key: dataset.description for key, dataset in built_in_datasets().items()}
    return {key: own for key, own in datasets.items() if own is not sent.get(key)}


class SyncedState(FreedWhenUnshown):
    """What `LorenzPanel` builds its methods on."""

    rho = Number("rho")
    sigma1 = Number("sigma1")
    sigma2 = Number("sigma2")
    tax1 = Number("tax1")
    tax2 = Number("tax2")
    threshold1 = Number("threshold1")
    threshold2 = Number("threshold2")
    delta1 = Number("delta1")
    delta2 = Number("delta2")
    alphas = Checked(traits.alphas, presets.ALPHAS, help="The levels of the α-curves.")
    rank = Checked(traits.rank, (0.5, 0.5), help="The corner r whose shares are read.")
    share = Checked(traits.share, None, help="The shares z whose ILF is read, or None.")
    tool = Checked(traits.tool, None, help="'swap' swaps cells, and 'trail' holds z to a curve.")
    people = Checked(traits.people, CLASS, help="The holdings of the class.")
    labels = Checked(traits.texts, (), help="The names of the class's people.")
    exact = Checked(traits.flag, False, help="Whether large data are solved on every row.")
    sample = Checked(traits.flag, False, help="Whether the table on show is a sample.")
    plots = Checked(traits.some_of(PLOTS), traits.DEFAULT_PLOTS, help="The plots on show.")
    controls = Checked(traits.some_of(CONTROLS), traits.DEFAULT_CONTROLS, help="Those on show.")
    tour = Checked(_tour, "intro", help="The steps. Takes 'intro', 'lecture', a path or a list.")
    step = Checked(partial(whole_number, low=0), 0, help="The tour's step, from 1, or 0 for none.")

    _esm = BUNDLE if RELOADING else traitlets.Unicode(CODE, help="The front end.").tag(sync=True)
    _assets = traitlets.Any(help="What a notebook's panels share.").tag(
        sync=True, **ipywidgets.widget_serialization
    )
    _format = traitlets.Int(_FORMAT, help="The version of this state.").tag(**SYNCED)
    _dataset = traitlets.Unicode("lognormal", help="The id of the dataset on show.").tag(**SYNCED)
    _group = traitlets.Unicode(None, allow_none=True, help="Its group on show.").tag(**SYNCED)
    _datasets = traitlets.Dict(help="Each dataset, by id.").tag(**SYNCED, to_json=_without_built_in)
    _built_in = traitlets.Dict(help="The built-in ones.").tag(sync=True, to_json=unless_shared)
    _names = traitlets.Dict(help="The names given to resources, by dataset.").tag(**SYNCED)
    _pins: Any = traitlets.List(help="The pinned scenes.").tag(**SYNCED)
    _preset = traitlets.Unicode(help="The preset that was chosen last.").tag(**SYNCED)
    _presets = traitlets.Dict(help="The presets, by name.").tag(**SYNCED, to_json=unless_shared)
    _start = traitlets.Dict(presets.START, help="What is left when a preset goes.").tag(**SYNCED)
    _tours = traitlets.Dict(help="The built-in tours.").tag(**SYNCED, to_json=unless_shared)
    _answers: Any = traitlets.List(help="The reader's first answers.").tag(**SYNCED)
    _touring = traitlets.Dict(help="The step on show, and the state before the tour.").tag(**SYNCED)
    _typed = traitlets.Dict(help="The rows of tables made in the browser, by id.").tag(sync=True)
    _rested = traitlets.Unicode(
        help="Changes when the browser's controls rest. As a trait, it cannot overtake them."
    ).tag(sync=True)
    _moved_on: Any = traitlets.List(
        help="Sent with each move of a scene: the dataset and group on show, and a unique mark."
    ).tag(sync=True)

    def __init__(self, **options: Any) -> None:
        self._catalog = Catalog()
        self._followers: list[Callable[[], None]] = []
        self._batches = 0
        built_in = self._catalog.descriptions()
        constants = sharing(_built_in=built_in, _tours=_built_in_tours(), _presets=presets.PRESETS)
        super().__init__(_datasets=built_in, **constants, **options)
        # Other hosts may read a widget's state only once.
        self._enter("new" if self._assets else "shown")

    def set_state(self, sync_data: Json) -> None:
        """Take the browser's changes, except moves made on data that have since been replaced."""
        if isinstance(sync_data.get("tour"), str):
            raise InputError("A browser may send a tour's steps, but may not name a file to open.")
        for key, typed in sync_data.get("_typed", self._typed).items():
            if key not in self._datasets:
                self._hold(typed_dataset(key, typed))
        showing = [sync_data.get(name, getattr(self, name)) for name in ("_dataset", "_group")]
        late = sync_data.get("_moved_on", showing)[:2] != showing
        refused = sync_data.keys() & {*RESHAPING, "exact"} if late else set()
        super().set_state({name: sync_data[name] for name in sync_data if name not in refused})
        if refused:
            self.send_state(refused)
        self._follow_step()

    @property
    def _scene(self) -> Scene:
        return Scene.of_state(self._state())

    def _state(self) -> Json:
        return {name: getattr(self, name) for name in self.trait_names(page=True)}

    def _show(self, dataset: Dataset, group: str | None = None, *, taxed: bool = False) -> None:
        """Show a dataset as observed, or `taxed` as the last was. A failure changes nothing."""
        dataset = dataset if group is None else dataset.holding([group])
        settings = {name: getattr(self, name) for name in NO_POLICY if taxed}
        preset_suits = taxed and presets.PRESETS.get(self._preset, {}).get("anyData")
        settings |= {} if preset_suits or dataset.id == self._dataset else {"preset": ""}
        with self._batch():
            self._hold(dataset)
            self._apply({"source": dataset.id, "group": group, **settings})
            # The tour may ask for groups of the data that are now on show.
            self._hold(self._catalog[dataset.id])

    def _hold(self, dataset: Dataset, state: Json | None = None) -> None:
        """Add a dataset, or more of its groups, and tell the browser."""
        self._catalog.add(dataset, data_in_use(state or self._state()))
        self._datasets = self._catalog.descriptions()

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
        if change["name"] in OF_SECOND and by_caller and len(self._scene.names or ()) == 1:
            warn(f"{change['name']} has no effect on these data, which have one resource.")
        elif change["name"] == "people" and by_caller:
            with self._batch():
                self._start = self._start | {"people": self.people}
                if len(self.labels) != len(self.people):
                    self.labels = ()
                if self._dataset == "class":
                    self._apply({"source": "class"})
        elif change["name"] == "labels" and by_caller:
            # Only a warning, since the people may be set next.
            if self.labels and len(self.labels) != len(self.people):
                warn(
                    f"The class has {len(self.people)} people, and labels names "
                    f"{len(self.labels)}. Give one label for each person, in the same order."
                )
            self._rest()
        elif change["name"] == "tour" and by_caller:
            self._become(at_step(unanswered(self._state()), min(1, len(self.tour))))
        elif change["name"] == "step" and by_caller:
            self._follow_step()
        elif change["name"] == "_rested" or not from_browser:
            self._rest()

    @traitlets.validate("sigma1", "sigma2")
    def _check_sigma(self, proposal: Json) -> float:
        name, sigma = proposal["trait"].name, proposal["value"]
        with traits.refusing():
            self._catalog[self._dataset].check_sigma(name, sigma, self._group)
        return sigma

    @traitlets.validate("_start")
    def _check_start(self, proposal: Json) -> Json:
        own = self.traits()
        return {k: traits.check_of(own[k])(k, value) for k, value in proposal["value"].items()}

    @traitlets.validate("step")
    def _check_step(self, proposal: Json) -> int:
        if (step := proposal["value"]) > (last := len(self.tour)):
            raise SettingError(f"step must be from 0 to {last}, the tour's last, not {step}.")
        return step

    @traitlets.validate("tour")
    def _check_tour(self, proposal: Json) -> tuple[Json, ...]:
        state = self._state() | {"tour": proposal["value"]}
        self._hold(self._catalog[(self._touring.get("before") or state)["_dataset"]], state)
        state["_datasets"] = self._datasets
        for number in range(1, len(state["tour"]) + 1):
            with traits.refusing(IN_STEP.format(number)):
                for revealed in (False, True):
                    for scene in scenes_of(at_step(state, number, revealed=revealed)):
                        self._catalog.check(scene)
        return proposal["value"]
