"""All the texts here are made up."""

import math
import random
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.sparse import csr_array

import pfjit
from pfjit._construct.noun_phrases import phrase_incidence, terms_of_texts
from pfjit._construct.noun_phrases.boilerplate import prose
from pfjit._construct.noun_phrases.relevance import relevance
from pfjit._parallel import Runner

SPANISH = (
    "Los resultados de este trabajo muestran que las abejas visitan las flores durante la mañana "
    "y que regresan a la colmena cuando el viento sopla desde las montañas del norte."
)


@pytest.fixture
def runner():
    with Runner(1, False) as runner:
        yield runner


def slow_relevance(texts, n_terms, n_context):
    terms, context = range(n_terms), range(min(n_terms, n_context))
    first = [[sum(i != j and {i, j} <= text for text in texts) for j in terms] for i in terms]
    second = [[sum(first[i][k] * first[k][j] for k in context) for j in context] for i in terms]
    overall = [sum(row[j] for row in second) for j in context]
    return [
        sum(
            row[j] / sum(row) * math.log(row[j] / sum(row) * sum(overall) / overall[j])
            for j in context
            if row[j]
        )
        for row in second
    ]


@pytest.mark.parametrize("seed", range(30))
def test_relevance_is_that_of_the_oracle(seed):
    draw = random.Random(seed)
    n_terms, n_context, density = draw.randint(1, 12), draw.choice([4, 99]), draw.random() ** 2
    texts = [{t for t in range(n_terms) if draw.random() < density} for _ in range(seed + 1)]
    matrix = csr_array(np.array([[t in text for t in range(n_terms)] for text in texts], np.int32))
    expected = slow_relevance(texts, n_terms, n_context)
    assert relevance(matrix, n_context) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("We study the neural networks of mice.", ["neural network", "mouse"]),
        ("Several new results show a high level (p < 0.05) after 3 days at 5 mg/kg.", []),
        ("The enzyme controls the cell cycle.", ["enzyme", "cell cycle"]),
        ("Advances in machine learning. We are using a robot.", ["machine learning", "robot"]),
        ("Cocaine-induced seizures in the United States", ["cocaine", "seizure", "United States"]),
        ("On T cells, vitamin D and mRNAs", ["T cell", "vitamin D", "mRNA"]),
        ("On AIDS and on the WHO", ["AIDS", "WHO"]),
        ("On big data and the risk of the tumour, or tumors", ["big data", "tumour"]),
        ("On ML and HIV RNA, or HIV-RNA, in 5 ml (95% CI 1-2)", ["ML", "HIV-RNA"]),
        ("THE PHYSICS OF SANDPILES", ["physics", "sandpile"]),
        ("Support vector machines (SVMs) are good. An SVM is fast.", ["support vector machine"]),
        ("BACKGROUND: Bees. METHODS AND RESULTS: Wasps. © 2020 Acme Press.", ["bee", "wasp"]),
    ],
)
def test_the_terms_of_a_text(runner, text, terms):
    assert terms_of_texts([text, text], runner) == [terms, terms]


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Bees fly far from the hive. (C) 2001 Acme B.V.", "Bees fly far from the hive."),
        ("© 2019 Acme Ltd. All rights reserved. Bees fly.", "Bees fly."),
        ('<AbstractText Label="AIM">Bees <i>fly</i>.</AbstractText>', "Bees fly."),
        ("Purpose – Bees fly. Design/methodology/approach: We look.", "Bees fly. We look."),
        ("Copyright law covers (a) books and (c) films.", None),
        ("Results show that a<b or c>d.", None),
    ],
)  # fmt: skip
def test_only_prose_is_left(text, left):
    assert " ".join(prose(text).split()) == (left or text)


def test_a_rare_phrase_passes_to_its_tail(runner):
    texts = ["On metastatic breast cancer.", "On breast cancer.", "On gastric cancer."]
    assert terms_of_texts(texts, runner) == [["breast cancer"], ["breast cancer"], ["cancer"]]


def test_a_general_last_word_goes_if_the_rest_is_commoner(runner):
    texts = ["On gene therapy."] * 3 + ["On gene therapy methods and the immune system."] * 2
    assert terms_of_texts(texts, runner)[-1] == ["gene therapy", "immune system"]


def test_quality_of_life_is_whole_only_where_the_corpus_repeats_it(runner):
    text = "Pain lowers the quality of life."
    assert "quality of life" in terms_of_texts([text] * 3, runner)[0]
    assert "quality of life" not in terms_of_texts([text] * 2, runner)[0]


def test_an_abbreviation_means_what_its_own_text_says(runner):
    texts = [
        "On multiple sclerosis (MS). We treat MS.",
        "On mass spectrometry (MS). We like MS.",
        "On MS.",
        "On nitric oxide (NO).",
        "On NO.",
    ]
    found = terms_of_texts([*texts, *texts[:4]], runner)[:5]
    expected = ["multiple sclerosis", "mass spectrometry", "MS", "nitric oxide", "nitric oxide"]
    assert found == [[term] for term in expected]


def test_each_text_has_a_row_and_the_thesaurus_applies_before_counting(runner):
    texts = ["On bees and wasps.", "", "On hornets, wasps and ants.", "On a hornet."]
    found = phrase_incidence(texts, runner, replacements={"hornet": "Wasp", "ant": ""})
    assert (found.labels, found.frequency.tolist()) == (("Wasp", "bee"), [3, 1])
    assert found.matrix.toarray().tolist() == [[1, 1], [0, 0], [1, 0], [1, 0]]


def test_the_terms_of_topics_are_chosen_over_commoner_terms_of_no_topic():
    draw = random.Random(0)
    topics = [[f"{topic}{n}" for n in range(4)] for topic in "abc"]
    everywhere = [f"z{n}" for n in range(6)]
    texts = [
        " ".join(draw.sample(topics[n % 3], 3) + draw.sample(everywhere, 3)) for n in range(300)
    ]
    network = pfjit.text_network(texts, terms=str.split, top_terms=12)
    assert sorted(network.labels) == sorted(term for topic in topics for term in topic)
    every = pfjit.text_network(texts, terms=str.split)
    held = [{every.labels.index(term) for term in text.split()} for text in texts]
    assert every.node_attributes["relevance"] == pytest.approx(slow_relevance(held, 18, 18))


def test_the_order_of_the_texts_does_not_matter():
    texts = ["Bees and Honey Bees.", "A honey bee, a wasp.", "The wasps of Peru.", "On honey-bees."]
    forward, backward = (pfjit.text_network(t, terms="phrases") for t in (texts, texts[::-1]))
    assert forward.to_pandas().equals(backward.to_pandas())


def test_scopes_and_stop_words():
    texts = ["A model of the stem cell. The cell and the virus."] * 2

    def network(**keywords):
        return pfjit.text_network(texts, terms="phrases", **keywords)

    assert (network().labels, network().n_links) == (("cell", "stem cell", "virus"), 3)
    assert network(scope="sentence").n_links == 1
    assert network(extra_stop_words=["cells"]).labels == ("stem cell", "virus")
    acronyms = pfjit.text_network(
        ["On AIDS and the WHO."], terms="phrases", extra_stop_words=["aids"]
    )
    assert acronyms.labels == ("WHO",)
    assert "model" in network(stop_words="none").labels


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"terms": "nouns"}, "terms must be"),
        ({"terms": "phrases", "scope": "window"}, "try scope='sentence'"),
        ({"terms": "phrases", "stem": True}, "only for terms='words'"),
        ({"terms": "phrases"}, "no term in 1 text"),
        ({"terms": str.lower}, "list of strings"),
        ({"terms": lambda _: [1]}, "list of strings"),
        ({"terms": lambda _: []}, "no term in 1 text"),
    ],
)
def test_bad_input_is_refused(keywords, message):
    with pytest.raises(pfjit.InputError, match=message):
        pfjit.text_network(["The results of this study."], **keywords)


@pytest.mark.parametrize("text", [SPANISH, "Пчёлы посещают цветы утром", "蜜蜂早上采花"])
def test_another_language_draws_a_warning(text):
    with pytest.warns(pfjit.InputWarning, match="does not look like English"):
        pfjit.text_network([text], terms="phrases")


def test_a_text_in_another_language_gets_no_terms_among_english_ones(runner):
    with pytest.warns(pfjit.InputWarning, match="1 of the 11 texts"):
        found = terms_of_texts([SPANISH] + ["The bees of the hive."] * 10, runner)
    assert found[:2] == [[], ["bee", "hive"]]


def test_a_spacy_pipeline_gives_its_noun_chunks():
    def token(text, pos, lemma):
        return SimpleNamespace(
            text=text, text_with_ws=text + " ", pos_=pos, lemma_=lemma, is_stop=False
        )

    bees = [token("die", "DET", "der"), token("wilden", "ADJ", "wild")]
    chunks = [[*bees, token("Bienen", "NOUN", "Biene")], [token("sie", "PRON", "sie")]]
    network = pfjit.text_network(["x"], terms=lambda _: SimpleNamespace(noun_chunks=chunks))
    assert network.labels == ("wilden Biene",)


def test_stability_resamples_phrases():
    texts = ["The honey bee and the wasp.", "A wasp and a hornet."] * 4
    found = pfjit.stability(texts, unit="documents", terms="phrases", resamples=3)
    assert found.labels == ("wasp", "honey bee", "hornet")
    assert set(found.node_attributes) == {"frequency", "relevance"}
