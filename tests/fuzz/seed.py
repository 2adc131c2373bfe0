"""Writes a starting corpus for the fuzzer into the folder named, from the tests' samples."""

import bz2
import datetime
import io
import lzma
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

from samples import SAMPLES

# In the order of PredsubFormat, and then the three that fuzz-parsers.c adds.
PARSERS = ("auto edges graphml gml gexf pajek lgl dl mtx matrix adjlist sif metis json dimacs gdf "
           "tgf xlsx npy npz mat members psg baskets model parts attributes").split()
WEIGHTED, LAYER, WINDOW = 1, 4, 8  # bits of the second byte
MATRIX = np.array([[0, 1, 2], [1, 0, 0], [2, 0, 0]])
UNIT, SPLIT, WEEKS = 1, 16, 8  # bits of the fourth
TEXTS = [
    ("members", "event vertex time\n1 a 2024-01\n1 b 2024-01\n2 b 2024-03\n2 c 2024-03\n"),
    ("edges", "layer,from,to,event,time\n1,a,b,x,1\n1,a,c,x,1\n2,b,c,,700000\n"),
    ("edges", "layer,b,to,w,time\n1,x,y,2,2019-03-04\n1,y,z,3,7\n"),
    ("edges", 'a,b,"Jan 15, 2019 9:05 PM"\nb,c,15.01.2019 9:05\nc,NA,2019/01/15\n'),
    ("edges", "% bip unweighted\n% 3 2 2\n1 1 1 1300000000\n1 2 -1 1300000001\n2 1 1 1300000002\n"),
    ("attributes", "name,age,team\n0,31.5,red\n1,NA,blue\n2,7,\n"),
    ("baskets", "paper,year,a1,a2,a3\np,2001,a,b,c\nq,2002,b,c,\nr,2003,c,a,d\ns,2004,d,a,\n"),
    ("adjlist", "id,age,f1,f2,f3\n1,9,2,3,4\n2,9,1,0,0\n3,8,4,0,0\n4,7,1,2,0\n"),
    ("edges", "from,to,start,end,,note\n,,year,year\na,b,1,3\nb,c,2,\nc,#N/A,1,9\n\nA note\n"),
    ("edges", "year,month,day,hour,minute,orig,dest,flow\n2019,1,2,3,4,a,b,5\n2019,2,3,4,5,b,c,6"),
    ("edges", "u,v,Date,Time\na,b,2019-01-02,9:05\nb,c,2019-01-03,1:05 PM\n"),
    ("edges", "a,b,9:05\nb,c,10:15:30\n"),
    ("matrix", ",,X,,Y,\n,,a,b,a,b\nX,a,Inf,1,0,1\n,b,1,-,2,0\nY,a,0,2,x,1\n,b,1,0,1,0\n"),
    ("matrix", ",a,b,c,Out\na,0,1,2,3\nb,1,0,3,4\nc,2,3,0,5\nIn,3,4,5,12\n"),
    ("adjlist", "a b c d\nb c\nc\nd a b\n"),
    ("sif", "a\tpp\tb\tc\nb\tpd\tc\nd\nc\tpp\ta\n"),
    ("tgf", "1 a\n2 b\n3 c d\n#\n1 2 x\n2 3\n"),
    ("pajek", '*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Edgeslist\n1 3 4\n2 4\n'),
    ("dl", "dl nr=2 nc=3 nm=2\nmatrix labels:\n1,2\ndata:\n1 0 1\n0 1 1\n0 0 1\n1 1 0\n"),
    ("pajek", 'Title\n*Vertices 3\n0 "&#268;"\n1 "a \\"b\\""\n*Arcslist\n0 -1\n*Bipartite 2\n0 2\n'
     '*Intra\n1 0 1\n*Links 2\n0 1\n'),
    ("dl", 'dl labels embedded format edgelist\ndata:\nAnn Bo\nann "C y" 2\n'),
    ("dl", "dl n 3 format=nodelist1b labels: A,a,NM2 data: 2 2 3\n0\n1 1\n"),
    ("dimacs", "p min 3 2\nn 1 4\na 1 2 0 4 2\na 2 3 1 2 1\n"),
    ("metis", "5 5\n2 5\n1 3\n2 4\n3 5\n"),
    ("json", '{"u":{"id":1},"to":"b","time":3,"x":[]}\n{"u":{"id":2},"to":null}\n'),
    ("json", '[["a","b",2],["b",null,3]]'),
    ("json", '{"options":{"type":"mixed"},"nodes":[{"Id":"a"},["b",{"value":[0]}]],'
     '"edges":[{"Source":"a","Target":"z","undirected":true},["a","b",{}]]}'),
    ("gexf", '<gexf><graph><attributes class="edge"><attribute id="weight" title="Weight"/>'
     '</attributes><node id="a"/><edge source="a" target="a" weight="1">'
     '<attvalue for="weight" value="0" start="1"/></edge></graph></gexf>'),
    ("graphml", '<graphml><key id="g" for="node" yfiles.type="nodegraphics"/><graph><node id="a">'
     '<data key="g"><NodeLabel>A</NodeLabel></data><graph><node id="b"/></graph></node>'
     '<hyperedge><endpoint node="a"/><endpoint node="b"/></hyperedge></graph></graphml>'),
]


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def parts_of(packed):
    """The members of a zip that the readers use, in the form that fuzz-parsers.c packs again."""
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        return b"====".join(name.encode() + b"\n" + archive.read(name)
                            for name in archive.namelist()
                            if not name.startswith(("docProps", "xl/theme", "[")))


def save_workbook(file):
    book = openpyxl.Workbook()
    for row in (["from", "to", "time"], ["a", 2, datetime.date(2019, 3, 4)], ["_x0041_", True, 3]):
        book.active.append(row)
    book.active.append([None, "b", datetime.time(9, 5)])
    book.active.merge_cells("A3:A4")
    book.save(file)


def save_tar(file):
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        member = tarfile.TarInfo("g.txt")
        member.size = 8
        archive.addfile(member, io.BytesIO(b"a b\nb c\n"))


def binary_seeds():
    for store in sorted((Path(__file__).parent.parent / "fixtures").glob("*.psg")):
        yield "psg", store.read_bytes()
    for model in sorted((Path(__file__).parent.parent / "fixtures").glob("*.model")):
        yield "model", model.read_bytes()[:-4]
    for array in (MATRIX, np.asfortranarray(MATRIX, ">f4"), np.array([["a", "b"], ["b", "c"]])):
        yield "npy", saved(lambda file: np.save(file, array))
    for layout in ("csr", "csc", "coo", "bsr", "dia"):
        sparse = scipy.sparse.coo_matrix(MATRIX).asformat(layout)
        yield "parts", parts_of(saved(lambda file: scipy.sparse.save_npz(file, sparse)))
    yield "mat", saved(lambda file: scipy.io.savemat(file, {"A": scipy.sparse.csc_matrix(MATRIX)}))
    for stack in (np.array([MATRIX] * 2), np.dstack([MATRIX] * 3)):
        yield "npy", saved(lambda file: np.save(file, stack))
        yield "mat", saved(lambda file: scipy.io.savemat(file, {"A": stack, "S": {"B": MATRIX}}))
    yield "parts", parts_of(saved(lambda file: np.savez(file, MATRIX, MATRIX, y=MATRIX[:2])))
    yield "parts", parts_of(saved(save_workbook))
    yield "parts", b"README\nA graph.====g.edges\na b\nb c\n"
    for packed in (saved(save_tar), bz2.compress(b"a b\nb c\n"), lzma.compress(b"a b\nb c\n")):
        yield "auto", packed
    for tool in ("zstd", "lz4"):
        yield "auto", subprocess.check_output([tool, "-c"], input=b"a b\nb c\n")


seeds = list(binary_seeds())
for kind, text in SAMPLES + TEXTS:
    seeds += [(kind, text.encode()), ("auto", text.encode())]
folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for number, (parser, content) in enumerate(seeds):
    for flags, kept in [(number % 4, 0), (WEIGHTED | WINDOW, 0), (LAYER, UNIT), (0, UNIT),
                        (0, SPLIT), (0, SPLIT | WEEKS)]:
        choices = bytes([PARSERS.index(parser), flags, number % 2, kept])
        (folder / f"seed-{number}-{flags}-{kept}").write_bytes(choices + content)
