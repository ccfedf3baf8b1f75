"use strict";

// Cells without a number stay last, whichever way a column of numbers is sorted.
function compare(a, b, direction) {
  const [x, y] = [a.dataset.v, b.dataset.v];
  if (x !== undefined && y !== undefined) return direction * (x - y);
  if (x !== undefined || y !== undefined) return x === undefined ? 1 : -1;
  return direction * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
}

// Each click moves on: ascending, descending, and back to the report's own order.
function makeSortable(table) {
  const body = table.tBodies[0];
  const original = [...body.rows];
  const headings = [...table.tHead.querySelectorAll("th")];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const next = { null: "ascending", ascending: "descending" }[heading.getAttribute("aria-sort")];
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      const rows = [...original];
      if (next) {
        heading.setAttribute("aria-sort", next);
        const direction = next === "ascending" ? 1 : -1;
        rows.sort((a, b) => compare(a.cells[column], b.cells[column], direction));
      }
      body.append(...rows);
    });
  });
}

function makeFilterable(table) {
  const rows = [...table.tBodies[0].rows];
  const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const controls = create("div", { className: "controls" });
  const search = create("input", { type: "search", placeholder: "Filter rows", ariaLabel: "Filter rows" });
  const onlyChanges = create("input", { type: "checkbox" });
  const status = create("span", { role: "status" });
  const stands = (row) => row.querySelector("[data-v].better, [data-v].worse, .failed");
  controls.append(search);
  if (rows.some(stands) && !rows.every(stands)) {
    const label = create("label");
    label.append(onlyChanges, " only changes and failures");
    controls.append(label);
  }
  controls.append(status);
  controls.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    const matches = (row) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(wanted));
    for (const row of rows) row.hidden = !matches(row) || (onlyChanges.checked && !stands(row));
    const shown = rows.filter((row) => !row.hidden).length;
    const caveat = table.tFoot ? "; the summary ignores the filter" : "";
    status.textContent = shown < rows.length ? `${shown} of ${rows.length} rows${caveat}` : "";
  });
  table.parentElement.before(controls);
}

for (const table of document.querySelectorAll("table")) {
  if (table.tBodies[0].rows.length > 1) {
    makeSortable(table);
    makeFilterable(table);
  }
}

for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", () => document.querySelector(link.hash).setAttribute("open", ""));
}
