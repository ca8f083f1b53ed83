// Choosing or dropping a file, and settling what the service found ambiguous in it.

import { button, fill, h } from "../core/dom.js";
import { fromService, problemOf } from "../core/problems.js";
import { choiceWords } from "../results/choice-words.js";
import { panel } from "../results/parts.js";

/** `chosen` is the file to show at first, if any. */
export function dropZone({ t }, label, onfile, chosen) {
  const name = h("span", { class: "hint" }, chosen?.name ?? t("Drop a file here, or choose one."));
  const take = (file) => {
    if (!file) return;
    fill(name, file.name);
    input.dispatchEvent(new Event("input", { bubbles: true }));
    onfile(file);
    input.value = ""; // So that the same file can be chosen again, once it has been mended.
  };
  const onchange = () => take(input.files[0]);
  const input = h("input", { type: "file", name: "/file", class: "unseen", onchange });
  const hover = (isOver) => (event) => {
    event.preventDefault();
    zone.classList.toggle("over", isOver);
  };
  const events = { ondragover: hover(true), ondragleave: hover(false), ondrop: hover(false) };
  const zone = h("label", { class: "drop", ...events }, h("strong", {}, label), name, input);
  zone.addEventListener("drop", (event) => take(event.dataTransfer.files[0]));
  return h("div", { class: "field" }, zone);
}

export function formData(file, fields) {
  const data = new FormData();
  data.set("file", file);
  for (const [name, value] of Object.entries(fields)) data.set(name, value);
  return data;
}

/**
 * Like `send`, but an ambiguous file puts its choices in `output`, each of which sends again. `send`
 * gets all the fields, and then those among them that were chosen in this way.
 */
export function offeringChoices(desk, output, send) {
  return async function sendOrAsk(fields, answers = {}) {
    try {
      await send({ ...fields, ...answers }, answers);
    } catch (error) {
      const problem = problemOf(error);
      if (!problem.choices?.length) throw error;
      const pick = (choice) => desk.attempt(() => sendOrAsk(fields, { ...answers, ...choice }));
      fill(output, choicesPanel(desk.locale, problem, pick))
        .querySelector("button")
        .focus();
    }
  };
}

function choicesPanel(locale, { choices, code, detail }, pick) {
  const { t } = locale;
  const option = (choice) =>
    h(
      "li",
      {},
      button(choiceWords(choice, locale), () => pick(choice), { class: null }),
    );
  return panel(
    t("Which one do you mean?"),
    code === "ambiguous_table"
      ? t("The file can be read in more than one way.")
      : fromService(detail),
    h("ul", { class: "choices" }, choices.map(option)),
  );
}
