#!/usr/bin/env python3
"""Prints how many tests passed, failed and were skipped, by the reports that Maven and pytest have left."""
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent


def outcome(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "passed" if case.find("skipped") is None else "skipped"


def main() -> None:
    reports = [*ROOT.glob("*/target/*-reports/TEST-*.xml"), *ROOT.glob("target/*-reports/TEST-*.xml")]
    counts = Counter(outcome(case) for report in reports for case in ElementTree.parse(report).iter("testcase"))
    print(f"{sum(counts.values())} tests: {counts['passed']} passed, {counts['failed']} failed, "
          f"{counts['skipped']} skipped")


if __name__ == "__main__":
    main()
