const quoteForm = document.querySelector("life-quote");
const lead = document.querySelector("#lead");

// A real portal writes its key and kind into the tag. This one lets you try yours.
document.querySelector("#setup").addEventListener("input", ({ target }) => {
  quoteForm.setAttribute(target.name, target.value.trim());
});
document.querySelector("#setup").addEventListener("submit", (event) => event.preventDefault());

quoteForm.addEventListener("quote", ({ detail: quote }) => {
  lead.textContent = `The portal received ${quote.kind} quote ${quote.id}.`;
});
quoteForm.addEventListener("quote-error", ({ detail: problem }) => {
  lead.textContent = `The portal was told: ${problem.code}.`;
});
