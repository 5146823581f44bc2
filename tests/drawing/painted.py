"""Reading back what was painted on axes."""

from matplotlib.figure import Figure

import grd_asp as grd


def painted(subject, panels=2, **options):
    places = Figure(figsize=(10, 5), layout="constrained").subplots(1, panels, squeeze=False)[0]
    grd.draw(subject, ax=places, **options)
    return places


def part(axes, name):
    return next((artist for artist in axes.get_children() if artist.get_gid() == name), None)


def centres(axes, name):
    """The middle of each outline, to the nearest half cell."""
    boxes = (path.get_extents() for path in part(axes, name).get_paths())
    return sorted((round(box.x0 + box.x1) / 2, round(box.y0 + box.y1) / 2) for box in boxes)


def labels(axes):
    return [" ".join(text.get_text().split()) for text in axes.get_legend().get_texts()]


def notes(axes):
    return " ".join(axes.get_legend().get_title().get_text().split())
