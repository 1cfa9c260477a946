import pytest

import pfjit

AB = '<node id="a"/><node id="b"/>'


def graphml(body, keys=""):
    return f'<graphml>{keys}\n<graph edgedefault="undirected">{AB}\n{body}</graph></graphml>'


def gexf(edges, nodes=AB, declared=""):
    return f"<gexf><graph>{declared}<nodes>{nodes}</nodes>\n<edges>{edges}</edges></graph></gexf>"


def key(name, kind="double"):
    return f'<key id="{name}" for="edge" attr.name="{name}" attr.type="{kind}"/>'


def edge(**data):
    values = "".join(f'<data key="{name}">{value}</data>' for name, value in data.items())
    return f'<edge source="a" target="b">{values}</edge>'


def test_mixed_direction_nested_graphs_and_late_nodes(read, links):
    body = '<edge source="a" target="d" directed="true"/><edge source="b" target="c"/>'
    net = read(graphml(body + '<node id="c"><graph><node id="d"/></graph></node>'), "a.graphml")
    assert links(net) == [("a", "d", 1), ("b", "c", 1), ("c", "b", 1)]


def test_the_weight_is_chosen_as_in_a_table(read):
    content = graphml(edge(km=3, hours=2), key("km") + key("hours", "int"))
    net = read(content, "a.graphml", weight="Hours")
    assert (net.weight.tolist(), net.link_attributes["km"].tolist()) == ([2], [3])
    with pytest.raises(pfjit.InputError, match="weight='km' or weight='hours'"):
        read(content, "a.graphml")
    content = graphml(edge(km=3) + edge(), key("km"))
    assert read(content, "a.graphml", default_weight=3).weight.tolist() == [3, 3]


def test_labels_and_positions_of_yed(read):
    shape = '<y:Shape><y:Geometry x="1" y="2.5"/><y:NodeLabel>oak<y:Model/></y:NodeLabel></y:Shape>'
    with pytest.warns(pfjit.InputWarning, match="only labels and positions"):
        net = read(graphml(f'<node id="c"><data key="d">{shape}</data></node>'), "a.graphml")
    assert (net.labels, net.node_attributes["y"][2]) == (("a", "b", "oak"), 2.5)


def test_a_declared_encoding(read):
    content = '<?xml version="1.0" encoding="KOI8-R"?>' + graphml('<node id="дуб"/>')
    assert read(content.encode("koi8-r"), "a.graphml").labels[2] == "дуб"


def test_gexf_viz_elements_and_omitted_weights(read, links):
    looks = '<viz:color r="255" g="0" b="16"/><viz:size value="4"/><viz:position x="1" y="2"/>'
    net = read(
        gexf(
            '<edge source="a" target="b" type="directed"/><edge source="b" target="b" weight="2"/>',
            f'<node id="a" label="oak">{looks}</node><node id="b"/>',
        ),
        "a.gexf",
    )
    assert (links(net), net.directed) == ([("oak", "b", 1), ("b", "b", 2)], True)
    first = {name: values[0] for name, values in net.node_attributes.items()}
    assert first == {"color": "#ff0010", "size": 4, "x": 1, "y": 2, "id": "a"}


KM = '<attributes class="edge"><attribute id="0" title="km" type="float"/></attributes>'
VALUE = '<attvalue for="0" value="3"/>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gexf(f'<edge source="a" target="b">{VALUE}</edge>', declared=KM), "weighs 1.*weight='km'"),
        (gexf(f'<edge source="a" target="b">{VALUE * 2}</edge>'), "line 2: .* change over time"),
        (graphml('</graph><graph><node id="a"/>'), "line 3: this is in another graph"),
    ],
)
def test_warnings(read, content, message):
    with pytest.warns(pfjit.InputWarning, match=message):
        read(content, "a.xml")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (graphml(edge())[:-12], "line 3: the XML is damaged or cut short"),
        (graphml('<edge source="a" target="z"/>'), "line 3: there is no node with the id 'z'"),
        (graphml('<edge source="a"/>'), "line 3: this <edge> has no target"),
        (graphml('<node id="a"/>'), "line 3: the id 'a' is used again"),
        (graphml("<hyperedge/>"), "line 3: a hyperedge"),
        (graphml(edge(km="far"), key("km")), "line 3: the km 'far'"),
        (graphml(edge(km="INF"), key("km")), "line 3: the weight is infinite"),
        (graphml(edge(km=1) + "\n" + edge(), key("km")), "line 4: the weight is missing"),
        (gexf(""), "line 1: expected <graphml>, not 'gexf'"),
        ("<graphml/>", "no <graph>"),
    ],
)
def test_faults(read, content, message):
    with pytest.raises(pfjit.InputError, match=message):
        read(content, "a.graphml")
