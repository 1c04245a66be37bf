"""The messages that bring a tab up to date, given to a stand-in for the page's script."""

import json

import pytest
from notes import calc

from calcnotes.preview import tab as tabs
from calcnotes.preview.pages import Pages
from calcnotes.preview.tab import Tab


def note(value, titles="ABCDEF"):
    return calc(f"x = {value}") + "".join(f"# Titre {own}\nFixe.\n\nValeur {{{{ x }}}}.\n" for own in titles)


class Browser:
    def __init__(self, desk):
        self.desk, self.tab, self.sections = desk, Tab(), []
        self.pages = Pages(desk.folder)

    def save(self, text):
        self.desk.write(text)
        return map(self.receive, self.tab.messages(self.pages.page({}), {}))

    def receive(self, message):
        message = json.loads(json.dumps(message))
        if "from" in message:
            self.sections = [[] if origin is None else self.sections[origin] for origin in message["from"]]
        for index, blocks in message.get("sections", {}).items():
            held = dict(self.sections[int(index)])
            self.sections[int(index)] = [(key, html or held[key]) for key, html in blocks]
        return message

    def values(self):
        return "".join(own[-1][1].removeprefix("<p>Valeur ")[0] if own else "-" for own in self.sections[1:])


@pytest.fixture
def browser(desk, monkeypatch):
    monkeypatch.setattr(tabs, "_SLICE", -1)
    browser = Browser(desk)
    list(browser.save(note(1)))
    browser.tab.hear({"screen": [3, 4]})
    return browser


def test_what_is_in_sight_comes_first_and_then_the_nearest(browser):
    seen = [(browser.values(), message["done"]) for message in browser.save(note(2))]
    assert seen[:3] == [("112211", False), ("122211", False), ("122221", False)]
    assert seen[-1] == ("222222", True)


def test_only_new_blocks_are_sent(browser):
    first = next(browser.save(note(2)))
    assert [html for _, html in first["sections"]["3"]] == [None, None, "<p>Valeur 2.</p>"]
    list(browser.save(note(2)))
    assert not any(message.get("sections") for message in browser.save(note(2)))


def test_a_section_added_above_does_not_move_the_screen(browser):
    next(browser.save(note(2, "ZABCDEF")))
    assert browser.values() == "-112211"
    list(browser.save(note(3, "ACDF")))
    assert browser.values() == "3333"


def test_a_page_cut_short_by_an_error_is_finished_under_it(browser):
    next(browser.save(note(2)))
    first, *_, last = browser.save(note("2 +"))
    assert first["messages"] and not first["frame"]
    assert (browser.values(), last["done"]) == ("222222", True)


def test_a_fault_of_our_own_is_shown_and_the_next_page_is_sent_whole(browser):
    next(browser.save(note(2)))
    browser.tab.forget()
    (message,) = browser.tab.messages(browser.pages.after(KeyError("k")), {})
    assert "KeyError" in message["messages"][0] and not message["frame"]
    first, *_ = browser.save(note(3))
    assert set(first["from"]) == {None} and browser.values() == "333333"
