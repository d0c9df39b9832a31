"""Released names keep working, so each new one is a decision."""

import importlib
import pkgutil

PUBLIC = {
    "gospa": "BACKENDS BatchResult NotOptimalError Ospa2Result Result TgospaResult gospa "
    "gospa_batch gospa_from_distances mahalanobis ospa ospa2 ospa_batch score tgospa",
    "gospa.files": "ScoreWarning Scores score",
    "gospa.rfs": "Bernoulli Detections Expectation FiniteSupport Gaussian Independent "
    "MultiBernoulli Poisson Uniform distance distance_from_samples",
    "gospa_reference": "Assignment Distance Enclosure MAX_SIZE check_certificate "
    "check_tgospa_certificate gospa gospa_by_assignments gospa_from_distances optimal_assignments "
    "ospa ospa2 tgospa tgospa_by_steps",
    "gospa_conformance": "Case Conventions Finding Report assert_conforms certify certify_tgospa "
    "check write_adapter",
    "gospa_conformance.laws": "Counterexample LAWS Law LawFinding Search Sweep Trial assert_law "
    "search sweep",
    "gospa_conformance.paper": "Cell Example Reproduction Trend reproduce",
    "gospa_conformance.strategies": "cases joint_distributions triples",
    "gospa_conformance.vectors": "generate grade save save_csv schema",
}


def test_the_public_modules_and_their_names():
    packages = [name for name in PUBLIC if "." not in name]
    inner = [
        f"{package}.{module.name}"
        for package in packages
        for module in pkgutil.iter_modules(importlib.import_module(package).__path__)
        if not module.name.startswith("_")
    ]
    assert sorted(packages + inner) == sorted(PUBLIC)
    for name, listed in PUBLIC.items():
        module = importlib.import_module(name)
        assert sorted(module.__all__) == listed.split()
        assert all(hasattr(module, public) for public in module.__all__)
