// The frame around the screens: navigation by the address's hash, the language, and the key.

import { Api } from "../core/api.js";
import { button, fill, h, select } from "../core/dom.js";
import { LANGUAGES, createLocale, languageOf } from "../core/locale.js";
import { problemOf } from "../core/problems.js";
import { askForKey, tell } from "./dialogs.js";
import { revealDetail } from "./paged.js";

const [LANGUAGE, KEY] = ["lifequote.language", "lifequote.key"];
const [lasting, forThisTab] = ["localStorage", "sessionStorage"].map(storage);

/** A browser that blocks storage throws at its mere mention. The desk then remembers nothing. */
function storage(name) {
  try {
    return window[name];
  } catch {
    return undefined;
  }
}

export class Desk {
  #asking;

  /** `screens`, by their names in the address, have a `name` and `show(desk, id)`. */
  constructor(screens) {
    this.screens = screens;
    this.locale = createLocale(languageOf(lasting?.getItem(LANGUAGE) ?? navigator.language));
    this.api = new Api(location.href, forThisTab?.getItem(KEY), () => this.#changeKey(true));
    addEventListener("hashchange", () => {
      this.refresh("main");
      scrollTo(0, 0);
      revealDetail();
    });
    this.refresh();
  }

  /** Draw everything again, and give the keyboard to the element that `focus` selects. */
  refresh(focus) {
    const { t, language } = this.locale;
    const [, asked, id] = location.hash.split("/");
    const route = Object.hasOwn(this.screens, asked) ? asked : "settlement";
    const screen = this.screens[route];
    document.documentElement.lang = language;
    document.title = `${t(screen.name)} · lifequote`;
    const heading = h("h1", { class: "unseen" }, t(screen.name));
    const main = h("main", { tabindex: -1 }, heading, screen.show(this, id));
    fill(document.getElementById("desk"), this.#bar(route), main);
    if (focus) document.querySelector(focus).focus({ preventScroll: true });
  }

  /** Run an action that has no place of its own to show a failure. */
  attempt(action) {
    return action().catch((error) => tell(this.locale, problemOf(error)));
  }

  /** Put a past quote's request in its form. */
  reopen({ kind, request }) {
    const route = kind.replace("_", "-");
    this.screens[route].start(request, "A past quote");
    location.hash = `#/${route}`;
  }

  /** Put a fitted value in another screen's form, and take the eye and the keyboard to it. */
  carry(route, pointer, value) {
    const [name, id] = route.split("/");
    this.screens[name].receive(pointer, value, id);
    history.pushState(null, "", `#/${route}`);
    this.refresh();
    const field = document.querySelector(`.form [name^="${pointer}"]`);
    field?.focus({ preventScroll: true });
    field?.scrollIntoView({ block: "center" });
  }

  #bar(route) {
    const { t, language } = this.locale;
    const link = ([name, screen]) =>
      h("a", { href: `#/${name}`, "aria-current": name === route && "page" }, t(screen.name));
    const onchange = ({ target }) => {
      lasting?.setItem(LANGUAGE, target.value);
      this.locale = createLocale(target.value);
      this.refresh(".language");
    };
    const key = async () => (await this.#changeKey(false)) && this.refresh(".key");
    const languages = { class: "language", "aria-label": t("Language"), onchange };
    return h(
      "header",
      { class: "bar" },
      h("span", { class: "brand" }, "life", h("b", {}, "quote")),
      h("nav", {}, Object.entries(this.screens).map(link)),
      h(
        "div",
        { class: "settings" },
        h("a", { href: "docs" }, t("API docs")),
        button(t("API key"), key, { class: "key" }),
        select(Object.entries(LANGUAGES), language, languages),
      ),
    );
  }

  /** Resolves with whether the key changed. Calls that are refused together share one dialog. */
  async #changeKey(wasRefused) {
    this.#asking ??= askForKey(this.locale, { held: Boolean(this.api.key), wasRefused });
    const key = await this.#asking;
    this.#asking = undefined;
    if (key === undefined) return false;
    this.api.key = key;
    forThisTab?.setItem(KEY, key);
    return true;
  }
}
