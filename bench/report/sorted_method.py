"""The sorted method against the baseline, vqsort and itself."""

from page import RATIO_HEADER, Page, ratio_rows
from runner import case, sorted_case


def write(page: Page) -> None:
    ours, ours_on_two = sorted_case("oneshot"), sorted_case("oneshot", threads=2)
    comparisons = [
        ("baseline against one thread", case("baseline"), ours),
        ("baseline against two threads", case("baseline"), ours_on_two),
        *(
            (
                f"baseline against one thread, presorted, δ = {delta:g}",
                case("baseline", order="ascending", delta=delta),
                sorted_case("oneshot", order="ascending", delta=delta),
            )
            for delta in (1, 1e-14)
        ),
        ("distinct targets against identical", sorted_case("oneshot", m=1e7), ours),
        ("one-shot against applying a plan", ours, sorted_case("plan")),
        ("making a plan, which sorts, against vqsort", sorted_case("create"), case("vqsort")),
        (
            "the same on two threads against vqsort",
            sorted_case("create", threads=2),
            case("vqsort"),
        ),
        ("N = 1e8 against N = 1e7", sorted_case("oneshot", n=1e8), ours),
        ("N = 100 against the baseline", sorted_case("oneshot", n=100), case("baseline", n=100)),
    ]
    measured = page.measure((name for row in comparisons for name in row[1:]), repetitions=3)
    page.text(
        "`METHOD_SORTED`, one-shot, one thread, N = 1e7 unsorted uniform points, δ = 1 and "
        "tolerance 1e-10, unless a row says otherwise."
    )
    page.table(RATIO_HEADER, ratio_rows(measured, comparisons))
    page.text(
        f"One-shot scratch is {measured[ours].scratch:.1f} bytes a point. "
        f"The baseline's is {measured[case('baseline')].scratch:.0f}."
    )
    page.save("The sorted method")
