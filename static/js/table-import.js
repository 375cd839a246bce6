// A pasted or uploaded table waits above its form until it is used or discarded. Saving or leaving never drops it.
const importer = document.querySelector("#table-import form");
const held = document.getElementById("table-held");
const preview = document.getElementById("table-preview");

const isWaiting = () => Boolean(importer?.elements.pasted.value.trim() || importer?.elements.table.value);
const previewedRows = () => preview.querySelector("template")?.content.firstElementChild;

function discard() {
  importer.reset();
  preview.replaceChildren();
  held.hidden = true;
}

function useRows() {
  const fresh = previewedRows();
  for (const field of [...fresh.parentNode.children]) document.getElementById(field.id)?.replaceWith(field);
  discard();
  importer.closest("details").open = false;
  // Rows inside a section that is turned off would not be saved.
  const section = fresh.closest("[data-when$='._on']");
  if (section) fresh.closest("form").elements[section.dataset.when].checked = true;
  fresh.dispatchEvent(new Event("input", { bubbles: true }));
  fresh.querySelector("table input:not([type=hidden])")?.focus();
}

function replacesNothing(rows) {
  const cells = document.getElementById(rows.id).querySelectorAll("input:not([type=hidden], [type=checkbox])");
  return [...cells].every((cell) => !cell.value);
}

function hold(event) {
  event.preventDefault();
  event.stopPropagation();
  importer.closest("details").open = true;
  held.hidden = false;
  held.focus();
  if (!preview.hasChildNodes()) importer.requestSubmit();
}

function beforeSaving(event) {
  if (!isWaiting() || !event.target.matches("[data-guard]")) return;
  if (["_add", "_remove", "_delete"].includes(event.submitter?.name)) return;
  const rows = previewedRows();
  if (rows && replacesNothing(rows) && !preview.querySelector("[data-doubt]")) useRows();
  else hold(event);
}

// While capturing, so that a form which is held back still counts as unsaved.
document.addEventListener("submit", beforeSaving, { capture: true });

document.addEventListener("click", (event) => {
  if (event.target.matches("[data-use-rows]")) useRows();
  if (event.target.matches("[data-discard-rows]")) discard();
  if (event.target.matches("[data-continue]") && isWaiting()) hold(event);
});

// The server has stored the table, and the page is about to reload.
importer?.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
  if (detail.xhr.getResponseHeader("HX-Refresh")) discard();
});

addEventListener("beforeunload", (event) => {
  if (isWaiting()) event.preventDefault();
});
