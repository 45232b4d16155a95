"""An ensemble's results on Axes that the caller may own, and may share with other results."""

from matplotlib.axes import Axes

from evacsim.ensemble.results import ResultTables
from evacsim.files.errors import Place, suggest
from evacsim.viz.plots.backdrops import draw_backdrop
from evacsim.viz.plots.congestion_plan import LOST_TIME, draw_queues, lost_time_colours
from evacsim.viz.plots.figure import add_fonts
from evacsim.viz.plots.results import F_N_LABELS, SPAN, f_n_steps, fatality_bins

MOST_PLACES_NUMBERED = 5


def draw_n_evac(results: ResultTables, axes: Axes | None, label: str | None) -> Axes:
    axes, curve = _or_new(axes), results.n_evac
    (line,) = axes.plot(curve["time_s"], curve["mean"], label=_name(results, label))
    axes.fill_between(curve["time_s"], curve["p05"], curve["p95"], color=line.get_color(), alpha=0.25, lw=0)
    # So that the gap to those aboard shows, when not all get off.
    axes.axhline(results.summary["persons"], color=line.get_color(), linestyle=":", linewidth=0.8)
    return _labelled(axes, "Time since the casualty, s", "People evacuated")


def draw_fatalities(results: ResultTables, axes: Axes | None, label: str | None) -> Axes:
    axes, (middles, pooled, width) = _or_new(axes), fatality_bins(results)
    name = _name(results, label) + f", in bins of {width}" * (width > 1)
    places, chances = [(1 - width) / 2, *middles], [results.fatalities["probability"].iloc[0], *pooled]
    axes.bar(places, chances, 0.85 * width, alpha=0.7, label=name, log=True)
    axes.set_ylim(max(min(axes.get_ylim()[0], axes.dataLim.minposy / 3, 0.1), SPAN), 1.5)
    axes.locator_params(axis="x", integer=True)
    return _labelled(axes, "Fatalities", "Probability")


def draw_f_n(results: ResultTables, axes: Axes | None, label: str | None) -> Axes:
    if results.f_n is None:
        raise Place(results.summary["name"]).error(
            "there is no F-N curve without a frequency", "Give the scenario a `frequency` per ship-year."
        )
    axes, steps = _or_new(axes), f_n_steps(results)
    name = _name(results, label) + ": no fatalities" * (steps is None)
    axes.plot(
        *steps or ([], []),
        drawstyle="steps-pre",
        marker="o",
        markevery=[0] if steps else None,
        markersize=3,
        label=name,
    )
    if not (steps or axes.dataLim.x1 > 0):  # Logarithmic axes need something positive.
        axes.update_datalim([(1, SPAN), (10, 1e-2)])
    axes.set(xscale="log", yscale="log")
    return _labelled(axes, *F_N_LABELS)


def draw_congestion(results: ResultTables, axes: Axes | None, deck: str | None) -> Axes:
    layout = results._origin.require_layout()
    if deck is not None and (deck := str(deck)) not in layout.decks:
        raise Place("deck").error(f"there is no deck '{deck}'", suggest(deck, layout.decks))
    crowding, congestion = results.crowding, results.congestion
    if deck is None:
        lost_s = {} if crowding is None else crowding.groupby("deck")["lost_person_s"].sum().to_dict()
        deck = max(layout.decks, key=lambda name: lost_s.get(name, 0))
    axes = _or_new(axes)
    draw_backdrop(axes, layout, deck)
    title = f"Deck {deck}"
    if crowding is None or congestion is None:
        title += ": no queues are on record"
    else:
        colours = lost_time_colours(crowding)
        draw_queues(axes, deck, crowding, congestion.head(MOST_PLACES_NUMBERED), colours)
        # As an inset it takes no room from the caller's other Axes.
        bar = axes.inset_axes((1.02, 0, 0.02, 1))
        axes.figure.colorbar(colours, cax=bar)  # type: ignore[union-attr]
        title += f"\n{LOST_TIME}"
    axes.set_title(title, parse_math=False, fontsize="medium")
    for text in (axes.title, *axes.texts):
        add_fonts(text)
    axes.set(xlabel="x, m", ylabel="y, m")
    return axes


def _or_new(axes: Axes | None) -> Axes:
    if axes is None:
        from matplotlib import pyplot  # Only its figures show in a notebook, or with `pyplot.show()`.

        return pyplot.figure(layout="constrained").add_subplot()
    if not isinstance(axes, Axes):
        raise Place("ax").error(f"it cannot be of type {type(axes).__name__}", "Give one matplotlib Axes.")
    return axes


def _name(results: ResultTables, label: object) -> str:
    """A scenario's name is shown as typed. The caller's own label may use matplotlib's notation."""
    name = results.summary["name"].replace("$", r"\$")
    return " " * name.startswith("_") + name if label is None else str(label)


def _labelled(axes: Axes, x_label: str, y_label: str) -> Axes:
    axes.set(xlabel=x_label, ylabel=y_label)
    if axes.get_legend_handles_labels()[0]:
        for text in axes.legend().get_texts():
            add_fonts(text)
    return axes
