"""Reports for CI systems: a suite for each candidate, a test for each finding."""

from dataclasses import replace
from xml.etree import ElementTree

from gospa._internal import printable

from .._metrics import named
from . import text
from .records import Results, cause


def render(report: Results) -> str:
    root = ElementTree.Element("testsuites", name="gospa check")
    for run in report.runs:
        name = printable(run.candidate)
        known = sum(finding.known for finding in run.findings)
        suite = ElementTree.SubElement(
            root,
            "testsuite",
            name=name,
            tests=str(max(len(run.findings), 1)),
            failures=str(len(run.findings) - known),
            errors="0",
            skipped=str(known),
        )
        properties = ElementTree.SubElement(suite, "properties")
        version = report.gospa_version or ""
        ElementTree.SubElement(properties, "property", name="gospa_version", value=version)
        for finding in run.findings:
            test = ElementTree.SubElement(
                suite, "testcase", classname=name, name=printable(finding.id)
            )
            outcome = "skipped" if finding.known else "failure"
            message = f"{finding.title}; diagnosis: {cause(finding)}"
            element = ElementTree.SubElement(test, outcome, message=printable(message))
            element.text = printable(text.explain(finding, named(run.metric), table=True))
        if not run.findings:
            ElementTree.SubElement(suite, "testcase", classname=name, name=f"is {run.metric}")
        ElementTree.SubElement(suite, "system-out").text = text.render(replace(report, runs=(run,)))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
