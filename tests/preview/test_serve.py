"""`calcnotes serve`, as a process on the loopback address, in a real browser."""

import http.client
import re
import socket
import subprocess
import sys

import pytest
from browser import chromium
from notes import calc, command, pdf_pages

import calcnotes

NOTE = "---\nchapters: [suite.md]\n---\n# Données\n" + calc("q = 10 kN/m # Charge\nL = 6 m # Portée")
CHAPTER = "# Calcul\n" + "".join(f"Paragraphe {index}.\n\n" for index in range(60))
CHAPTER += '```table t\nfrom "k.csv"\n```\n' + calc(
    "use ./m(q; L) as m\nM = m.M*max(t.k)\ncheck M <= 60 kN·m # Flexion"
)
FILES = {"suite.md": CHAPTER, "k.csv": "k\n1\n", "m.md": calc("input q\ninput L\nM = q*L^2/8")}


@pytest.fixture
def port(desk):
    desk.write(NOTE, FILES | {"../secret.txt": "secret"})
    arguments = [sys.executable, "-m", "calcnotes", "serve", desk.folder, "--port", "0"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, encoding="utf-8", errors="replace") as server:
        try:
            yield int(re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline())[1])
        finally:
            server.terminate()


@pytest.fixture
def page(port):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 700})
        faults = []
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(f"http://127.0.0.1:{port}/")
        page.wait_for_selector("input[name=L]")
        yield page
        assert faults == []


def shows(page, selector, text):
    page.locator(selector, has_text=text).first.wait_for(state="visible")


def get(port, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", path, headers=headers)
    response = connection.getresponse()
    return response.status, response.read()


def test_every_save_shows_and_keeps_the_place(desk, page):
    page.evaluate("scrollTo(0, 900)")
    for name, content, result in [
        ("k.csv", "k\n2\n", "90"),
        ("m.md", FILES["m.md"].replace("/8", "/12"), "60"),
        ("suite.md", CHAPTER.replace("m.M*", "m.M/4*"), "15"),
    ]:
        (desk.folder / name).write_text(content, encoding="utf-8")
        shows(page, "#v-M .result", result)
        assert abs(page.evaluate("scrollY") - 900) < 30
    assert page.locator("main h1").count() == page.locator("main .status").count() == 1


def test_the_place_is_kept_when_what_is_above_it_grows(desk, page):
    paragraph = page.get_by_text("Paragraphe 40.")
    paragraph.scroll_into_view_if_needed()
    before = paragraph.bounding_box()["y"]
    desk.write(NOTE + "".join(f"# Ajout {index}\nDu texte.\n" for index in range(8)))
    shows(page, "main h2", "Ajout 7")
    page.wait_for_selector("#live-blocks[aria-busy=false]")
    assert abs(paragraph.bounding_box()["y"] - before) < 2


def test_the_page_ends_as_the_one_that_is_built(desk, page):
    desk.write(NOTE.replace("6 m", "4 m") + "# Ajout\n## Suite\nDu texte.\n")
    shows(page, "#v-M .result", "20")
    page.wait_for_selector("#live-busy", state="hidden")
    page.wait_for_function("() => document.getElementById('meanings').textContent.length > 2")
    page.locator("[data-name='m.L']").first.dispatch_event("pointerover")
    shows(page, "#meaning", "4")
    built = page.context.browser.new_page(viewport={"width": 1400, "height": 700})
    built.set_content(calcnotes.load(desk.folder).evaluate().render("html").decode())
    places = """() => [...document.querySelectorAll('main :is(h2, h3, .step)')]
        .map((own) => [own.innerText, own.getBoundingClientRect().top + scrollY])"""
    page.click("#live-panel > summary")
    (texts, tops), (built_texts, built_tops) = (zip(*own.evaluate(places), strict=True) for own in (page, built))
    assert texts == built_texts
    assert [own - tops[1] for own in tops[1:]] == pytest.approx([own - built_tops[1] for own in built_tops[1:]], abs=2)


def test_error_shows_over_the_last_good_page(desk, page):
    desk.write(NOTE.replace("6 m", "6 m + 1 s"))
    shows(page, "#live-errors", "note.md:7:11")
    assert "45" in page.locator("#v-M .result").inner_text()
    page.reload()
    assert page.locator("#live-errors").is_visible() and page.locator("#v-M").count() == 1
    desk.write(NOTE.replace("6 m", "4 m"))
    shows(page, "#v-M .result", "20")
    assert not page.locator("#live-errors").is_visible()


def test_panel_tries_values_without_touching_the_files(desk, page):
    page.fill("input[name=L]", "800 cm")
    shows(page, "#v-M .result", "80")
    shows(page, "main .status", "NON VÉRIFIÉE")
    page.fill("input[name=q]", "10 kN")
    shows(page, "label:has(input[name=q]) .refused", "une force par longueur")
    with page.expect_download() as download:
        page.get_by_role("button", name="PDF").click()
    assert "80 kN·m" in " ".join(pdf_pages(download.value.path()))
    page.get_by_role("button", name="Rétablir").click()
    shows(page, "#v-M .result", "45")
    assert page.input_value("input[name=L]") == "6 m"
    assert desk.note.read_text(encoding="utf-8") == NOTE


def test_a_trial_value_goes_with_its_input(desk, page):
    desk.write(NOTE + calc("z = 1\ny = 10*z"))
    page.fill("input[name=z]", "5")
    shows(page, "#v-y .result", "50")
    desk.write(NOTE.replace("---\n", "---\nlang: en\n", 1))
    page.wait_for_selector("input[name=z]", state="detached")
    assert page.get_attribute("html", "lang") == "en"
    desk.write(NOTE + calc("z = 1\ny = 10*z"))
    shows(page, "#v-y .result", "10")


def test_only_this_machine_and_only_the_page(port):
    assert get(port, "/")[0] == get(port, "/", Host=f"localhost:{port}")[0] == 200
    assert get(port, "/download/docx?L=7%20m")[1].startswith(b"PK")
    assert get(port, "/download/pdf?L=7")[0] == 409
    for headers in ({"Host": "site.example"}, {"Origin": "http://site.example"}, {"Sec-Fetch-Site": "cross-site"}):
        assert get(port, "/download/pdf", **headers)[0] == 403
    upgrade = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "a" * 22 + "==",
    }
    assert get(port, "/changes", Origin="http://site.example", **upgrade)[0] == 403
    for path in ("/note.md", "/../secret.txt", "/live/..%2f..%2fsecret.txt", "/download/md"):
        assert get(port, path)[0] == 404


def test_port_that_is_taken(desk):
    with socket.create_server(("127.0.0.1", 0)) as other:
        run = command("serve", desk.write("Texte"), "--port", other.getsockname()[1])
    assert run.code == 2
    assert "déjà pris" in run.err
