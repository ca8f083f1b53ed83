// Starts Swagger UI, with every example ready to run.

SwaggerUIBundle({
  url: "openapi.json",
  dom_id: "#docs",
  tryItOutEnabled: true,
  displayRequestDuration: true,
  defaultModelsExpandDepth: 0,
  // Colouring a quote's thousands of numbers would freeze the page for seconds.
  syntaxHighlight: false,
  validatorUrl: null,
});

// Swagger UI leaves some controls without a name, and its scrolling examples out of the tab order.
const docs = document.getElementById("docs");
new MutationObserver(() => {
  for (const control of docs.querySelectorAll(":is(input, select, textarea):not([aria-label])")) {
    const row = control.closest("tr")?.dataset;
    const name = row?.paramName ?? row?.propertyName;
    if (!control.labels.length)
      control.ariaLabel = name ?? (control.matches("select") ? "Example" : "Request body");
  }
  for (const copy of docs.querySelectorAll(".copy-to-clipboard > button")) copy.ariaLabel = "Copy";
  for (const text of docs.querySelectorAll("pre:not([tabindex])")) text.tabIndex = 0;
}).observe(docs, { childList: true, subtree: true });
