import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.stats import chi2_contingency

from pfjit._analysis.log_likelihood import log_likelihood_ratios


@pytest.mark.parametrize("seed", range(4))
def test_ratios_are_those_of_scipy(seed):
    rng = np.random.default_rng(seed)
    terms = rng.integers(1, 3, (30, 8)) * (rng.random((30, 8)) < np.linspace(0, 1, 8))
    clusters = rng.random((30, 4)) < np.linspace(0, 1, 4)
    terms[:, 3] = clusters[:, 1]
    found = log_likelihood_ratios(csr_array(terms), clusters).toarray()
    for cluster, term in np.ndindex(4, 8):
        table = np.zeros((2, 2))
        np.add.at(table, (1 * clusters[:, cluster], 1 * (terms[:, term] > 0)), 1)
        expected = 0
        if table[0, 0] * table[1, 1] > table[0, 1] * table[1, 0]:
            expected = chi2_contingency(table, correction=False, lambda_="log-likelihood")[0]
        assert found[cluster, term] == pytest.approx(expected)
