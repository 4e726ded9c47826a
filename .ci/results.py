"""Reads the .trx files that `dotnet test` leaves in a folder.

results.py skipped BARE      prints the filter for the methods that skipped, wholly or in some rows
results.py count BARE FULL   prints what failed and why, then the totals, with each test counted once
"""
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree


class Test(NamedTuple):
    method: str
    id: str
    name: str
    repeat: int  # Rows of a theory may share both id and name.


def read(folder: str) -> dict[Test, str]:
    outcomes: dict[Test, str] = {}
    for file in Path(folder).glob("*.trx"):
        run = ElementTree.parse(file)
        methods = {test.attrib["id"]: f"{method.attrib['className']}.{method.attrib['name']}"
                   for test in run.iterfind(".//{*}UnitTest") for method in test.iterfind("{*}TestMethod")}
        for result in run.iterfind(".//{*}UnitTestResult"):
            test = Test(methods[result.attrib["testId"]], result.attrib["testId"], result.attrib["testName"], 0)
            while test in outcomes:
                test = test._replace(repeat=test.repeat + 1)
            outcomes[test] = {"Passed": "passed", "NotExecuted": "skipped"}.get(result.attrib["outcome"], "failed")
    return outcomes


def print_failures(folder: str) -> None:
    """Their own output may lie thousands of lines further up."""
    for file in Path(folder).glob("*.trx"):
        for result in ElementTree.parse(file).iterfind(".//{*}UnitTestResult[@outcome='Failed']"):
            print(f"Failed: {result.attrib['testName']}")
            print(result.findtext(".//{*}Message", "")[:1500])
            print(result.findtext(".//{*}StackTrace", "")[:500])


def skipped(outcomes: dict[Test, str]) -> set[str]:
    return {test.method for test, outcome in outcomes.items() if outcome == "skipped"}


def count(bare: dict[Test, str], full: dict[Test, str]) -> bool:
    """The second pass has the last word on the methods that it ran, but a failure in the first stands."""
    repeated = {test.method for test in full}
    lost = skipped(bare) - repeated
    for method in sorted(lost):
        print(f"The second pass did not run {method}.")
    standing = {test: outcome for test, outcome in bare.items() if outcome == "failed" or test.method not in repeated}
    totals = Counter((full | standing).values())
    print(f"{totals['passed']} passed, {totals['failed']} failed, {totals['skipped']} skipped")
    return totals["passed"] > 0 and totals["failed"] == 0 and not lost


match sys.argv[1:]:
    case ["skipped", first]:
        print("|".join(f"FullyQualifiedName={method}" for method in sorted(skipped(read(first)))))
    case ["count", first, second]:
        print_failures(first)
        print_failures(second)
        sys.exit(0 if count(read(first), read(second)) else 1)
    case _:
        sys.exit(__doc__)
