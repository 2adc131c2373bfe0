"""One weighted graph in every format: the path a - b - c - d, with weights 12, 1 and 2.5."""

import json

EDGES = [("a", "b", 12), ("b", "c", 1), ("c", "d", 2.5)]
NODE_LINK = json.dumps({"directed": False, "graph": {}, "nodes": [{"id": name} for name in "abcd"],
                        "links": [{"source": u, "target": v, "weight": w} for u, v, w in EDGES]})

GEXF = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="undirected">
<attributes class="node"><attribute id="0" title="age" type="integer"><default>30</default>
</attribute><attribute id="1" title="kind" type="string"/></attributes>
<nodes><node id="1" label="a"><attvalues><attvalue for="0" value="7"/></attvalues></node>
<node id="2" label="b"><attvalues><attvalue for="1" value="x&amp;y"/></attvalues></node>
<node id="3" label="c"/><node id="4" label="d"/></nodes>
<edges><edge source="1" target="2" weight="12"/><edge source="2" target="3"/>
<edge source="3" target="4" weight="2.5"/></edges></graph></gexf>
"""

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="undirected">
<node id="a"/><node id="b"/><node id="c"/><node id="d"/>
<edge source="a" target="b"><data key="w">12</data></edge><edge source="b" target="c"/>
<edge source="c" target="d"><data key="w">2.5</data></edge></graph></graphml>
"""

GML = """graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" ]
node [ id 4 label "d" ] edge [ source 1 target 2 value 12 ] edge [ source 2 target 3 ]
edge [ source 3 target 4 value 2.5 ] ]
"""

ROWS = "0 12 0 0\n12 0 1 0\n0 1 0 2.5\n0 0 2.5 0\n"
NAMED_ROWS = "".join(f"{name} {row}" for name, row in zip("abcd", ROWS.splitlines(True)))
PAJEK_HEAD = '% a path\n*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 "d"\n'
MARKET = "%%MatrixMarket matrix "

SAMPLES = [
    ("edges", "a b 12\nb c 1\nc d 2.5\n"),
    ("edges", "Source,Target,Type,Weight\na,b,Undirected,12\nb,c,Undirected,1\nc,d,,2.5\n"),
    ("edges", "from;to;weight\na;b;12\nb;c;1\nc;d;2,5\n"),
    ("edges", "% sym posweighted\n% 3 4 4\n1 2 12 99\n2 3 1 98\n3 4 2.5 97\n"),
    ("edges", "a b {'weight': 12}\nb c {'kind': 2, 'weight': 1}\nc d {'weight': 2.5}\n"),
    ("edges", "a b 12\nb a 12\nb c 1\nc b 1\nc d 2.5\nd c 2.5\n"),
    ("edges", "a b 10\nb a 2\nb c 1\nc d 2.5\n"),
    ("edges", "a b 12\nb a 12\nb c 1\nc b 1\nc d 2.5\nd c 2.5\nb b 7\n"),
    ("edges", "from,to,source,weight\na,b,x,12\nb,c,x,1\nc,d,y,2.5\n"),
    ("edges", '"from"\t"to"\t"weight"\n"2"\t"a"\t"b"\t12\n"5"\tb\tc\t1\n"6"\tc\td\t2.5\n'),
    ("edges", "id,friend_id,weight\n1,2,12\n2,3,1\n3,4,2.5\n"),
    ("edges", "0,1,2\na,b,12\nb,c,1\nc,d,2.5\n"),
    ("edges", "a b {'weight': np.int64(12)}\nb c {'weight': 1}\nc d {'weight': 2.5}\n"),
    ("graphml", GRAPHML.replace('key="w">12', 'key="n">12').replace(
        "<graph ", '<key id="n" for="edge" attr.name="weight" attr.type="long"/><graph ')),
    ("pajek", PAJEK_HEAD.replace('"a"', '"a" 0.0 0.0 ellipse club "Mr. Hi"')
     + '*Edges :1 "likes"\n2 3\n1 2 12 c Red kind x\n3 4 2.5\n*Partition p\n*Vertices 4\n1\n'),
    ("dl", 'dl n=4, format=edgelist1\nlabels embedded\ndata:\n"a" b 12\nb c\nc d 2.5\n'),
    ("dl", "dl\nn=4 format=lowerhalf diagonal absent\ndata:\n12\n0 1\n0 0 2.5\n"),
    ("matrix", ",a,b,c,d\na,NA,12,,\nb,12,NA,TRUE,\nc,,TRUE,NA,2.5\nd,FALSE,,2.5,NA\n"),
    ("graphml", GRAPHML),
    ("json", NODE_LINK),
    ("json", json.dumps({"links": [{"source": "abcd".index(u), "target": "abcd".index(v),
                                    "value": w} for u, v, w in EDGES],
                         "nodes": [{"name": name, "size": float("nan")} for name in "abcd"]})),
    ("json", json.dumps({"elements": {
        "nodes": [{"data": {"id": str(ord(name)), "name": name}} for name in "abcd"],
        "edges": [{"data": {"source": str(ord(u)), "target": str(ord(v)), "weight": w}}
                  for u, v, w in EDGES]}}, indent=1)),
    ("json", json.dumps([{"from": u, "to": v, "weight": w} for u, v, w in EDGES])),
    ("dimacs", "c a path\np sp 4 3\na 1 2 12\na 2 3 1\na 3 4 2.5\n"),
    ("gdf", "nodedef>name VARCHAR,label VARCHAR,note VARCHAR\n1,a,'x, y'\n2,b,\n3,'c',\n4,d,\n"
     "edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE\n1,2,12\n2,3,1\n3,4,2.5\n"),
    ("metis", "% a path\n4 3 011\n7 2 12\n7 1 12 3 1\n7 2 1 4 2.5\n7 3 2.5\n"),
    ("mtx", "% no banner\n4 4 3\n2 1 12\n3 2 1\n4 3 2.5\n"),
    ("pajek", PAJEK_HEAD + "*Matrix\n" + ROWS),
    ("gml", GML),
    ("gexf", GEXF),
    ("pajek", PAJEK_HEAD + "\n*Edges\n1 2 12\n2 3\n\n3 4 2.5\n"),
    ("lgl", "# a\nb 12\n# b\nc\n# c\nd 2.5\n"),
    ("dl", "DL n=4\nformat = edgelist1\nlabels:\na,b,c,d\ndata:\n1 2 12\n2 3 1\n3 4 2.5\n"),
    ("dl", "dl N=4\nFORMAT = FULLMATRIX\nROW LABELS:\na\nb\nc\nd\nDATA:\n" + ROWS),
    ("dl", "DL n=4\nlabels embedded\ndata:\na b c d\n" + NAMED_ROWS),
    ("mtx", MARKET + "coordinate real symmetric\n% c\n4 4 3\n2 1 12\n3 2 1\n4 3 2.5\n"),
    ("mtx", MARKET + "array real symmetric\n4 4\n0\n12\n0\n0\n0\n1\n0\n0\n2.5\n0\n"),
    ("matrix", ROWS),
    ("matrix", NAMED_ROWS),
    ("matrix", "a b c d\n" + ROWS),
    ("matrix", '"a" "b" "c" "d"\n' + NAMED_ROWS),
    ("matrix", (" a b c d\n" + NAMED_ROWS).replace(" ", ";").replace(".", ",")),
    ("matrix", ",d,c,b,a\na,0,0,12,0\nb,0,1,0,12\nc,2.5,0,1,0\nd,0,2.5,0,0\n"),
]
