import csv
import re

import numpy as np

from tests.maps import read
from viewer.errors import UserError


def test_the_shared_cases_have_their_listed_values(shared):
    with (shared / "field-cases/CASES.tsv").open() as file:
        cases = [case for case in csv.DictReader(file, delimiter="\t") if case["what is right"].startswith("size")]
    assert len(cases) == 38
    for case in cases:
        path, right = shared / "field-cases" / case["file"], case["what is right"]
        params = dict(re.findall(r"--set (\w+)=(\S+)", case["command"]))
        try:
            found = read(path, **params)
        except UserError as error:
            assert "Or refuse" in right and "--set size" in str(error)
            found = read(path, size=re.search(r"may be (\w+)", str(error))[1])

        def listed(pattern, right=right):
            return [float(number) for number in re.search(pattern.replace("#", r"(nan|-?\d+\.?\d*)"), right).groups()]

        heights, unit = found.heights, 0.3048006 if "Or heights unchanged" in right and found.notices else 1
        expected = listed("range # to #") + listed("NW #, NE #, SW #, SE #")
        values = np.array([np.nanmin(heights), np.nanmax(heights), *heights[[0, 0, -1, -1], [0, -1, 0, -1]]]) * unit
        np.testing.assert_allclose(values, expected, 1e-6, 0.02 * ("within 0.02" in right), err_msg=path.name)
        assert [*heights.shape[::-1], np.isnan(heights).sum()] == listed("size #x#") + listed("missing #"), path.name
        if "; spacing" in right:
            np.testing.assert_allclose(found.spacing, listed("spacing # x #"), 3e-6, err_msg=path.name)
