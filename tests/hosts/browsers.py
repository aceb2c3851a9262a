"""Firefox and WebKit behind the few verbs that a test of a page needs. Neither looks up a host."""

import base64
import itertools
import json
import os
import shutil
import subprocess
import time
from contextlib import closing, contextmanager

import websocket
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder

WINDOW = {"width": 1366, "height": 657}
QUIET_FIREFOX = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "toolkit.telemetry.enabled": False,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


def program(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, f"{names[0]} is not installed. Run scripts/test-hosts."
    return path


class Browser:
    def until(self, expression):
        deadline = time.monotonic() + 40
        while not self.value(expression):
            assert time.monotonic() < deadline, f"Never true: {expression}"
            time.sleep(0.1)


class Firefox(Browser):
    """Over WebDriver BiDi, which Firefox speaks with no driver. Playwright needs its own build."""

    def __init__(self, socket):
        self.socket, self.ids = socket, itertools.count()
        self.ask("session.new", capabilities={})
        self.tab = {"context": self.ask("browsingContext.create", type="tab")["context"]}
        self.ask("browsingContext.setViewport", viewport=WINDOW, **self.tab)

    def ask(self, method, **parameters):
        self.socket.send(json.dumps({"id": next(self.ids), "method": method, "params": parameters}))
        reply = json.loads(self.socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self.ask("browsingContext.navigate", url=url, wait="complete", **self.tab)

    def value(self, expression):
        code = f"JSON.stringify(({expression}) ?? null)"
        done = self.ask("script.evaluate", expression=code, target=self.tab, awaitPromise=False)
        assert done["type"] == "success", done
        return json.loads(done["result"]["value"])

    def act(self, device, actions):
        sources = [{"type": device, "id": device, "actions": actions}]
        self.ask("input.performActions", actions=sources, **self.tab)

    def drag(self, start, end):
        first, last = ({"type": "pointerMove", "x": x, "y": y} for x, y in (start, end))
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self.act("pointer", [first, down, last | {"duration": 50}, up])

    def press_right(self):
        key = webdriver.Keys.ARROW_RIGHT
        self.act("key", [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")])

    def screenshot(self):
        return base64.b64decode(self.ask("browsingContext.captureScreenshot", **self.tab)["data"])


class WebKit(Browser):
    def __init__(self, driver):
        self.driver, self.open = driver, driver.get
        driver.set_window_size(**WINDOW)
        self.until(f"innerWidth === {WINDOW['width']}")
        toolbar = WINDOW["height"] - self.value("innerHeight")
        driver.set_window_size(WINDOW["width"], WINDOW["height"] + toolbar)
        self.until(f"innerHeight === {WINDOW['height']}")

    def value(self, expression):
        return self.driver.execute_script(f"return ({expression});")

    def drag(self, start, end):
        actions = ActionBuilder(self.driver, duration=50)
        pointer = actions.pointer_action.move_to_location(*start).pointer_down()
        pointer.move_to_location(*end).pointer_up()
        actions.perform()

    def press_right(self):
        webdriver.ActionChains(self.driver).send_keys(webdriver.Keys.ARROW_RIGHT).perform()

    def screenshot(self):
        return self.driver.get_screenshot_as_png()


@contextmanager
def firefox(folder):
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in QUIET_FIREFOX.items())
    (folder / "user.js").write_text("\n".join(lines))
    command = [program("firefox-esr", "firefox"), "--headless", "--no-remote", "--profile", folder]
    with running([*command, "--remote-debugging-port=0"]) as output:
        address = next(line.split()[-1] for line in output if "BiDi listening" in line)
        socket = websocket.create_connection(f"{address}/session", 60, suppress_origin=True)
        with closing(socket):
            yield Firefox(socket)


@contextmanager
def webkit(folder):
    """WebKitGTK, on a screen of its own. Given the driver's path, Selenium fetches nothing."""
    command = [program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp"]
    with running([*command, "-screen", "0", "1600x1000x24"]) as output:
        screen = next(line.strip() for line in output if line.strip().isdigit())
        variables = os.environ | {"DISPLAY": f":{screen}", "HOME": str(folder)}
        service = webdriver.WebKitGTKService(program("WebKitWebDriver"), env=variables)
        with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as driver:
            yield WebKit(driver)


@contextmanager
def running(command):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, text=True, **streams) as process:
        try:
            yield process.stdout
        finally:
            process.terminate()
