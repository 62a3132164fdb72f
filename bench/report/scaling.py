"""A model of scaling to 64 cores, from what two can measure."""

from page import Page
from runner import case
from workloads import CAUCHY, Workload

CORE_COUNTS = (1, 2, 4, 8, 16, 32, 64)
BYTES_A_NANOSECOND = 200
# Counted from the passes over memory, for a source and a target. A write also reads its line.
BINNED_BYTES, SLAB_BYTES = 48, 104
WORKLOADS = {
    Workload("uniform", 1): True,
    Workload("uniform", 1e-8): True,
    CAUCHY: True,
    Workload("uniform", 1e-14): False,
}


def write(page: Page) -> None:
    names = {
        w: [
            case(kind, **w._asdict(), method="auto", threads=t)
            for kind, t in (("oneshot", 1), ("split", 2))
        ]
        for w in WORKLOADS
    }
    measured = page.measure((name for pair in names.values() for name in pair), repetitions=5)
    rows, curves = [], {}
    for workload, binned in WORKLOADS.items():
        one, two = (measured[name] for name in names[workload])
        serial = two.time - (two.shared or 0)
        moved = BINNED_BYTES if binned else SLAB_BYTES
        for_each_thread = 3 * max(two.scratch - one.scratch, 0)
        curve = curves[workload.label()] = [
            serial
            + max((one.time - serial) / p, (moved + p * for_each_thread) / BYTES_A_NANOSECOND)
            for p in CORE_COUNTS
        ]
        rows.append(
            [
                workload.label(),
                one.time,
                two.time,
                serial / one.time,
                moved,
                for_each_thread,
                curve[-1],
            ]
        )
    page.text(
        "**Beyond two threads this is a model, not a measurement.** On p cores it takes "
        "`serial + max((one thread − serial) / p, bytes / bandwidth)`. The serial time is measured: "
        "it is what a two-thread call spends outside its parallel loops. Bytes are counted from the "
        "passes over memory, plus three passes over the scratch that each further thread was "
        f"measured to add. The bandwidth is assumed: {BYTES_A_NANOSECOND} GB/s, as for eight "
        "channels of DDR4. The model leaves out barriers, NUMA and the scan's limit of twice as "
        "many threads as modes, so expect less."
    )
    header = ["N = 1e7", "ns on 1", "ns on 2", "serial fraction", "bytes", "bytes a thread"]
    page.table([*header, "modelled ns on 64"], rows)
    with page.figure("scaling", "Modelled throughput", ["a model, not a measurement"]) as (panel,):
        for label, curve in curves.items():
            panel.loglog(CORE_COUNTS, [1e3 / time for time in curve], "--", label=label)
        panel.set(xlabel="cores", ylabel="million points a second")
        panel.set_xticks(CORE_COUNTS, [str(count) for count in CORE_COUNTS])
    page.save("A model of scaling to 64 cores")
