"""Pages for the tests: written by hand, or printed by matplotlib."""

import zlib

import numpy as np
import shapely
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Arc

PENS = {"layers": {"walls": "#000000*", "doors": "#0000ff*", "exits": "#008000*"}}


def printed(path, title="", **settings):
    """Rooms of 24 and 16 m2 at 1:100, a door of 0.9 m with its swing between them, and an exit of 1.2 m."""
    figure = Figure(figsize=(14 / 2.54, 8 / 2.54))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-2, 12), ylim=(-2, 6))
    axes.set_axis_off()
    for xs, ys in (([0, 10, 10, 0, 0], [0, 0, 4, 4, 0]), ([6, 6], [0, 1]), ([6, 6], [1.9, 4])):
        axes.plot(xs, ys, color="black", linewidth=1)
    axes.plot([6, 6.9], [1, 1], color="blue", linewidth=0.5)
    axes.add_patch(Arc((6, 1), 1.8, 1.8, theta2=90, color="blue", linewidth=0.5))
    axes.plot([10, 10], [1, 2.2], color="green", linewidth=0.5)
    for x, y, text, turn in ((2, 3, "Lounge 80 seats", 0), (8, 3, "Galley", 90), (5, -1.5, title, 0)):
        axes.text(x, y, text, fontsize=8, ha="center", va="center", rotation=turn)
    with rc_context(settings):
        figure.savefig(path)
    return path


def stream(content, keys=""):
    data = zlib.compress(content.encode() if isinstance(content, str) else content)
    return f"<< {keys} /Filter /FlateDecode /Length {len(data)} >>\nstream\n".encode() + data + b"\nendstream"


def pdf(folder, *contents, page="", resources="", catalog="", objects=()):
    """Pages of 400 by 300 points. The further `objects` are numbered from 3."""
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * number} 0 R" for number in range(len(contents)))
    bodies = [f"<< /Type /Catalog /Pages 2 0 R {catalog} >>"]
    bodies += [f"<< /Type /Pages /MediaBox [0 0 400 300] /Kids [{kids}] /Count {len(contents)} >>", *objects]
    font = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
    for content in contents:
        keys = f"/Contents {len(bodies) + 2} 0 R /Resources << {font} {resources} >> {page}"
        bodies += [f"<< /Type /Page /Parent 2 0 R {keys} >>", stream(content)]
    data, table = b"%PDF-1.6\n", f"xref\n0 {len(bodies) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body.encode() if isinstance(body, str) else body)
    table += f"trailer\n<< /Size {len(bodies) + 1} /Root 1 0 R >>\nstartxref\n{len(data)}\n%%EOF\n"
    (folder / "plan.pdf").write_bytes(data + table.encode())
    return folder / "plan.pdf"


def svg(folder, content, root='width="400mm" height="300mm" viewBox="0 0 400 300"', head=""):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    spaces += ' xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
    (folder / "plan.svg").write_text(f"{head}<svg {spaces} {root}>\n{content}</svg>", encoding="utf-8")
    return folder / "plan.svg"


def boxes(drawing):
    """The bounds of each line and area that shows."""
    shapes = [item.geometry for item in drawing.items if not (item.is_point or item.is_hidden)]
    return [tuple(box) for box in np.round(shapely.bounds(shapes), 1).reshape(-1, 4).tolist()]


def labels(drawing):
    return {item.text: item.geometry.coords[0] for item in drawing.items if item.is_point}
