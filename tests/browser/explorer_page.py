"""Working the explorer as a user does, and reading what it shows."""

from pathlib import Path


def settled(page):
    page.wait_for_selector("body[aria-busy=false]")
    return page


def press(page, key):
    page.keyboard.press(key)
    return settled(page)


def facts(page, holder):
    names, values = (page.locator(f"{holder} {tag}").all_inner_texts() for tag in ("dt", "dd"))
    return dict(zip(names, values, strict=True))


def pixel(page, chart, axis, value):
    """Ask Plotly where its axis has a value, in pixels from the chart's corner."""
    script = f"(chart, value) => (a => a._offset + a.l2p(value))(chart._fullLayout.{axis})"
    return page.locator(chart).evaluate(script, value)


def times_shown(page):
    return page.locator("#gantt").evaluate("chart => chart.layout.xaxis.range")


def place_of(page, record, time):
    """Return the place in the Gantt chart of a time, in the row that bears a record's machine."""
    row = page.locator("#row-names text", has_text=f"{record['factory']} · {record['machine']}")
    return {"x": pixel(page, "#gantt", "xaxis", time), "y": float(row.first.get_attribute("y"))}


def painted(page, place):
    script = "(canvas, {x, y}) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data]"
    return page.locator("#bars").evaluate(script, place)[:3]


def hover(page, place):
    page.locator("#gantt").hover(position=place)
    return facts(page, "#tip")


def downloaded(page):
    button = page.locator("#download")
    with button.page.expect_download() as download:
        button.click()
    return Path(download.value.path()).read_bytes().decode()
