"""A small, sound file of each form that users bring, with the call that reads it."""

import io
import json
import struct
from functools import partial

import numpy as np
from inputs.damage import zipped
from inputs.svg_features import READ, page

from cogsmith.design.catalog import EXAMPLES
from cogsmith.design.files import read_data
from cogsmith.inputs.cloud import read_cloud
from cogsmith.inputs.figures import read_figure
from cogsmith.inputs.images import read_image, zipped_images
from cogsmith.inputs.law_tables import asked_travel, law_of_table
from cogsmith.inputs.recording import read_recording
from cogsmith.inputs.spectrum import read_spectrum

CORNERS = np.array([[0, 0, 0], [10.5, 0, 0], [0, 20.25, 0], [0, 0, 30.5]])
FACES = np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
SIGNAL = np.round(np.sin(np.arange(40.0)), 3)
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def lines(rows, form):
    return "".join(form.format(*row) + "\n" for row in rows).encode()


def example(name):
    return (EXAMPLES / name).read_bytes()


def dxf(version="R2010", binary=False):
    import ezdxf

    document = ezdxf.new(version, units=4 * (version != "R12"))
    space = document.modelspace()
    block = document.blocks.new("hole")
    block.add_circle((0, 0), 1)
    space.add_blockref("hole", (3, 3), {"rotation": 30}).grid((2, 2), (3, 3))
    space.add_polyline2d([(0, 0, 0), (20, 0, 0.5), (20, 10, 0), (0, 10, 0)], "xyb", close=True)
    space.add_arc((12, 5), 2, 0, 180)
    space.add_line((10, 5), (14, 5))
    content = io.BytesIO() if binary else io.StringIO()
    document.write(content, "bin" if binary else "asc")
    return content.getvalue() if binary else content.getvalue().encode()


def bare_dxf():
    curves = (
        "0|LWPOLYLINE|8|a|90|3|70|1|10|0|20|0|42|0.4|10|4|20|0|10|4|20|3|"
        "0|ELLIPSE|10|2|20|1|11|1|21|0|40|0.5|41|0|42|6.283185|"
        "0|SPLINE|70|8|71|2|72|6|73|3|40|0|40|0|40|0|40|1|40|1|40|1|10|0|20|0|10|1|20|2|10|2|20|0|"
        "0|SPLINE|70|1|71|3|74|3|11|0|21|0|11|1|21|1|11|2|21|0|0|INSERT|2|b|10|1|20|1|41|2|70|2|44|1"
    )
    blocks = "0|SECTION|2|BLOCKS|0|BLOCK|2|b|0|CIRCLE|10|0|20|0|40|0.2|0|ENDBLK|0|ENDSEC"
    return f"{blocks}|0|SECTION|2|ENTITIES|{curves}|0|ENDSEC|0|EOF|".replace("|", "\n").encode()


def svg():
    path = '<path d="M10 10h30q9 5 0 20t-5 9c-3 3-9 3-12 0a9 7 20 0 1-13-9z"/><polygon points="1,1 5,1 5,4"/>'
    style = "<style>g > .a { fill: #123; opacity: .5 }</style>"
    clip = '<clipPath id="c"><rect width="99" height="99"/></clipPath>'
    features = "".join(READ[case][0] for case in ("aligned", "nested", "use", "own box"))
    return page(f'{style}{clip}<g clip-path="url(#c)" transform="rotate(2)">{path}</g>{features}').encode()


def picture(form, mode="RGB"):
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (48, 40), "white")
    ImageDraw.Draw(image).ellipse((8, 6, 40, 30), "navy")
    content = io.BytesIO()
    image.convert("L" if mode == "F" else mode).convert(mode).save(content, form, dpi=(300, 300))
    return content.getvalue()


def ply(form):
    head = f"ply|format {form} 1.0|element vertex 4|property float x|property float y|property float z|"
    head += "element face 4|property list uchar int vertex_indices|end_header|"
    body = lines(CORNERS, "{} {} {}") + lines(FACES, "3 {} {} {}")
    if form != "ascii":
        body = CORNERS.astype("<f4").tobytes() + b"".join(struct.pack("<B3i", 3, *face) for face in FACES)
    return head.replace("|", "\n").encode() + body


def pcd(form):
    head = "# .PCD v0.7|FIELDS x y z|SIZE 4 4 4|TYPE F F F|COUNT 1 1 1|WIDTH 4|HEIGHT 1|POINTS 4|DATA "
    packed = b"".join(b"\x0f" + column.astype("<f4").tobytes() for column in CORNERS.T)
    bodies = {
        "ascii": lines(CORNERS, "{} {} {}"),
        "binary": CORNERS.astype("<f4").tobytes(),
        "binary_compressed": struct.pack("<II", len(packed), 48) + packed,
    }
    return f"{head}{form}|".replace("|", "\n").encode() + bodies[form]


def stl(binary):
    if binary:
        records = (struct.pack("<12x9f2x", *CORNERS[face].ravel()) for face in FACES)
        return struct.pack("<80xI", len(FACES)) + b"".join(records)
    facet = "facet normal 0 0 0\nouter loop\n" + "vertex {} {} {}\n" * 3 + "endloop\nendfacet"
    return b"solid a\n" + lines(CORNERS[FACES].reshape(-1, 9), facet) + b"endsolid a\n"


def wav(kind):
    from scipy.io import wavfile

    content = io.BytesIO()
    wavfile.write(content, 8000, (100 * np.column_stack([SIGNAL, -SIGNAL])).astype(kind))
    return content.getvalue()


def mat(**options):
    from scipy.io import savemat

    variables = {"x": SIGNAL, "t": np.arange(40) / 100, "fs": 100}
    if options.get("format") != "4":
        variables |= {"run": {"y": SIGNAL, "note": "abc"}, "cells": np.array([SIGNAL, 1.0], object)}
    content = io.BytesIO()
    savemat(content, variables, **options)
    data = content.getvalue()
    return b"MATLAB 5.0".ljust(116) + data[116:] if data.startswith(b"MATLAB") else data


def hdf5():
    import h5py

    content = io.BytesIO()
    with h5py.File(content, "w") as file:
        file.create_dataset("run/x", data=SIGNAL, compression="gzip").attrs["MATLAB_class"] = np.bytes_(
            "double"
        )
        file["fs"] = [[100.0]]
        file["cells"] = np.array([file["run/x"].ref], h5py.ref_dtype)
    return content.getvalue()


def workbook(rows):
    sheet = ""
    for number, row in enumerate(rows, 1):
        forms = ['<c r="{}{}" t="s"><v>{}</v></c>' if number == 1 else '<c r="{}{}"><v>{}</v></c>'] * len(row)
        values = range(len(row)) if number == 1 else row
        cells = (
            form.format(at, number, value) for form, at, value in zip(forms, "ABC", values, strict=False)
        )
        sheet += f'<row r="{number}">{"".join(cells)}</row>'
    link = f'<Relationships><Relationship Id="a" Type="{_OFFICE}/{{}}" Target="{{}}"/></Relationships>'
    sheets = '<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets>'
    strings = "".join(f"<si><t>{title}</t></si>" for title in rows[0])
    members = {
        "_rels/.rels": link.format("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": link.format("worksheet", "worksheets/a.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="{_OFFICE}">{sheets}</workbook>',
        "xl/sharedStrings.xml": f'<sst count="3" uniqueCount="3">{strings}</sst>',
        "xl/worksheets/a.xml": f"<worksheet><sheetData>{sheet}</sheetData></worksheet>",
    }
    return zipped({name: text.encode() for name, text in members.items()})


def rexs(form):
    from rexs.models import reducer

    content = reducer().json() if form == "json" else reducer().xml()
    return zipped({"a.rexs": content}) if form == "zip" else content


def figure(data, name):
    return read_figure((data, name), 50).ring


def photos(data, name):
    return [read_image(read(), name, 100).pixels for read in zipped_images(data, name).values()]


def cloud(data, name):
    return read_cloud(data, name).on_surface(20)


def recording(data, name):
    found = read_recording(data, name)
    return [found.rate or 0, *(len(channel.values) for channel in found.channels)]


def duty(data, name):
    table = read_spectrum(data, name)
    return [table.load.values, table.amounts]


def law(data, name):
    law_of_table(data, name, False, None)
    return []


def wish(data, name):
    return asked_travel(data, name, False, None)(np.arange(6.0))


def gearbox(data, name):
    from rexs.models import imported

    imported(data)
    return []


def design(data, name):
    from cogsmith.design.files import from_data

    from_data(read_data(data, name))
    return []


def bundle(data, name):
    from cogsmith.web.documents import in_zip

    in_zip(data)
    return []


_DUTY = [("torque [Nm]", "speed [rpm]", "hours"), (120.5, 1450, 20), (80, 1450, 700.5), (15, 900, 3000)]
_PAIR = {"kind": "gear-pair", "teeth": [20, 41], "module": 2.0, "tool": {"tip_radius": 0.2}}
_STEPS = [(at, 1.25 if at < 180 else 0.75) for at in range(0, 360, 15)]

FILES = {
    "r12.dxf": (partial(dxf, "R12"), figure),
    "binary.dxf": (partial(dxf, "R12", True), figure),
    "bare.dxf": (bare_dxf, figure),
    "a.svg": (svg, figure),
    "a.png": (partial(picture, "PNG", "RGBA"), figure),
    "a.jpg": (partial(picture, "JPEG"), figure),
    "a.tif": (partial(picture, "TIFF", "F"), figure),
    "a.bmp": (partial(picture, "BMP", "P"), figure),
    "a.gif": (partial(picture, "GIF"), figure),
    "a.webp": (partial(picture, "WEBP"), figure),
    "a.pgm": (partial(picture, "PPM", "L"), figure),
    "outline.csv": (
        lambda: b"x,y\n" + lines([(0, 0), (9.5, 0), (12, 7), (4, 9.25), (-2, 5)], "{},{}"),
        figure,
    ),
    "photos.zip": (lambda: zipped({"1.png": picture("PNG"), "2.tif": picture("TIFF", "L")}), photos),
    "text.ply": (partial(ply, "ascii"), cloud),
    "binary.ply": (partial(ply, "binary_little_endian"), cloud),
    "text.pcd": (partial(pcd, "ascii"), cloud),
    "binary.pcd": (partial(pcd, "binary"), cloud),
    "packed.pcd": (partial(pcd, "binary_compressed"), cloud),
    "text.stl": (partial(stl, False), cloud),
    "binary.stl": (partial(stl, True), cloud),
    "a.obj": (lambda: lines(CORNERS, "v {} {} {}") + lines(FACES + 1, "f {}/1 {}/1 {}/1"), cloud),
    "a.xyz": (lambda: lines(CORNERS, "{} {} {}"), cloud),
    "whole.wav": (partial(wav, "i2"), recording),
    "float.wav": (partial(wav, "f4"), recording),
    "v4.mat": (partial(mat, format="4"), recording),
    "v6.mat": (mat, recording),
    "v7.mat": (partial(mat, do_compression=True), recording),
    "v73.mat": (hdf5, recording),
    "signal.csv": (lambda: b"t [ms],a [g]\n" + lines(enumerate(SIGNAL), "{},{}"), recording),
    "duty.csv": (partial(example, "conveyor-duty.csv"), duty),
    "duty.xlsx": (partial(workbook, _DUTY), duty),
    "law.csv": (partial(example, "measured-law.csv"), law),
    "wish.csv": (lambda: b"angle,speed ratio\n" + lines(_STEPS, "{},{}"), wish),
    "a.rexs": (partial(rexs, "xml"), gearbox),
    "a.rexsj": (partial(rexs, "json"), gearbox),
    "a.rexsz": (partial(rexs, "zip"), gearbox),
    "a.toml": (partial(example, "conveyor-duty.toml"), design),
    "result.json": (
        lambda: json.dumps({"format": 1, "values": {}, "design": _PAIR}).encode(),
        design,
    ),
    "design.zip": (
        lambda: zipped(
            {"a/b.toml": example("conveyor-duty.toml"), "a/conveyor-duty.csv": example("conveyor-duty.csv")}
        ),
        bundle,
    ),
}
"""By name: the function that makes the file, and the one that reads it and gives numbers."""
