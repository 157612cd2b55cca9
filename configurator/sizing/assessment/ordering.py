"""Whether the product is made with the accuracy and options that it has or that are asked for."""

from collections.abc import Iterator

from catalog.models import Accuracy, Availability, Option, SeriesOption
from configurator.model.application import Application
from configurator.model.product import Guide, Product
from configurator.model.series_options import offer
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, PASS, Check, Finding, Sourced
from configurator.notation.text import Joined, Text

_FINENESS = {grade: index for index, grade in enumerate(Accuracy.values)}
_OPTIONS_RULE = Text("The series is made with each option, and the set has those asked for.")
_ACCURACY_RULE = Text("The set's grade is at least the one asked for.")


def options_check(product: Product, application: Application) -> Check:
    offered = offer(product.catalogue)
    available = offered.options_of(product.series)
    provided = product.provided_options if isinstance(product, Guide) else product.options
    findings = list(product.checks.option_findings(application))
    sources: list[Sourced] = [product.series]
    if wanted := product.options | application.options:
        options = offered.in_code_order(wanted)
        findings += _exclusions([option for option in options if option.code in product.options])
        unconfirmed = []
        for option in options:
            if (row := available.get(option.code)) is None:
                if option.code in product.options or option.code not in provided:
                    asked = option.code in application.options
                    findings.append(_not_made(product, option)._replace(whole_series=asked))
            elif option.code not in provided:
                findings.append(
                    Finding(
                        FAIL,
                        Text("This set lacks {option}.", option=option.code),
                        0,
                        Text("Choose a set with it, or do without."),
                    )
                )
            else:
                sources.append(row)
                findings += _restrictions(product, row)
                if row.availability == Availability.UNCONFIRMED:
                    unconfirmed.append(option.code)
        if unconfirmed:
            text = Text(
                "{maker} confirms with the order that {options} is available for this size.",
                maker=product.series.maker.code,
                options=Joined(unconfirmed, " + "),
            )
            headline = Text("{maker} confirms the options with the order", maker=product.series.maker.code)
            findings.append(Finding(NOTE, text, headline=headline))
        if not findings:
            codes = Joined([option.code for option in options], ", ")
            findings.append(Finding(PASS, Text("Available with {options}.", options=codes)))
    return Check.from_findings(
        "options", findings or [Finding(PASS, Text("No options."))], _OPTIONS_RULE, *sources
    )


def _exclusions(options: list[Option]) -> Iterator[Finding]:
    groups: dict[str, Option] = {}
    for option in options:
        if option.exclusive_group and (first := groups.setdefault(option.exclusive_group, option)) != option:
            text = Text("{one} and {other} exclude each other; keep one.", one=first.code, other=option.code)
            yield Finding(FAIL, text, 0)


def _not_made(product: Product, option: Option) -> Finding:
    text = Text("{series} is not made with {option}.", series=product.series.code, option=option.code)
    if others := offer(product.catalogue).series_with(option.code):
        return Finding(
            FAIL, Joined([text, Text("Look at {series}.", series=Joined(others, ", "))]), 0, headline=text
        )
    return Finding(FAIL, text, 0)


def _restrictions(product: Product, row: SeriesOption) -> Iterator[Finding]:
    names = {"option": row.option.code, "series": product.series.code, "maker": product.series.maker.code}
    if row.stainless_only and "SS" not in product.options:
        yield Finding(FAIL, Text("{option} is made only in stainless steel; add SS.", **names), 0)
    length_mm, limit_mm = product.rail_length_mm, row.rail_length_max_mm
    if length_mm and limit_mm and length_mm > limit_mm:
        text = Text(
            "{option} is made only in rails up to {limit:mm}; this one is {length:mm}.",
            limit=limit_mm,
            length=length_mm,
            **names,
        )
        headline = Text("{option} is made only in rails up to {limit:mm}", limit=limit_mm, **names)
        yield Finding(FAIL, text, limit_mm / length_mm, headline=headline)
    if row.availability == Availability.APPROVAL:
        text = Text("{series} with {option} is made on request only; ask {maker}.", **names)
        yield Finding(
            APPROVAL, text, headline=Text("{series} with {option} is made on request only", **names)
        )
    elif row.standard_grade_only and product.accuracy != Accuracy.Q8:
        text = Text("{option} in grade {grade} needs {maker}'s approval.", grade=product.accuracy, **names)
        headline = Text("{option} is not standard in grade {grade}", grade=product.accuracy, **names)
        yield Finding(APPROVAL, text, headline=headline)


def accuracy_check(product: Product, application: Application) -> Check:
    series, asked = product.series, application.accuracy
    grades = offer(product.catalogue).grades_of(series)
    grade = grades.get(product.accuracy)
    if grade is None or (_FINENESS[product.accuracy] < _FINENESS[asked] and asked not in grades):
        missing = product.accuracy if grade is None else asked
        text = Text("{series} is not made in grade {grade}.", series=series.code, grade=missing)
        return Check.from_findings(
            "accuracy", [Finding(FAIL, text, 0, whole_series=True)], _ACCURACY_RULE, series
        )
    if _FINENESS[product.accuracy] < _FINENESS[asked]:
        text = Text("This set is grade {has}, but {asked} is asked for.", has=product.accuracy, asked=asked)
        return Check.from_findings(
            "accuracy", [Finding(FAIL, text, 0, Text("Choose a set in that grade."))], _ACCURACY_RULE, grade
        )
    findings = [Finding(PASS, Text("Grade {grade}.", grade=product.accuracy))]
    if isinstance(product, Guide) and product.maker_class:
        text = Text(
            "{maker}'s accuracy class “{symbol}” stands in for {grade} here; the two are not equivalent.",
            maker=series.maker.code,
            symbol=product.maker_class,
            grade=product.accuracy,
        )
        headline = Text(
            "Class “{symbol}” stands in for {grade}", symbol=product.maker_class, grade=product.accuracy
        )
        return Check.from_findings(
            "accuracy", [Finding(NOTE, text, headline=headline)], _ACCURACY_RULE, OWN_RULE
        )
    if grade.made_to_order:
        findings.append(
            Finding(
                NOTE,
                Text("It is made to order, so ask for the lead time."),
                headline=Text("Grade {grade} is made to order", grade=product.accuracy),
            )
        )
    if grade.seat_roughness_ra_um:
        text = Text("The seats need Ra {roughness:µm} or finer.", roughness=grade.seat_roughness_ra_um)
        findings.append(Finding(PASS, text))
    return Check.from_findings("accuracy", findings, _ACCURACY_RULE, grade)
