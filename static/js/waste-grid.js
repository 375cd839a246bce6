// The waste grid: it grows as one types, Enter and the arrows move through it, and pasted cells go to the preview.
const gridOf = (element) => element.closest?.("[data-waste-grid]");

function addRow(grid) {
  const rows = grid.tBodies[0].rows;
  const row = rows[rows.length - 1].cloneNode(true);
  for (const input of row.querySelectorAll("input")) {
    input.value = "";
    input.ariaLabel = input.ariaLabel.replace(/\d+$/, rows.length + 1);
    input.name = `${grid.dataset.wasteGrid}.${rows.length}.${input.name.split(".").pop()}`;
  }
  grid.tBodies[0].append(row);
}

document.addEventListener("input", ({ target }) => {
  if (gridOf(target) && !target.closest("tr").nextElementSibling) addRow(gridOf(target));
  // What was read from a table no longer describes tonnes that are edited.
  if (gridOf(target)) document.getElementById("landfill.waste_reading").hidden = true;
});

document.addEventListener("keydown", (event) => {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!gridOf(event.target) || !step) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  const row = gridOf(cell).tBodies[0].rows[cell.parentElement.sectionRowIndex + step];
  const column = event.key === "Enter" && !row?.querySelector("input").value ? 0 : cell.cellIndex;
  row?.cells[column].querySelector("input").select();
});

// Pasted cells are read like a file, so thousands marks and decimal commas get the same care.
document.addEventListener("paste", (event) => {
  const grid = gridOf(event.target);
  const text = event.clipboardData.getData("text").trimEnd();
  if (!grid || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const importer = document.getElementById("table-import");
  const box = importer.querySelector("textarea");
  const periods = [...grid.tBodies[0].rows].slice(event.target.closest("tr").sectionRowIndex).map((row) => row.querySelector("input").value);
  const isTonnesAlone = event.target.name.endsWith(".total") && !text.includes("\t");
  const cells = isTonnesAlone ? text.split(/\r?\n/).map((tonnes, n) => `${periods[n] ?? ""}\t${tonnes}`).join("\n") : text;
  // An earlier paste may still be waiting.
  if (!box.value.includes(cells)) box.value = [box.value.trimEnd(), cells].filter(Boolean).join("\n");
  box.dispatchEvent(new Event("change", { bubbles: true }));
  importer.open = true;
  box.focus();
  box.form.requestSubmit();
});
