"""Brake rates from test stops, speed traces or summary rows, and whether they support a design rate."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from analyses.brake_test_files import read_brake_tests
from analyses.printing import Output
from calculations.brake_tests.statistics import normal_share_above
from calculations.brake_tests.support import Criteria
from tabular import add_file_options, file_options

EXAMPLE = "stops.csv --design-rate 1.62 --from-mph 50"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="The file to read.")
    parser.add_argument("--design-rate", type=float, metavar="MPHPS", help="the rate to judge, in mph/s")
    parser.add_argument("--condition", default=Criteria.condition, help="that it must hold in (%(default)s)")
    parser.add_argument(
        "--coverage", type=float, default=Criteria.coverage, help="share of stops to bound (%(default)s)"
    )
    parser.add_argument("--confidence", type=float, default=Criteria.confidence, help="(%(default)s)")
    parser.add_argument("--from-mph", type=float, default=0, help="leave slower stops out of the bound")
    add_file_options(parser)


def run(options: Namespace) -> Output:
    design = options.design_rate
    criteria = Criteria(design, options.coverage, options.confidence, options.condition, options.from_mph)
    tests = read_brake_tests(options.file, file_options(vars(options)))
    study = tests.study(criteria)
    for warning in tests.warnings + study.notes:
        options.warn(warning)
    full, support = study.full, study.support
    return {
        "n": full.n if full else 0,
        "mean_mphps": full and full.mean_mphps,
        "sd_mphps": full and full.sd_mphps,
        "min_mphps": full and full.min_mphps,
        "design_mphps": design,
        "verdict": support and support.verdict,
        "reason": support and support.reason,
        "bounds": [asdict(bound) for bound in study.bounds],
        "groups": [
            asdict(group)
            | ({"normal_share_above_design": normal_share_above(group, design)} if design else {})
            for group in study.groups
        ],
        "anovas": [asdict(anova) for anova in study.anovas],
        "regressions": [asdict(regression) for regression in study.regressions],
        "cut_outs": [asdict(cut_out) for cut_out in study.cut_outs],
        "stops": [{"stop": s.stop, "kind": s.kind, "rate_mphps": s.rate_mphps} for s in tests.stops],
    }
