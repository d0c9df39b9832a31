"""Reports for CI systems: a suite for each candidate, a test for each finding."""

from xml.etree import ElementTree

from gospa._output import printable

from .report import Report
from .text import explain


def render(report: Report) -> str:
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
        for finding in run.findings:
            test = ElementTree.SubElement(
                suite, "testcase", classname=name, name=printable(finding.id)
            )
            outcome = "skipped" if finding.known else "failure"
            message = f"{finding.title}; diagnosis: {finding.diagnosis}"
            element = ElementTree.SubElement(test, outcome, message=printable(message))
            element.text = printable(explain(finding, run.metric))
        if not run.findings:
            ElementTree.SubElement(suite, "testcase", classname=name, name=f"is {run.metric}")
        ElementTree.SubElement(suite, "system-out").text = str(Report((run,), report.stale))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
