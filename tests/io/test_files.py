"""Paths, packing, encodings and damage, whatever the format."""

import gzip
import random
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import pfjit
from pfjit._io import check_writable

SAMPLES = {
    "a.csv": 'source,target,weight\ncafé,"Zoë, Jr",1.5\n"Zoë, Jr",NA,2\n',
    "a.tsv": "\tcafé\tZoë, Jr\tNA\ncafé\t0\nZoë, Jr\t1.5\t0\nNA\t\t2\t0\n",
    "a.net": '% note\n*Vertices 3\n1 café\n2 "Zoë, Jr"\n3 "NA"\n*Edges\n1 2 1.5\n2 3 2\n',
}
SAVINGS = {
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n \n"),
    "no last line end": str.rstrip,
    "ctrl-z": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}
NET = pfjit.Network.from_edges([0], [1], [2.5], labels=["oak", "elm"])


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_ways_of_saving(read, links, name, saving):
    net = read(SAVINGS[saving](SAMPLES[name]), name.upper())
    assert links(net) == [("café", "Zoë, Jr", 1.5), ("Zoë, Jr", "NA", 2)]


def test_other_code_pages_are_not_misread_silently(read):
    content = "source,target\nдуб,вяз\n".encode("cp1251")
    with pytest.warns(pfjit.InputWarning, match="line 2.*encoding="):
        read(content)
    assert read(content, encoding="cp1251").labels == ("дуб", "вяз")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_errors_count_the_lines_of_the_file(read, line_end):
    with pytest.raises(pfjit.InputError, match=r"links\.csv, line 5: the weight 'x'"):
        read('source,target,weight\n\n"a\nb",c,1\nc,d,x\n'.replace("\n", line_end))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, "is empty"),
        (b"\xef\xbb\xbf \r\n", {}, "is empty"),
        (b"PK\x03\x04", {}, "workbook"),
        (b"source,target\na\0,b\n", {}, "line 2: there is a zero byte"),
        (b"source,target\na\x81,b\n", {}, "line 2: the byte 0x81.*encoding="),
        ("from,to\né,è\n".encode() + b"\xe9,b\n", {}, "line 3: the byte 0xe9 is not UTF-8"),
        (gzip.compress(b"a,b,1\n" * 99)[:-9], {}, "damaged or cut short"),
        (gzip.compress(bytes(2**20)) * 1000, {}, "unpacks to over"),
        (b"a,b,1", {"encoding": "klingon"}, "unknown encoding"),
        (b"a,b,1", {"name": "a.dat"}, "cannot tell the format.*format='csv'"),
        (b"a,b,1", {"format": "xml"}, "format must be one of"),
        (b"a,b,1", {"delimiter": ",,"}, "delimiter must be"),
        (b"a,b,1", {"header": 0}, "header must be True, False or None"),
        (b"*Vertices 1", {"name": "a.net", "weight": "km"}, "weight='km' does not apply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_files(read, content, options, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, **options)


def test_unusable_paths(tmp_path):
    for path in (tmp_path / "absent.net", tmp_path):
        with pytest.raises(pfjit.InputError, match="cannot read"):
            pfjit.read(path)
    with pytest.raises(pfjit.InputError, match="expected the path"):
        pfjit.write(tmp_path / "a.net", NET)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("absent/a.net", {}, "does not exist"),
        ("a.png", {}, "cannot tell the format"),
        ("a.paj", {}, "only read"),
        ("a.net", {"layout": "matrix"}, "layout='matrix'"),
    ],
)
def test_writing_is_refused_early(tmp_path, name, options, message):
    with pytest.raises(pfjit.InputError, match=message):
        check_writable(tmp_path / name, **options)
    with pytest.raises(pfjit.InputError, match=message):
        pfjit.write(NET, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_earlier_file(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("earlier")
    with pytest.raises(pfjit.InputError, match="no Unicode character"):
        pfjit.write(pfjit.Network.from_edges([0], [1], labels=["a", "\ud800"]), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_gzip_and_a_named_format(tmp_path):
    pfjit.write(NET, tmp_path / "a.dat.gz", format="tsv")
    content = gzip.decompress((tmp_path / "a.dat.gz").read_bytes())
    assert content == b"source\ttarget\tweight\noak\telm\t2.5\n"
    assert pfjit.read(tmp_path / "a.dat.gz", format="tsv").labels == NET.labels


def test_files_need_no_pandas(tmp_path):
    script = f"""
import sys, pfjit
for name in ("a.net", "a.csv"):
    path = {str(tmp_path)!r} + "/" + name
    pfjit.write(pfjit.Network.from_edges([0], [1]), path)
    pfjit.read(path)
assert "pandas" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(pfjit.__file__).parents[1])


def test_damage_gives_a_network_or_an_input_error(read):
    rng = random.Random(0)
    files = {name: text.encode() for name, text in SAMPLES.items()}
    files |= {file.name: file.read_bytes() for file in Path(__file__).parent.glob("cases/[0-9]*")}
    files["b.csv"] = b"Title\n;1;2;3\n1;0;1,5;2\n2;1,5;0;\n3;2;;0\n"
    files["b.net"] = b"*Vertices 3 1\n*Matrix\n1 0\n*Arcslist\n1 2 3\n"
    pieces = [bytes([byte]) for byte in b'\n\r\t ,;"\\*%#:-.e019\xff'] + [b"", b'""', b"{}"]
    outcomes = set()
    for name, content in sorted(files.items()) * 100:
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(content) + 1)
            content = content[:at] + rng.choice(pieces) + content[at + rng.choice([0, 1, 1, 9]) :]
        try:
            with warnings.catch_warnings(action="ignore", category=pfjit.InputWarning):
                outcomes.add(type(read(content, name)))
        except pfjit.InputError as error:
            outcomes.add(type(error) if name in str(error) else str(error))
    assert outcomes == {pfjit.Network, pfjit.InputError}
