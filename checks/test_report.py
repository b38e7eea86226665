"""The report works in a browser, with no network."""
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from support import load


def test_the_map_switches_layers_and_zooms_offline(mapped, browser):
    browser.set_network_conditions(offline=True, latency=0, throughput=0)
    browser.get((mapped / "report.html").as_uri())

    def find(selector):
        return browser.find_element(By.CSS_SELECTOR, selector)

    assert find("#verdict").text.startswith("The fit converged")
    assert find("#legend-title").text == "Probability that hunger is above 0"
    assert find("#hotspots tbody").text.startswith("hunger #1")

    # The scale bar and the picture agree about the width of the grid.
    grid, bar = load(mapped / "run.json")["grid"], find(".leaflet-control-scale-line")
    assert bar.text == "500 m"
    metres = find("#map img").rect["width"] * 500 / bar.rect["width"]
    assert abs(metres / (grid["columns"] * grid["cell"]) - 1) < 0.02

    pictures = set()
    for factor in ["hunger", "coping"]:
        Select(find("#factor")).select_by_value(factor)
        for layer in ["exceedance", "mean", "sd", "lower", "upper"]:
            Select(find("#layer")).select_by_value(layer)
            assert factor in find("#legend-title").text
            pictures.add(find("#map img").get_attribute("src"))
    assert len(pictures) == 10

    before = find("#map img").rect["width"]
    find(".leaflet-control-zoom-in").click()
    WebDriverWait(browser, 10).until(lambda _: find("#map img").rect["width"] > 1.3 * before)
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
