import random
import unicodedata

import pytest

import pfjit
from pfjit import InputError, InputWarning, _memory
from tests.construct import oracle
from tests.construct.oracle import MEASURES, links_of, nodes_of

WORDS = ["the", "of", *(f"w{number}" for number in range(30))]


def terms(*documents, **keywords):
    return nodes_of(pfjit.text_network(documents, **{"stop_words": None} | keywords))


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    ("scope", "window"),
    [("document", None), ("sentence", None), *(("window", size) for size in (None, 2, 9, 10**9))],
)
@pytest.mark.parametrize("top_terms", [None, 12])
def test_every_measure_and_scope_matches_the_oracle(measure, scope, window, top_terms):
    rng = random.Random(f"{measure}{scope}{window}")
    drawn = [
        [rng.choices(WORDS, k=rng.randint(1, 6)) for _ in range(rng.randint(1, 4))]
        for _ in range(50)
    ] + [[["the"]]]
    texts = [" ".join(", ".join(words).title() + rng.choice(".!?") for words in d) for d in drawn]
    sentences = [[[w for w in words if w not in ("the", "of")] for words in d] for d in drawn]
    documents = [[word for words in document for word in words] for document in sentences]
    size = window or 5
    contexts = {
        "document": documents,
        "sentence": [words for document in sentences for words in document],
        "window": [d[i : i + size] for d in documents for i in range(max(1, len(d) - size + 1))],
    }[scope]

    net = pfjit.text_network(
        texts, measure=measure, scope=scope, window=window, top_terms=top_terms
    )
    nodes = oracle.nodes(documents, top=top_terms)
    assert list(nodes_of(net).items()) == list(nodes.items())
    assert links_of(net) == oracle.links(contexts, nodes, measure)


def test_the_default_is_the_papers_weight():
    net = pfjit.text_network(["oak elm oak"] * 77 + ["oak"] * 20 + ["the"] * 3)
    assert links_of(net) == [(0, 1, 0.77)]


def test_pfnet_keeps_the_strong_links_with_no_flag():
    net = pfjit.text_network(["oak elm", "elm ash"] * 3 + ["oak ash"])
    kept = pfjit.pfnet(net).to_pandas()
    assert (kept.source + "-" + kept.target).tolist() == ["elm-ash", "elm-oak"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("हिन्दी भाषा। किताबें", "हिन्दी भाषा किताबें"),
        ("كَتَبَ، الوَلَدُ؟ كتـــاب", "كَتَبَ الوَلَدُ كتاب"),
        ("שָׁלוֹם צה״ל", "שָׁלוֹם צה״ל"),
        ("می\u200cخواهم \u200fکتاب\u200f", "می\u200cخواهم کتاب"),
        ("한국어 책, 水 火", "한국어 책 水 火"),
        ("ภาษา\u200bไทย", "ภาษา ไทย"),
        ("Cafe\u0301 CAFÉ vie\u0323\u0302t vie\u0302\u0323t", "café việt"),
        ("Straße straße STRASSE", "straße"),
        ("ΛΌΓΟΣ λόγος İzmir izmir", "λόγος izmir"),
        ("ﬁsh ＦＩＳＨ co\xadop CO₂ Aspirin™", "fish coop co2 aspirin"),
        ("don't don’t donʼt 'tis' ‘quoted’", "don't tis quoted"),
        ("IL-6 il‑6 dash—apart in--two pre- -fix", "il-6 dash apart in two pre fix"),
        ('<p id="x">CO<sub>2</sub><br/>caf&eacute;&amp;<B>tea</B></p>jam', "co2 café tea jam"),
        ("x<b or c>d R&D; \x1b[1;32mgreen\x1b[0m", "x b or c d r green"),
        ("12 3.5 1,000 ٣ 10-20 50% 2.5mg p53", "2.5mg p53"),
        ("U.S. and/or end.Next col·lecció a\xa0b 🙂", "u.s and or end next col·lecció a b"),
    ],
)
def test_words_of_many_scripts(text, expected):
    assert set(terms(text)) == set(unicodedata.normalize("NFC", expected).split())


@pytest.mark.parametrize(
    ("text", "together"),
    [
        *((f"oak{end}elm", False) for end in (". ", "! ", "? ", '." ', ".) ", "… ", "\n\n")),
        *((f"oak{end}elm", False) for end in ("।", "۔", "؟", "。", "։", "።", "\r\n \r\n")),
        ("<h1>oak</h1>elm", False),
        ("oak πού; elm", False),
        ("oak vitamin D. Elm", False),
        *((f"oak{gap}elm", True) for gap in ("; ", ": ", "\n", "\r\n", " 3.5 ", " E. coli ")),
        *((f"oak {short} Elm", True) for short in ("e.g.", "et al.", "Dr.", "vs.", "Fig.")),
    ],
)
def test_sentence_ends(text, together):
    links = pfjit.text_network([text], scope="sentence").to_pandas()
    assert ((links.source == "elm") & (links.target == "oak")).any() == together


def test_what_holds_no_letter_is_not_a_sentence():
    assert pfjit.text_network(["1. Oak elm... \n\n"], scope="sentence").weight.tolist() == [1]


def test_text_without_spaces_is_doubtful():
    with pytest.warns(InputWarning, match="word segmenter"):
        terms("我们研究网络的结构。这是一个例子。")


def test_a_stem_is_labelled_by_its_commonest_form():
    documents = "Studies studied", "studies", "study running runs"
    assert terms(*documents, stem=True) == {"studies": 3, "running": 1}
    assert terms("Häuser", "Haus haus", stem="german") == {"haus": 2}
    assert terms("Straße straße", "STRASSE", stem=True) == {"straße": 2}


def test_stop_words(tmp_path):
    text, file = "The oak isn’t, e.g., an Elm", tmp_path / "stop.txt"
    file.write_text("# not oak\nTHE, an\nisn't e.g.\n", encoding="utf-16")
    assert set(terms(text)) == {"the", "oak", "isn't", "e.g", "an", "elm"}
    for stop_words in ("english", file, str(file), iter(["The", "an", "ISN'T", "e.g."])):
        assert set(terms(text, stop_words=stop_words)) == {"oak", "elm"}
    assert set(terms(text, stop_words="english", extra_stop_words={"ELM"})) == {"oak"}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"scope": "page"}, "scope must be one of"),
        ({"window": 3}, "add scope='window'"),
        ({"scope": "window", "window": 1}, "window must be"),
        ({"stem": "latin"}, "stem must be one of .*'german'"),
        ({"stop_words": "french"}, "the one built-in list"),
        ({"stop_words": False}, "stop_words must be"),
        ({"stop_words": ["oak", "elm"]}, "no word in 1 document"),
        ({"top_terms": -1}, "top_terms must be"),
        ({"min_frequency": 0.5}, "min_frequency must be"),
    ],
)
def test_bad_arguments_are_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        terms("oak elm", **keywords)


def test_windows_that_cannot_fit_are_refused(monkeypatch):
    monkeypatch.setattr(_memory, "available_bytes", lambda: 10**7)
    with pytest.raises(InputError, match="smaller window"):
        terms("oak elm " * 5000, scope="window", window=5000)
